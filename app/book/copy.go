package book

import "time"

// Copy is the shop's stored record of a book: what the supplier last said about it, and when. It is not a physical copy.
type Copy struct {
	Book
	Note        string    `json:"note,omitempty"`      // the bookseller's recommendation, which belongs to one post
	Cover       string    `json:"cover,omitempty"`     // names a stored image; when it is empty, pages generate a cover
	RefreshedAt time.Time `json:"refreshed_at"`        // when the last successful fetch began; zero if there was none
	EnteredAt   time.Time `json:"entered_at,omitzero"` // set when staff, not the supplier, gave the offer
}

// CheckedAt is when price and stock were last known to be right.
func (c Copy) CheckedAt() time.Time {
	if !c.EnteredAt.IsZero() {
		return c.EnteredAt
	}
	return c.RefreshedAt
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
