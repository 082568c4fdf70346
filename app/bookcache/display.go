package bookcache

import (
	"slices"

	"shelftalker/app/book"
	"shelftalker/app/policy"
	"shelftalker/internal/listings"
)

// Display is the result of a view: the copies to show, and which of them are being refreshed or have expired.
type Display struct {
	// Failed holds the error of each book whose forced refresh failed.
	Failed map[book.ISBN]error

	copies       []book.Copy
	fresh        map[book.ISBN]book.Copy // read again after the view waited for the supplier
	refreshing   []book.ISBN
	withheld     []book.ISBN // expired, so shown without price and stock
	stockExpired bool        // so are all the offers from the till's file
}

// AsStored returns a Display of the copies exactly as they are, for pages such as previews that refresh nothing.
func AsStored(copies []book.Copy) Display { return Display{copies: copies} }

// Unchanged reports whether the copies are shown exactly as they were passed in, so that a cached page can be sent.
func (d Display) Unchanged() bool {
	return len(d.fresh)+len(d.refreshing)+len(d.withheld) == 0 && !d.stockExpired
}

// Books returns the books to show, in the order given.
func (d Display) Books() []book.Shown {
	shown := make([]book.Shown, len(d.copies))
	for i, c := range d.copies {
		if fresh, ok := d.fresh[c.ISBN]; ok {
			fresh.Note = c.Note
			c = fresh
		}
		shown[i] = book.Shown{Copy: c, Refreshing: slices.Contains(d.refreshing, isbnToFetch(&c))}
		// An offer that staff entered never expires, because no supplier can refresh it.
		expired := c.FromTill != book.TillOffer && slices.Contains(d.withheld, isbnToFetch(&c)) || c.FromTill != "" && d.stockExpired
		if c.EnteredAt.IsZero() && expired {
			shown[i].Withheld, shown[i].Offer = true, book.Offer{URL: c.URL}
			if c.Stock == book.Preorder { // that follows from the day alone
				shown[i].Stock = book.Preorder
			}
		}
		if fromTill := c.Listing.Others.FromTill; fromTill && d.stockExpired || !fromTill && expired {
			listings.ForgetOthers(&shown[i].Copy)
		}
	}
	return shown
}

// DisplayWithoutRefresh returns a Display without counting a view or refreshing anything, for example for a form
// that is shown again with an error. Expired copies still have their price and stock withheld.
func (c *Cache) DisplayWithoutRefresh(copies ...book.Copy) Display {
	display := AsStored(copies)
	settings := c.Settings()
	now := c.store.Now()
	display.stockExpired = stockExpired(copies, settings.ExpireAfter, now)
	for i := range copies {
		if at := copies[i].ConfirmedAt(); !at.IsZero() && copies[i].FromTill != book.TillOffer && policy.Expired(settings, policy.State{RefreshedAt: at}, now) {
			display.withheld = append(display.withheld, isbnToFetch(&copies[i]))
		}
	}
	return display
}
