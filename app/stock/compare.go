package stock

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/lang"
)

// comparison walks a file's records and the stored items together, both in order of ISBN.
type comparison struct {
	partial bool
	// relists is set for a full file without quantities. A sold-out book that such a file lists gets the stock Unknown, because
	// otherwise no such file could put it back on sale.
	relists bool
	now     time.Time
	report  *models.ImportReport
	changes *models.StockChanges // nil for a preview
	inStock int                  // stored titles that are not sold out

	unidentified *unidentified
	spared       int // books that are not sold out, because they may be among those rows
	prices       repricing
}

// compare completes a plan from what is stored now. It can be called again if the stock changes meanwhile.
func (im *Importer) compare(ctx context.Context, p *Plan, request Request, keepChanges bool) (err error) {
	p.before, err = im.Store.ReadStockState(ctx)
	if err != nil {
		return err
	}
	p.Report = models.ImportReport{Partial: request.Partial, Books: p.Report.Books, NotBooks: p.Report.NotBooks, Problems: p.Report.Problems}
	c := comparison{partial: request.Partial, relists: !request.Partial && p.Layout.column(FieldQuantity) == none, now: im.Store.Now(), report: &p.Report, unidentified: &p.unidentified}
	if keepChanges {
		p.changes = &models.StockChanges{}
		c.changes = p.changes
	}
	slices.SortFunc(p.records, func(a, b record) int { return cmp.Compare(a.isbn, b.isbn) })

	rest := p.records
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
	if c.prices.suspect > 0 {
		all = append(all, lang.M("stock_caution.tenfold", "Count", c.prices.suspect))
	}
	return all
}

// upTo adds the records that come before a stored item, compares that item, and returns the records after it. With no
// item, it adds them all.
func (c *comparison) upTo(stored *models.StockItem, records []record) (rest []record, err error) {
	for ; len(records) > 0 && (stored == nil || records[0].ISBN() < stored.ISBN); records = records[1:] {
		if r := &records[0]; r.adds() {
			c.report.New++
			if err := c.record(nil, r.applyTo(models.StockItem{ISBN: r.ISBN(), AddedAt: c.now})); err != nil {
				return nil, err
			}
		}
	}
	if stored == nil {
		return nil, nil
	}
	after := *stored
	switch {
	case len(records) > 0 && records[0].ISBN() == stored.ISBN:
		r := &records[0]
		records = records[1:]
		r.keepPrice = r.keepPrice || c.partial && !r.price.Known() // a file of changes leaves blank what has not changed
		after = r.applyTo(after)
		if c.relists && r.state == keepCount && after.Stock == book.SoldOut {
			after.Stock = book.Unknown
		}
		c.prices.add(stored, &after)
	case c.partial, stored.Stock == book.SoldOut:
	case c.unidentified.mayBe(stored):
		c.spared++
	default:
		after.Stock, after.Quantity = book.SoldOut, 0
	}
	return records, c.count(stored, after)
}

func (c *comparison) count(before *models.StockItem, after models.StockItem) error {
	if before.Stock != book.SoldOut {
		c.inStock++
	}
	if after == *before {
		return nil
	}
	repriced := after.Price != before.Price
	if repriced {
		c.report.Repriced++
	}
	switch {
	case after.Stock == book.SoldOut && before.Stock != book.SoldOut:
		c.report.SoldOut++
	case after.Stock != book.SoldOut && before.Stock == book.SoldOut:
		c.report.Back++
	case !repriced:
		c.report.Updated++
	}
	return c.record(new(*before), after)
}

func (c *comparison) record(before *models.StockItem, after models.StockItem) error {
	if c.changes == nil {
		return nil
	}
	if after.ShelvedAt == 0 && after.Stock != book.SoldOut { // tills list a book long before it is published
		after.ShelvedAt = c.now.Unix()
	}
	return c.changes.Add(before, &after)
}

// cautionAboutShop adds the cautions that depend on the shop as well as on the file.
func (im *Importer) cautionAboutShop(ctx context.Context, p *Plan) error {
	if day := func(t time.Time) string { return t.In(im.settings.Load().Locale.Zone).Format(time.DateOnly) }; p.before.InUse && day(p.CountedAt) < day(p.before.CountedAt) {
		p.Cautions = append(p.Cautions, lang.M("stock_caution.older"))
	}
	entered, err := im.Store.EnteredOffers(ctx)
	overruled := 0
	for isbn, b := range entered {
		_, listed := slices.BinarySearchFunc(p.records, isbn, func(r record, isbn book.ISBN) int { return cmp.Compare(r.ISBN(), isbn) })
		if listed && b.OfferCorrected() {
			overruled++
		}
	}
	if overruled > 0 {
		p.Cautions = append(p.Cautions, lang.M("stock_caution.entered", "Count", overruled))
	}
	return err
}
