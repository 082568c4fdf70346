package models

import (
	"cmp"

	"shelftalker/app/book"
)

// Sourced returns the book's details from the supplier and the other sources, without staff's corrections.
func (b *Book) Sourced() book.Details { return b.Supplied.Or(b.Found) }

// Unsupplied reports whether the supplier has no offer for the book: it does not list it, or has not answered yet.
func (b *Book) Unsupplied() bool { return b.Missing || b.RefreshedAt == nil }

// OnSite reports whether visitors may see the book even if no published post has it.
func (b *Book) OnSite() bool { return b.Stocked() || !b.Correction.OnSiteSince.IsZero() }

// Copy returns the book as pages show it, with the data of all sources merged.
func (b *Book) Copy() book.Copy {
	c := b.storedCopy()
	b.stockState.apply(&c)
	if b.Synced != nil && !b.inPost && b.Failures == 0 {
		c.Synced, c.SyncedAt = true, b.stockState.SyncedAt
	}
	return c
}

// storedCopy is the book as posts store it: Copy without the StockState.
func (b *Book) storedCopy() book.Copy {
	c := b.copyBeforeHolds()
	c.Offer = b.withoutHeld(c.Offer)
	return c
}

func (b *Book) copyBeforeHolds() book.Copy {
	c := book.Copy{
		Book:  book.Book{ISBN: b.ISBN, Details: b.Correction.Details.Or(b.Sourced()).Or(b.Correction.Listed), Offer: b.Offer.WithoutZeroPrice()},
		Cover: cmp.Or(b.Correction.Cover, b.CoverImage, b.CachedCoverID()),
	}
	if b.RefreshedAt != nil {
		c.RefreshedAt = b.RefreshedAt.UTC()
	}
	if b.Synced != nil {
		if c.Section = b.Synced.Section; b.Missing {
			c.Stock = book.SoldOut
		}
	}
	switch {
	case b.Item != nil:
		c = b.withStockItem(c)
	case b.OfferCorrected() && b.Unsupplied():
		c.Offer, c.EnteredAt = b.Correction.Offer, b.Correction.EnteredAt
	case b.OfferCorrected():
		b.correctOffer(&c)
	}
	c.CoverURL = "" // pages link only to covers that the shop itself serves
	return c
}
