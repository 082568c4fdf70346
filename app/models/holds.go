package models

import (
	"cmp"
	"time"

	"shelftalker/app/book"
)

// The till, the supplier or staff give a book's count, and know nothing of reservations. What can be promised, and what pages
// show, is the count less Book.Held and Book.Collected. Those two are recomputed from the
// reservations, and never adjusted, whenever a reservation moves or a count changes: see holds_recount.go and holds_allot.go.

// Hold says where a reservation's copies are, as far as its book's count goes.
type Hold string

// The holds. The zero value means that the count is not known to include the line's copies, as for a book that is on order.
const (
	HoldCounted Hold = "counted" // the count includes the copies, and they are held
	HoldPartial Hold = "partial" // the line was ordered, and the count has only some of its copies
	HoldMissing Hold = "missing" // the count included them and no longer does, so the till may have sold them

	// These are for closed lines.
	holdPutBack  Hold = "put_back" // the copies are free, but still lie among the parcels
	holdUnwanted Hold = "unwanted" // the copies were ordered, and the line was cancelled before they came
	holdTaken    Hold = "taken"    // they were collected, and any count from before that includes them
)

// withoutHeld takes the held and the collected copies off a count.
func (b *Book) withoutHeld(offer book.Offer) book.Offer {
	if offer.Stock != book.InStock || offer.Count == 0 {
		return offer
	}
	if offer.Count -= b.Held + b.Collected; offer.Count <= 0 {
		offer.Stock, offer.Count = book.SoldOut, 0
		if b.Item != nil && orderable(b.Offer).Stock == book.Orderable {
			offer.Stock = book.Orderable
		}
	}
	return offer
}

func (b *Book) stockEntered() bool {
	return b.OfferCorrected() && b.Correction.Offer.Stock != book.Unknown
}

// shelf is the shop's own stock of a book, before holds.
type shelf struct {
	stock     book.Availability
	count     int
	countedAt time.Time
}

func (b *Book) shelf() shelf {
	c := b.copyBeforeHolds()
	b.stockState.apply(&c)
	s := shelf{c.Stock, c.Count, c.RefreshedAt}
	switch {
	case b.stockEntered():
		s.countedAt = cmp.Or(b.Correction.CountedAt, b.Correction.EnteredAt)
	case b.Item != nil:
		s.countedAt = b.stockState.countedFrom()
		if b.CountedAt != nil && b.CountedAt.After(s.countedAt) {
			s.countedAt = *b.CountedAt
		}
	case b.Synced != nil && b.Failures == 0 && b.stockState.SyncedAt.After(s.countedAt):
		s.countedAt = b.stockState.SyncedAt
	}
	return s
}
