package bookcache

import (
	"slices"

	"shelftalker/app/book"
	"shelftalker/app/policy"
)

// Display is what one view is to show of its books.
type Display struct {
	// Failed says why each book that was forced did not come.
	Failed map[book.ISBN]error

	copies     []book.Copy
	fresh      map[book.ISBN]book.Copy
	refreshing []book.ISBN
	withheld   []book.ISBN
}

// AsStored shows copies as they are, for pages that are no visitor's view.
func AsStored(copies []book.Copy) Display { return Display{copies: copies} }

// Unchanged reports that the view shows its copies as they were given, so a page rendered earlier will do.
func (d Display) Unchanged() bool {
	return len(d.fresh)+len(d.refreshing)+len(d.withheld) == 0
}

// Books returns the books to show, in the order given.
func (d Display) Books() []book.Shown {
	shown := make([]book.Shown, len(d.copies))
	for i, c := range d.copies {
		if fresh, ok := d.fresh[c.ISBN]; ok {
			fresh.Note = c.Note
			c = fresh
		}
		shown[i] = book.Shown{Copy: c, Refreshing: slices.Contains(d.refreshing, c.ISBN)}
		// An offer that staff entered has no supplier to be checked with.
		if c.EnteredAt.IsZero() && slices.Contains(d.withheld, c.ISBN) {
			shown[i].Withheld, shown[i].Offer = true, book.Offer{URL: c.URL}
		}
	}
	return shown
}

// Unviewed shows a copy again without rolling for it or counting it, as when a form comes back with an error.
func (c *Cache) Unviewed(b book.Copy) book.Shown {
	display := AsStored([]book.Copy{b})
	if c.supplier != nil && policy.Expired(c.Settings(), policy.State{RefreshedAt: b.RefreshedAt}, c.store.Now()) {
		display.withheld = []book.ISBN{b.ISBN}
	}
	return display.Books()[0]
}
