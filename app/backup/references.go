package backup

import (
	"context"
	"os"
	"path/filepath"
	"strconv"

	"gorm.io/gorm"

	"shelftalker/app/models"
)

// A failing disk may have the same backup restored twice, and both would skip ahead to the same reference. So each restore
// notes, outside the database, where it went on from.

func (r Recovery) referencePath() string {
	return filepath.Join(r.Env.StorageDir, "restored-reference")
}

func (r Recovery) noteNextReference(ctx context.Context, store *models.Store) error {
	next, err := store.OrderStore().NextReference(ctx)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(r.Env.StorageDir, 0o700); err != nil {
		return err
	}
	return os.WriteFile(r.referencePath(), []byte(strconv.FormatInt(next, 10)), 0o600)
}

// skipEarlierReferences has an empty database go on from well past the last restore's first reference.
func (r Recovery) skipEarlierReferences(ctx context.Context, db *gorm.DB, store *models.Store) error {
	noted, _ := os.ReadFile(r.referencePath()) // there is none before the first restore
	first, _ := strconv.ParseInt(string(noted), 10, 64)
	if first <= 0 {
		return nil
	}
	if empty, err := isEmpty(db.WithContext(ctx)); !empty || err != nil {
		return err
	}
	return store.OrderStore().SkipReferencesPast(ctx, first)
}
