package models

import (
	"cmp"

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
	if !imp.showsSales() {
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

// showsSales is false for a file that sells out more books than it has. That is another shop's file, or a part of this one's.
func (imp *StockImport) showsSales() bool {
	const plausibleInAnyShop = 20
	return imp.Report.SoldOut <= max(imp.Report.Books, plausibleInAnyShop)
}
