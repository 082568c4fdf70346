package stock

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/internal/listings"
	"shelftalker/lang"
)

// comparison walks a file's records and the stored items together, both in order of their keys.
type comparison struct {
	*contents
	handovers map[book.ISBN]listings.Handover

	partial            bool
	hasDays, hasBlurbs bool // the file has those columns
	// relists is set for a full file without quantities. A sold-out book that such a file lists gets the stock Unknown, because
	// otherwise no such file could put it back on sale.
	relists bool
	now     time.Time
	report  *models.ImportReport
	changes *models.StockChanges // nil for a preview
	inStock int                  // stored titles that are not sold out
	shelf   shelfCount

	spared    int // books that are not sold out, because they may be among the unidentified rows
	withdrawn int // listings without an ISBN whose section is no longer chosen
	entered   int // rows with the code of a listing that staff entered
	prices    repricing
}

// compare completes a plan from what is stored now. It can be called again if the stock changes meanwhile.
func (im *Importer) compare(ctx context.Context, p *Plan, request Request, keepChanges bool) (err error) {
	p.before, err = im.Store.ReadStockState(ctx)
	if err != nil {
		return err
	}
	p.Report = models.ImportReport{Partial: request.Partial, NotBooks: p.Report.NotBooks, Problems: p.Report.Problems}
	c := comparison{
		contents: &p.contents, now: im.Store.Now(), report: &p.Report,
		partial: request.Partial, relists: !request.Partial && p.Layout.column(FieldQuantity) == none,
		hasDays: p.Layout.column(fieldReleaseDate) != none, hasBlurbs: p.Layout.column(fieldDescription) != none,
	}
	if keepChanges {
		p.changes = &models.StockChanges{}
		c.changes = p.changes
	}
	if err := im.assignKeys(ctx, &c); err != nil {
		return err
	}
	slices.SortStableFunc(p.records, func(a, b record) int { return cmp.Compare(a.key, b.key) })

	rest := fromKey(p.records, 1)
	for items, err := range im.Store.StockItems(ctx) {
		for i := 0; i < len(items) && err == nil; i++ {
			rest, err = c.upTo(&items[i], rest)
		}
		if err != nil {
			return err
		}
		request.report(Comparing, len(p.records)-len(rest), len(p.records))
	}
	if _, err := c.upTo(nil, rest); err != nil {
		return err
	}

	p.shelf = c.shelf
	p.keepsCounts = c.relists && c.shelf.inStock > c.shelf.soldOut
	p.LargestChanges = c.prices.largest
	p.Cautions = append(p.Cautions, c.cautions()...)
	p.Refusal = c.doubt(p)
	p.Forceable = p.Refusal != nil
	if request.Force {
		p.Refusal = nil
	}
	return nil
}

// doubt returns the reason why a file is probably not what the shop means, or nil.
func (c *comparison) doubt(p *Plan) error {
	switch gone := c.report.SoldOut; {
	case p.cutRow > 0:
		return lang.Error("stock_error.cut", "Row", strconv.Itoa(p.cutRow))
	case c.spared > 0 && c.unidentified.spoilt > 0:
		return lang.Error("stock_error.spoilt", "Count", c.unidentified.spoilt, "Row", strconv.Itoa(c.unidentified.firstRow))
	case gone > sellOutFloor && gone*sellOutShare > c.inStock:
		return lang.Error("stock_error.sells_out", "Number", gone, "Total", c.inStock)
	case c.prices.looksWrong():
		return lang.Error("stock_error.tenfold", "Number", c.prices.suspect)
	}
	return nil
}

func (c *comparison) cautions() (all []error) {
	if c.spared > 0 {
		all = append(all, lang.M("stock_caution.spared", "Count", c.spared))
	}
	if c.withdrawn > 0 {
		all = append(all, lang.M("stock_caution.withdrawn", "Count", c.withdrawn))
	}
	if c.entered > 0 {
		all = append(all, lang.M("stock_caution.by_hand", "Count", c.entered))
	}
	if c.prices.suspect > 0 {
		all = append(all, lang.M("stock_caution.tenfold", "Count", c.prices.suspect))
	}
	return all
}

// cautionAboutShop adds the cautions that depend on the shop as well as on the file.
func (im *Importer) cautionAboutShop(ctx context.Context, p *Plan) error {
	if day := func(t time.Time) string { return t.In(im.settings.Load().Locale.Zone).Format(time.DateOnly) }; p.before.InUse && day(p.CountedAt) < day(p.before.CountedAt) {
		p.Cautions = append(p.Cautions, lang.M("stock_caution.older"))
	}
	entered, err := im.Store.EnteredOffers(ctx)
	overruled := 0
	for isbn, b := range entered {
		if listed := fromKey(p.records, number(isbn)); len(listed) > 0 && listed[0].key == number(isbn) && b.OfferCorrected() {
			overruled++
		}
	}
	if overruled > 0 {
		p.Cautions = append(p.Cautions, lang.M("stock_caution.entered", "Count", overruled))
	}
	return err
}
