package stock

import (
	"cmp"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/internal/listings"
)

// upTo adds the records that come before a stored item, compares that item, and returns the records after it. With no
// item, it adds them all.
func (c *comparison) upTo(stored *models.StockItem, records []record) (rest []record, err error) {
	var r record
	for len(records) > 0 && (stored == nil || records[0].key < number(stored.ISBN)) {
		r, records = firstByKey(records)
		if err := c.add(&r); err != nil {
			return nil, err
		}
	}
	switch {
	case stored == nil:
		return nil, nil
	case len(records) == 0 || records[0].key != number(stored.ISBN):
		return records, c.leaveOut(stored)
	}
	r, records = firstByKey(records)
	if handover, ok := c.handovers[stored.ISBN]; ok {
		return records, c.handOver(stored, &r, handover)
	}
	after, err := c.update(stored, &r)
	if err != nil || !c.count(stored, after) {
		return records, err
	}
	return records, c.record(new(*stored), after)
}

func (c *comparison) add(r *record) error {
	key := keyOf(r.key)
	if !r.adds() || c.handovers[keyOf(r.isbn)].Out == key {
		return nil
	}
	item, err := c.newItem(r)
	if err != nil {
		return err
	}
	return c.record(nil, item)
}

func (c *comparison) newItem(r *record) (models.StockItem, error) {
	c.report.Books++
	c.report.New++
	return c.apply(r, models.StockItem{ISBN: keyOf(r.key), AddedAt: c.now})
}

// apply is record.applyTo, with the description. A whole file that has a column for that, or for the day, also empties them.
func (c *comparison) apply(r *record, item models.StockItem) (_ models.StockItem, err error) {
	if r.state == hidden {
		return r.applyTo(item), nil
	}
	if c.hasDays && !c.partial {
		item.Listing.ReleaseDay = ""
	}
	if r.blurb.size > 0 || c.hasBlurbs && !c.partial {
		item.Listing.Description, err = c.blurbs.read(r.blurb)
	}
	return r.applyTo(item), err
}

func (c *comparison) update(stored *models.StockItem, r *record) (models.StockItem, error) {
	if r.state != hidden {
		c.report.Books++
	}
	r.keepPrice = r.keepPrice || c.partial && !r.price.Known() // a file of changes leaves blank what has not changed
	after, err := c.apply(r, *stored)
	if c.relists && r.state == keepCount && after.Stock == book.SoldOut {
		after.Stock = book.Unknown
	}
	c.prices.add(stored, &after)
	return after, err
}

// leaveOut deals with a stored item that the file does not have.
func (c *comparison) leaveOut(stored *models.StockItem) error {
	if c.withoutISBN.withdraws(stored, c.partial) {
		c.withdrawn++
		if c.changes == nil {
			return nil
		}
		return c.changes.Add(new(*stored), nil)
	}
	after := c.unlisted(*stored)
	if !c.count(stored, after) {
		return nil
	}
	return c.record(new(*stored), after)
}

// unlisted returns an item as a file that does not have it leaves it.
func (c *comparison) unlisted(item models.StockItem) models.StockItem {
	switch {
	case c.partial, item.Stock == book.SoldOut, c.unidentified.isUntrusted(&item):
	case c.unidentified.mayBe(&item):
		c.spared++
	default:
		item.Stock, item.Quantity = book.SoldOut, 0
	}
	return item
}

// handOver gives a stored item's ISBN to the listing in a record, and moves the item to a code.
func (c *comparison) handOver(stored *models.StockItem, r *record, handover listings.Handover) (err error) {
	moved := *stored
	moved.ISBN, moved.Listing.Of = handover.Out, stored.ISBN
	var displaced models.StockItem
	if own := fromKey(c.records, number(handover.Out)); len(own) > 0 && own[0].key == number(handover.Out) {
		first, _ := firstByKey(own)
		displaced, err = c.update(&moved, &first)
	} else {
		displaced = c.unlisted(moved)
	}
	c.count(&moved, displaced)
	after, newErr := c.newItem(r)
	if err := cmp.Or(err, newErr); err != nil || c.changes == nil {
		return err
	}
	after.Title = cmp.Or(after.Title, stored.Title)
	after.Authors = cmp.Or(after.Authors, stored.Authors)
	return c.changes.AddHandover(new(*stored), c.shelve(after), c.shelve(displaced), handover)
}

// count adds an item to the report, and reports whether it has changed.
func (c *comparison) count(before *models.StockItem, after models.StockItem) (changed bool) {
	if before.Stock != book.SoldOut {
		c.inStock++
	}
	if before.Stock == book.InStock {
		c.shelf.inStock++
	}
	if before.Stock == book.InStock && after.Stock == book.SoldOut {
		c.shelf.soldOut++
	}
	if after == *before {
		return false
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
	return true
}

func (c *comparison) record(before *models.StockItem, after models.StockItem) error {
	if c.changes == nil {
		return nil
	}
	return c.changes.Add(before, c.shelve(after))
}

func (c *comparison) shelve(item models.StockItem) *models.StockItem {
	if item.ShelvedAt == 0 && item.Stock != book.SoldOut { // tills list a book long before it is published
		item.ShelvedAt = c.now.Unix()
	}
	return &item
}
