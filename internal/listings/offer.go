package listings

import (
	"shelftalker/app/book"
	"shelftalker/internal/listings/facts"
)

// CountOther adds another listing of an ISBN to what the ISBN's own copy says of them, if it is on the shelf at a price.
func CountOther(c *book.Copy, other book.Copy) {
	if other.Stock != book.InStock || !other.Price.Known() {
		return
	}
	others := &c.Listing.Others
	others.Listings++
	others.FromTill = others.FromTill || other.FromTill != ""
	if others.Listings == 1 || other.Price.Minor < c.OthersFrom.Minor {
		c.OthersFrom = other.Price
		others.Used, others.Signed = other.Listing.Used, other.Listing.Signed
	}
}

// ForgetOthers removes what CountOther added, once that is too old to show.
func ForgetOthers(c *book.Copy) { c.Listing.Others, c.OthersFrom = facts.Others{}, book.Money{} }

// LimitPreorders sets how many more copies may be pre-ordered. counted is the listing's count before any holds. Staff's cap decides.
// Without one, a listing that cannot be ordered in, such as twenty signed copies, is limited by its count.
func LimitPreorders(c *book.Copy, entered Entered, preordered, counted int) {
	c.Listing.Dedication = entered.Dedication
	switch {
	case entered.Cap > 0:
		c.Listing.Capped, c.Listing.Left = true, max(0, entered.Cap-preordered)
	case c.Listing.Special() && (counted > 0 || c.Stock == book.SoldOut):
		c.Listing.Capped, c.Listing.Left = true, c.Count
	}
}

// ApplyRelease makes a copy a pre-order if its day is ahead, even if the shop has the books already. A used copy is here today.
func ApplyRelease(c *book.Copy, today string) {
	if today == "" || c.ReleaseDay <= today || c.Listing.Used {
		return
	}
	if withdrawn := c.Of != "" && c.Stock == book.SoldOut && !c.Listing.Capped; withdrawn || hasLeftStock(*c) {
		return
	}
	c.Stock, c.Count = book.Preorder, 0
}

// Unavailable reports that a listing can be neither reserved nor ordered: it was a one-off, or its pre-orders are all taken.
func Unavailable(c book.Copy) bool {
	if c.Stock == book.Preorder {
		return c.Listing.Capped && c.Listing.Left == 0
	}
	return OneOff(c) && c.Stock == book.SoldOut || hasLeftStock(c)
}

// hasLeftStock is true of a code that only a post or a line still names, as after an undo.
func hasLeftStock(c book.Copy) bool {
	return IsCode(c.ISBN) && c.FromTill == "" && c.EnteredAt.IsZero() && c.RefreshedAt.IsZero()
}

// OnlyOthers reports that an ISBN has nothing to offer itself, while other listings of it are on the shelf. Lists then show those.
func OnlyOthers(c book.Copy) bool {
	return c.Listing.Others.Listings > 0 && (c.Stock == book.SoldOut || SaysNothing(c))
}

// SaysNothing reports that neither a price nor a stock is known, as for an ISBN that is in the shop only for a hand-entered copy.
func SaysNothing(c book.Copy) bool { return c.Stock == book.Unknown && !c.Price.Known() }
