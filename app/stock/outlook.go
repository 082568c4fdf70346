package stock

import (
	"context"

	"shelftalker/app/models"
	"shelftalker/internal/sales"
)

// expectSoldOut notes in an import's report how many books were expected to sell out, so that the estimate can be checked.
func (im *Importer) expectSoldOut(ctx context.Context, imp *models.StockImport) error {
	before := imp.StateBefore
	if !before.InUse || imp.Report.Partial {
		return nil
	}
	outlook, err := sales.UpdateOutlook(ctx, im.Store.DB(), before.Version, before.CountedAt)
	imp.Report.Expected = outlook.SoldOut(imp.Report.CountedAt.Sub(before.CountedAt))
	return err
}

// updateOutlook follows a change of the stock. If it fails, orders go by the pace of the file before.
func (im *Importer) updateOutlook(ctx context.Context) {
	state := im.Store.StockState()
	if !state.InUse {
		return
	}
	if _, err := sales.UpdateOutlook(ctx, im.Store.DB(), state.Version, state.CountedAt); err != nil && ctx.Err() == nil {
		im.Log.Warn("the stock has changed, but the estimate of its sales has yet to follow", "error", err)
	}
}
