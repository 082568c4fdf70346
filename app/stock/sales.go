package stock

import (
	"context"

	"shelftalker/internal/sales"
)

// judgeSales decides what a plan adds to the history of sales.
func (im *Importer) judgeSales(ctx context.Context, p *Plan) (sales.Verdict, error) {
	if !p.before.InUse || p.keepsCounts {
		return sales.Verdict{}, nil
	}
	// A server's job has usually worked the estimate out already. An import can do without it.
	outlook, err := sales.UpdateOutlook(ctx, im.Store.DB(), p.before.Version, p.before.CountedAt)
	if err != nil {
		im.Log.Warn("the till's sales could not be estimated", "error", err)
	}
	file := sales.File{
		Version: p.before.Version, Before: p.before.CountedAt, At: p.CountedAt, Whole: !p.Report.Partial,
		InStock: p.shelf.inStock, SoldOut: p.shelf.soldOut,
	}
	return sales.Judge(im.Store.DB().Read(ctx), file, outlook, im.Store.Now())
}

// shelfCount counts the stored listings that are in stock, and those of them that a file sells out.
type shelfCount struct{ inStock, soldOut int }
