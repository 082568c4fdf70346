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

// Unviewed shows copies without rolling for them or counting them, as when a form comes back with an error. They still expire.
func (c *Cache) Unviewed(copies ...book.Copy) Display {
	display, settings, now := AsStored(copies), c.Settings(), c.store.Now()
	for i := range copies {
		if at := copies[i].RefreshedAt; !at.IsZero() && policy.Expired(settings, policy.State{RefreshedAt: at}, now) {
			display.withheld = append(display.withheld, copies[i].ISBN)
		}
	}
	return display
}
