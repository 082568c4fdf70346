package stock

import (
	"cmp"
	"context"
	"errors"

	"shelftalker/app/models"
	"shelftalker/lang"
)

// ErrNoStock is the error for clearing the stock of a shop that has none.
var ErrNoStock = lang.Error("stock_error.no_stock")

// BeginUndo commits the shop to taking back the last import. Finish then does it. id is the import that the caller
// takes for the last, or 0 for any.
func (im *Importer) BeginUndo(ctx context.Context, id int64) (*models.StockImport, error) {
	if id == 0 {
		if err := im.finish(ctx, nil); err != nil {
			return nil, err
		}
	}
	if err := im.Unavailable(); err != nil { // it would bring back a file
		return nil, err
	}
	return im.Store.BeginUndo(ctx, id)
}

// endReplacedFile clears the stock that came from a file, once the shop has connected its till or web shop as the source. Otherwise
// the old file's prices would go on overriding the source's.
func (im *Importer) endReplacedFile(ctx context.Context) error {
	if im.Unavailable() == nil || !im.Store.StockState().InUse {
		return nil
	}
	source := im.connectedTill()
	im.Log.Info("removing the stock of the till's file, since prices and stock now come from "+source, "undo", "choose no source, and undo it at /admin/stock")
	_, err := im.Clear(ctx, Request{Via: models.ViaCommand, StartedBy: source})
	if errors.Is(err, ErrNoStock) { // another server was first
		return nil
	}
	return err
}

// Clear removes the whole stock, so that the shop no longer uses a file. It can be undone like an import.
func (im *Importer) Clear(ctx context.Context, request Request) (*models.StockImport, error) {
	imp, err := im.addClearing(ctx, request)
	if err != nil {
		return nil, err
	}
	return imp, im.clear(ctx, imp, request)
}

func (im *Importer) addClearing(ctx context.Context, request Request) (*models.StockImport, error) {
	if err := im.finish(ctx, nil); err != nil {
		return nil, err
	}
	if state, err := im.Store.ReadStockState(ctx); err != nil || !state.InUse {
		return nil, cmp.Or(err, ErrNoStock)
	}
	imp := request.newImport(models.ImportPreparing)
	imp.Report.Cleared = true
	_, err := im.Store.AddImport(ctx, imp)
	return imp, err
}

func (im *Importer) clear(ctx context.Context, imp *models.StockImport, request Request) error {
	err := im.untilUncontested(ctx, func() (err error) {
		imp.StateBefore, err = im.Store.ReadStockState(ctx)
		if err != nil {
			return err
		}
		if !imp.StateBefore.InUse { // another clearing was first, and is the one to undo
			return ErrNoStock
		}
		var changes models.StockChanges
		imp.Report.Books = 0
		for items, err := range im.Store.StockItems(ctx) {
			for i := 0; i < len(items) && err == nil; i++ {
				err = changes.Add(&items[i], nil)
			}
			imp.Report.Books += len(items)
			if err != nil {
				return err
			}
		}
		return im.Store.BeginImport(ctx, imp, &changes, nil)
	})
	if err != nil {
		return im.interrupted(ctx, imp, err)
	}
	return im.Finish(ctx, request.Progress)
}
