package models

import (
	"cmp"

	"shelftalker/app/book"
	"shelftalker/internal/orders"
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

// storedCopy is the book as posts store it: Copy without the StockState, so that a new file of the till rewrites no post.
func (b *Book) storedCopy() book.Copy {
	sources := b.offerSources()
	sources.state = StockState{}
	c := decideOffer(sources).copy
	c.ISBN = b.ISBN
	c.Details = b.details()
	c.CoverURL = "" // pages link only to covers that the shop itself serves
	c.Cover = cmp.Or(b.Correction.Cover, b.CoverImage, b.CachedCoverID())
	if b.Synced != nil {
		c.Section = b.Synced.Section
	}
	if b.Item != nil {
		c.Section = cmp.Or(b.Item.Section, c.Section)
	}
	return c
}

// details merges the book's title, authors and so on. Staff's corrections come first, and an imported list last.
func (b *Book) details() book.Details {
	sourced := b.Sourced()
	if b.Item != nil {
		sourced = b.stockedDetails()
	}
	return b.Correction.Details.Or(sourced).Or(b.Correction.Listed)
}

// stockedDetails merges the till's details with those from the sources. For a book in a post, the sources win and the till fills
// gaps. For any other book the till wins, so that its page does not change when the first visit has it looked up. The exception is
// a title or a list of authors that book.Improves finds better in the sources.
func (b *Book) stockedDetails() book.Details {
	till, sourced := b.Item.Details(), b.Sourced()
	if b.inPost {
		return sourced.Or(till)
	}
	if book.Improves(sourced.Title, till.Title) {
		till.Title = ""
	}
	if book.Improves(sourced.Byline(), till.Byline()) {
		till.Authors = nil
	}
	return till.Or(sourced)
}

func (b *Book) offerSources() offerSources {
	s := offerSources{
		supplier:   supplierOffer{offer: b.Offer.WithoutZeroPrice(), missing: b.Missing, failing: b.Failures > 0},
		listed:     b.Synced != nil,
		correction: b.Correction,
		claims:     orders.Claims{Held: b.Held, Collected: b.Collected},
		state:      b.stockState,
	}
	if b.RefreshedAt != nil {
		s.supplier.fetchedAt = b.RefreshedAt.UTC()
	}
	if b.Item != nil {
		s.till = &tillOffer{offer: b.Item.Offer(), addedAt: b.Item.AddedAt}
		if b.CountedAt != nil {
			s.till.countedAt = *b.CountedAt
		}
	}
	return s
}

// count is the shop's own stock of the book, before holds.
func (b *Book) count() orders.Count { return decideOffer(b.offerSources()).count }

// OfferCorrected reports whether a price or a stock that staff entered is in force.
func (b *Book) OfferCorrected() bool { return b.offerSources().corrected() }

func (b *Book) stockEntered() bool { return b.offerSources().stockEntered() }
