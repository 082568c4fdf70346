package book

import (
	"time"

	"shelftalker/internal/listings/facts"
)

// Copy is the shop's stored record of a book: what the supplier last said about it, and when. It is not a physical copy.
type Copy struct {
	Book
	Note         string    `json:"note,omitempty"`          // the bookseller's recommendation, which belongs to one post
	Cover        string    `json:"cover,omitempty"`         // names a stored image; when it is empty, pages generate a cover
	RefreshedAt  time.Time `json:"refreshed_at"`            // when the last successful fetch began; zero if there was none
	EnteredAt    time.Time `json:"entered_at,omitzero"`     // set when staff, not the supplier, gave the offer
	StockEntered bool      `json:"stock_entered,omitempty"` // staff gave the stock, though perhaps not the price
	Section      string    `json:"-"`                       // where the till or the source shelves it; only the book's own page shows that
	FromTill     TillPart  `json:"from_till,omitempty"`
	CountedAt    time.Time `json:"-"` // with FromTill: the date of the till's file, which is stored once for all books
	// Synced means that the book was on the source's whole list, which was last read at SyncedAt. Neither is set for a book in
	// a post, which keeps an age of its own for the policy to act on.
	Synced   bool      `json:"-"`
	SyncedAt time.Time `json:"-"`

	Listing    facts.Listing `json:"listing,omitzero"`
	Of         ISBN          `json:"of,omitempty"`         // the book's ISBN, if this listing of it is keyed by a code of the shop's own
	OthersFrom Money         `json:"others_from,omitzero"` // the lowest price among Listing.Others
}

// ConfirmedAt is when the supplier last gave the book's offer, by itself or in its whole list.
func (c *Copy) ConfirmedAt() time.Time {
	if c.Synced && c.SyncedAt.After(c.RefreshedAt) {
		return c.SyncedAt
	}
	return c.RefreshedAt
}

// TillPart is the part of a copy's offer that comes from the till's file. The zero value is none.
type TillPart string

// The parts.
const (
	TillStock TillPart = "stock" // the stock alone; the price is the supplier's
	TillOffer TillPart = "offer" // both price and stock
)

// FollowsSupplier reports whether a refresh could change what the copy shows. A stocked book that the supplier has
// never answered for does not count: its first fetch is made when a person opens its page.
func (c *Copy) FollowsSupplier() bool {
	if facts.IsCode(string(c.ISBN)) { // only a source's variant has a time, which is that of its ISBN
		return !c.RefreshedAt.IsZero()
	}
	return c.FromTill == "" || !c.RefreshedAt.IsZero() && (c.FromTill == TillStock || c.Stock == SoldOut || !c.Price.Known())
}

// CheckedAt is when price and stock were last known to be right.
func (c Copy) CheckedAt() time.Time {
	switch {
	case !c.EnteredAt.IsZero():
		return c.EnteredAt
	case c.FromTill == TillOffer, c.FromTill == TillStock && c.CountedAt.Before(c.ConfirmedAt()):
		return c.CountedAt
	}
	return c.ConfirmedAt()
}

// ISBNs lists the copies' ISBNs in order.
func ISBNs(copies []Copy) []ISBN {
	isbns := make([]ISBN, len(copies))
	for i := range copies {
		isbns[i] = copies[i].ISBN
	}
	return isbns
}

// Shown is a Copy prepared for one page view.
type Shown struct {
	Copy
	Refreshing bool // a fetch is under way
	Withheld   bool // the offer was too old to show, and has been removed
}
