package stock

import (
	"cmp"
	"context"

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
	return im.Store.BeginUndo(ctx, id)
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
		if imp.StateBefore, err = im.Store.ReadStockState(ctx); err != nil {
			return err
		}
		var changes models.StockChanges
		imp.Report.Books = 0
		for items, err := range im.Store.StockItems(ctx) {
			for i := 0; i < len(items) && err == nil; i++ {
				err = changes.Add(&items[i], nil)
			}
			if imp.Report.Books += len(items); err != nil {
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
