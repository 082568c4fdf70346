package models

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/db"
	"shelftalker/internal/listings"
)

// itemsInInsert is small, because the time that SQLite's driver takes to bind values grows with the square of their number.
const itemsInInsert = 50

// part is one part of an import, as it is to be applied: forwards, or backwards for an undo.
type part struct {
	items     map[book.ISBN]*StockItem // nil for one that is removed
	isbnOf    map[book.ISBN]book.ISBN  // for those that are other listings of an ISBN
	handovers map[book.ISBN]listings.Handover
}

func newPart(changes []itemChange, undo bool) part {
	p := part{map[book.ISBN]*StockItem{}, map[book.ISBN]book.ISBN{}, map[book.ISBN]listings.Handover{}}
	set := func(before, after *StockItem) {
		either := cmp.Or(after, before)
		p.items[either.ISBN] = after
		if undo {
			p.items[either.ISBN] = before
		}
		if either.Listing.Of != "" {
			p.isbnOf[either.ISBN] = either.Listing.Of
		}
	}
	for _, change := range changes {
		set(change.Before, change.After)
		if change.Displaced == nil {
			continue
		}
		set(nil, change.Displaced)
		handover := change.Handover
		if undo {
			handover.Out, handover.In = handover.In, handover.Out
		}
		p.handovers[change.Before.ISBN] = handover
	}
	return p
}

func (t *tx) applyPart(imp *StockImport, changes []itemChange) error {
	p := newPart(changes, imp.Status == ImportUndoing)
	keys := slices.AppendSeq(slices.Sorted(maps.Keys(p.items)), maps.Values(p.isbnOf))
	for _, key := range keys {
		t.Announce(db.ListingTopic(key))
	}
	t.Announce(db.TopicStock)

	books, err := booksByISBN(t.DB, keys) // as they were
	if err == nil {
		err = t.saveItems(p.items)
	}
	if err == nil {
		err = cmp.Or(t.saveTillDrops(imp, changes), t.dateRecounts(imp, changes))
	}
	if err == nil {
		err = markBooksInPosts(t.DB, slices.Collect(maps.Keys(books)), books)
	}
	if err != nil {
		return err
	}
	for code, isbn := range p.isbnOf {
		if books[isbn] != nil {
			books[code] = books[isbn].other(code)
		}
	}
	fresh := withListings(books)
	maps.DeleteFunc(fresh, func(_ book.ISBN, b *Book) bool { return b.Item != nil || p.handovers[b.Listings()[0].ISBN].Out != "" })
	err = t.editTogether(books, func() error {
		for key, b := range books {
			if item, changed := p.items[key]; changed {
				b.setItem(imp, item, t.Now)
			}
			if handover, ok := p.handovers[key]; ok {
				if err := t.handOver(b, handover); err != nil {
					return err
				}
			}
		}
		if imp.Status == ImportUndoing {
			return nil
		}
		return t.rehomeLines(fresh)
	})
	if err != nil {
		return err
	}
	return t.Model(imp).Update("parts_done", imp.PartsDone+1).Error
}

func (t *tx) saveItems(items map[book.ISBN]*StockItem) error {
	var saved []*StockItem
	var removed []book.ISBN
	for _, key := range slices.Sorted(maps.Keys(items)) {
		if items[key] == nil {
			removed = append(removed, key)
		} else {
			saved = append(saved, items[key])
		}
	}
	for chunk := range slices.Chunk(saved, itemsInInsert) {
		if err := t.Upsert(&chunk); err != nil {
			return err
		}
	}
	if len(removed) == 0 {
		return nil
	}
	return t.Delete(&StockItem{}, "isbn IN ?", removed).Error
}

func (b *Book) setItem(imp *StockImport, item *StockItem, now time.Time) {
	if item != nil && item.Listing.Used && item.Listing.TillID == "" {
		b.Correction.Listing.NoteStock(item.Stock, now)
	}
	switch {
	case b.Item == nil:
	case item == nil && listings.IsCode(b.ISBN): // a post or a line may still name it, and no source can
		b.Correction.Listed = b.Item.Details()
	case item != nil && item.Quantity != b.Item.Quantity:
		b.dateCount(imp, b.Item.Quantity-item.Quantity)
	}
	b.Item = item
}

// dateCount sets the book's own CountedAt when an import changes its count, and restores it on an undo. fall is the old count less
// the new one. The date matters because copies collected after it are subtracted from the count.
//
// A partial file does not move the whole stock's date, so each of its books needs its own. A file whose date is not sure (it has a
// MayDateFrom) is trusted for a book whose count already shows the sales. Say that 1 copy was collected today, and the count falls
// from 3 to 2. The book gets the file's date, so that the copy is not subtracted again and 2 stay on sale.
func (b *Book) dateCount(imp *StockImport, fall int) {
	if imp.Status == ImportUndoing {
		b.CountedAt, b.CountedBefore = b.CountedBefore, nil
		return
	}
	b.CountedBefore = b.CountedAt
	report := imp.Report
	dateIsSure := report.MayDateFrom.IsZero()
	showsTheSales := b.Collected > 0 && fall >= b.Collected
	switch {
	case report.CountedAt.IsZero():
	case dateIsSure && report.Partial:
		b.CountedAt = &report.CountedAt
	case !dateIsSure && showsTheSales:
		b.CountedAt = &report.CountedAt
	case report.Partial && (b.CountedAt == nil || b.CountedAt.Before(report.MayDateFrom)): // it is at least as new as that
		b.CountedAt = &report.MayDateFrom
	}
}
