package book

import "time"

// Copy is the shop's own copy of a book, as a post holds it and a page shows it.
type Copy struct {
	Book
	Note        string    `json:"note,omitempty"`      // the staff's words, in one post
	Cover       string    `json:"cover,omitempty"`     // a stored image; without one, pages draw a cover
	RefreshedAt time.Time `json:"refreshed_at"`        // when the fetch began; zero before the first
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

// Shown is a copy as one view shows it.
type Shown struct {
	Copy
	Refreshing bool // a fetch is under way
	Withheld   bool // too old to show: the offer has been taken out
}
