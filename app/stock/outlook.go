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
	// A server's job has usually worked it out already.
	outlook, err := sales.UpdateOutlook(ctx, im.Store.DB(), before.Version, before.CountedAt)
	imp.Report.Expected = outlook.SoldOut(imp.Report.CountedAt.Sub(before.CountedAt))
	return err
}
