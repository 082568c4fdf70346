package models

import (
	"cmp"
	"context"
	"slices"

	"gorm.io/gorm"

	"shelftalker/internal/db"
)

// An import changes the stock in three steps. Its changes are stored first, which alters nothing. One transaction then
// marks it as applying, and from there on it will be finished, whatever crashes. Last, each part is applied in a
// transaction that also counts it as done, so it does not matter which server, or how many, do that.

// ErrStockChanged means that another import began after this one's plan was made, so that it must be made again.
const ErrStockChanged = Refusal("The stock has just changed. Try again.")

// lastImportKey names, in shared_values, the id of the last import that changed anything.
const lastImportKey = "last_import"

// BeginImport stores the changes of an import, and marks it as applying. The changes must have been worked out from
// imp.StateBefore. skipped is the list of skipped rows, in any form.
func (s *Store) BeginImport(ctx context.Context, imp *StockImport, changes *StockChanges, skipped []byte) error {
	if err := changes.flush(); err != nil {
		return err
	}
	parts := make([]stockImportPart, len(changes.parts))
	for i, data := range changes.parts {
		parts[i] = stockImportPart{imp.ID, changesPart, i, data}
	}
	for i, data := range slices.Collect(slices.Chunk(skipped, maxPartBytes)) {
		parts = append(parts, stockImportPart{imp.ID, skippedPart, i, data})
	}

	// An earlier attempt may have left parts, and a server that started meanwhile has marked the import as interrupted.
	err := s.write(ctx, func(t *tx) error {
		return cmp.Or(t.Delete(&stockImportPart{}, "import_id = ?", imp.ID).Error, t.saveImport(imp, ImportPreparing))
	})
	whilePreparing := func(do func(*tx) error) error {
		return s.writeGivingWay(ctx, func(t *tx) error {
			if ok, err := t.importHas(imp.ID, ImportPreparing); !ok {
				return cmp.Or[error](err, ErrStockChanged)
			}
			return do(t)
		})
	}
	for _, part := range parts {
		if err == nil {
			err = whilePreparing(func(t *tx) error { return t.Create(&part).Error })
		}
	}
	if err != nil {
		return err
	}
	begun := *imp // imp must stay as it is if the transaction fails
	begun.Parts = len(changes.parts)
	err = whilePreparing(func(t *tx) error { return t.beginChanging(&begun, ImportApplying) })
	if err == nil {
		*imp = begun
	}
	return err
}

// BeginUndo marks the last import as being undone. id is the import that the caller takes for the last, or 0 for any.
func (s *Store) BeginUndo(ctx context.Context, id int64) (imp *StockImport, err error) {
	err = s.write(ctx, func(t *tx) error {
		imp, err = undoableImport(t.DB)
		if err != nil {
			return err
		}
		if id != 0 && imp.ID != id {
			return ErrStockChanged
		}
		return t.beginChanging(imp, ImportUndoing)
	})
	return imp, err
}

// beginChanging marks an import as applying or undoing. Once this commits, the work cannot be abandoned: any server will finish it.
func (t *tx) beginChanging(imp *StockImport, status ImportStatus) error {
	var state StockState
	if err := db.ReadShared(t.DB, stockStateKey, &state); err != nil {
		return err
	}
	if running, err := runningImport(t.DB); running != nil || err != nil {
		return cmp.Or[error](err, ErrStockChanged)
	}
	if status == ImportApplying && state.Version != imp.StateBefore.Version {
		return ErrStockChanged
	}
	imp.PartsDone = 0
	if err := t.saveImport(imp, status); err != nil {
		return err
	}

	// Until the last part is applied, some books have the old file's data and some the new one's. So the stock has the older of the
	// two dates meanwhile, and no price looks fresher than it is.
	meanwhile, target := state, imp.target()
	meanwhile.Version++
	if !state.InUse || target.InUse && target.CountedAt.Before(state.CountedAt) {
		meanwhile.CountedAt, meanwhile.MayDateFrom = target.CountedAt, target.MayDateFrom
	}
	if err := cmp.Or(t.saveStockState(state, meanwhile), t.saveChoiceOf(imp)); err != nil || imp.ChangedNothing() {
		return err
	}
	return t.WriteShared(lastImportKey, imp.ID)
}

// target is the state in which a running import will leave the stock.
func (imp *StockImport) target() StockState {
	if imp.Status == ImportUndoing {
		return imp.StateBefore
	}
	return imp.StateAfter
}

// RunningImport returns the import that is changing the stock, or nil.
func (s *Store) RunningImport(ctx context.Context) (*StockImport, error) {
	return runningImport(s.read(ctx))
}

func runningImport(conn *gorm.DB) (*StockImport, error) {
	var imp StockImport
	if ok, err := db.Found(conn.Take(&imp, "status IN ?", []ImportStatus{ImportApplying, ImportUndoing}).Error); !ok {
		return nil, err
	}
	return &imp, nil
}

// AdvanceImport applies the next part of a running import or, after the last, ends it. It does nothing if another
// server has advanced it since imp was read.
func (s *Store) AdvanceImport(ctx context.Context, imp *StockImport) error {
	step := func(t *tx) error { return t.endImport(imp) }
	if imp.PartsDone < imp.Parts {
		changes, err := readChanges(s.read(ctx), imp.ID, imp.PartsDone)
		step = func(t *tx) error {
			if err != nil { // it counts only here, because the part may be gone if another server has finished
				return err
			}
			return t.applyPart(imp, changes)
		}
	}
	return s.writeGivingWay(ctx, func(t *tx) error {
		ok, err := db.Found(t.Select("id").Take(&StockImport{}, "id = ? AND status = ? AND parts_done = ?", imp.ID, imp.Status, imp.PartsDone).Error)
		if !ok {
			return err
		}
		return step(t)
	})
}

func (t *tx) endImport(imp *StockImport) error {
	var state StockState
	if err := db.ReadShared(t.DB, stockStateKey, &state); err != nil {
		return err
	}
	target, status := imp.target(), ImportDone
	target.Version = state.Version + 1
	if imp.Status == ImportUndoing {
		status = ImportUndone
	}
	t.Announce(db.TopicStock)
	return cmp.Or(t.endTillPeriod(imp), t.saveStockState(state, target), t.saveImport(imp, status))
}
