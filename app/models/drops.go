package models

import (
	"cmp"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/sales"
)

// This file tells package sales of the counts that a write has changed.

func (b *Book) supplierCount() sales.Count {
	count := sales.Count{Offer: b.Offer}
	if at := b.fetchedAs().RefreshedAt; at != nil {
		count.At = *at
	}
	return count
}

func (t *tx) saveSupplierDrops(books map[book.ISBN]*Book, unedited map[book.ISBN]uneditedBook) error {
	drops := sales.Drops{Source: sales.Supplier}
	for isbn, b := range books {
		// The key may have passed to other copies, as from a used one to new ones.
		if before := unedited[isbn]; before.row.Listing.Traits == b.Listing.Traits {
			drops.Compare(isbn, before.count, b.supplierCount())
		}
	}
	return drops.Save(t.Tx)
}

// saveTillDrops saves the drops in a part of an import, or takes them back for an undo.
func (t *tx) saveTillDrops(imp *StockImport, changes []itemChange) error {
	if !imp.Report.Sales.ShowsSales {
		return nil
	}
	drops := sales.Drops{Source: sales.Till}
	for _, change := range changes {
		before, after := change.Before, cmp.Or(change.Displaced, change.After)
		if before != nil && after != nil {
			drops.Compare(after.ISBN, sales.Count{Offer: before.Offer(), At: imp.StateBefore.CountedAt}, sales.Count{Offer: after.Offer(), At: imp.Report.CountedAt})
		}
	}
	if imp.Status == ImportUndoing {
		return drops.TakeBack(t.Tx)
	}
	return drops.Save(t.Tx)
}

// dateRecounts notes which counts a part of a partial file has changed, since the whole stock keeps its older date.
func (t *tx) dateRecounts(imp *StockImport, changes []itemChange) error {
	if !imp.Report.Partial {
		return nil
	}
	var isbns []book.ISBN
	for _, change := range changes {
		before := cmp.Or(change.Before, &StockItem{})
		if after := change.After; after != nil && (after.Stock != before.Stock || after.Quantity != before.Quantity) {
			isbns = append(isbns, after.ISBN)
		}
	}
	if imp.Status == ImportUndoing {
		return sales.NoteRecount(t.Tx, isbns, time.Time{})
	}
	return sales.NoteRecount(t.Tx, isbns, imp.Report.CountedAt)
}

// endTillPeriod follows the last part of an import, or of its undoing.
func (t *tx) endTillPeriod(imp *StockImport) error {
	if imp.Status == ImportUndoing {
		return sales.TakeBackPeriods(t.Tx, imp.StateBefore.Version)
	}
	return imp.Report.Sales.Save(t.Tx)
}
