package models

import (
	"cmp"
	"context"
	"time"

	"gorm.io/gorm"

	"shelftalker/internal/db"
)

const (
	keptImports = 100
	// keptSkippedLists is how many of the newest imports keep their lists of skipped rows.
	keptSkippedLists = 10
	keepUploads      = 24 * time.Hour
)

// InterruptImports gives up the imports that have been preparing since before a time. If one is in fact still
// running, it goes on, and its own result replaces this.
func (s *Store) InterruptImports(ctx context.Context, before time.Time) error {
	stalled := func(conn *gorm.DB) *gorm.DB {
		return conn.Model(&StockImport{}).Where("status = ? AND updated_at <= ?", ImportPreparing, before)
	}
	if ok, err := db.Found(stalled(s.read(ctx)).Take(&StockImport{}).Error); !ok {
		return err
	}
	return s.write(ctx, func(t *tx) error { return stalled(t.DB).Update("status", ImportInterrupted).Error })
}

// PruneImports deletes old history, the changes of imports that can no longer be undone, and uploads that are not needed.
func (s *Store) PruneImports(ctx context.Context) error {
	if ok, err := db.Found(s.read(ctx).Select("id").Take(&StockImport{}).Error); !ok {
		return err
	}
	return s.write(ctx, func(t *tx) error {
		var last int64
		var imports []StockImport
		err := cmp.Or(db.ReadShared(t.DB, lastImportKey, &last), t.Omit("report").Order("updated_at DESC, id DESC").Find(&imports).Error)
		if err != nil {
			return err
		}
		// Each list starts with 0, which is no import's id, because "NOT IN" an empty list would match nothing.
		kept := []int64{0}
		uploads := []int64{0}
		changes := []int64{0}
		skipped := []int64{0}
		history, watched := 0, false
		for _, imp := range imports {
			if imp.Status == ImportUploaded {
				if t.Now.Sub(imp.CreatedAt) < keepUploads {
					kept = append(kept, imp.ID)
					uploads = append(uploads, imp.ID)
				}
				continue
			}
			// Keep the latest import from the watched folder. Without its fingerprint, the same file would be imported again.
			newestWatched := imp.Via == ViaFolder && !watched
			history, watched = history+1, watched || newestWatched
			if imp.Status == ImportPreparing {
				uploads = append(uploads, imp.ID)
			}
			needed := imp.Status.Running() || imp.ID == last && imp.Status == ImportDone
			if needed {
				changes = append(changes, imp.ID)
			}
			if needed || history <= keptSkippedLists {
				skipped = append(skipped, imp.ID)
			}
			if needed || history <= keptImports || newestWatched {
				kept = append(kept, imp.ID)
			}
		}
		return db.FirstError(
			t.Delete(&StockImport{}, "id NOT IN ?", kept),
			t.Delete(&stockUploadPart{}, "import_id NOT IN ?", uploads),
			t.Delete(&stockImportPart{}, "kind = ? AND import_id NOT IN ?", changesPart, changes),
			t.Delete(&stockImportPart{}, "kind = ? AND import_id NOT IN ?", skippedPart, skipped),
		)
	})
}

// unheededRefusal returns the newest unattended import that failed, unless an import has succeeded since. It may be nil.
func (s *Store) unheededRefusal(ctx context.Context) (*StockImport, error) {
	var imp StockImport
	ok, err := db.Found(s.read(ctx).Order("updated_at DESC, id DESC").Take(&imp, "status IN ? OR status IN ? AND via IN ?",
		[]ImportStatus{ImportApplying, ImportDone}, []ImportStatus{ImportRefused, ImportInterrupted}, []ImportVia{ViaScript, ViaFolder}).Error)
	if !ok || imp.Status == ImportApplying || imp.Status == ImportDone {
		return nil, err
	}
	return &imp, nil
}
