package orders

import (
	"shelftalker/app/book"
	"shelftalker/internal/listings"
)

// Promise divides the copies that somebody wants by what the shop can say of them.
type Promise struct{ Shelf, Order, Confirm int }

// Copies returns the number of one kind.
func (p Promise) Copies(kind Kind) int {
	return map[Kind]int{FromShelf: p.Shelf, ToOrder: p.Order, ToConfirm: p.Confirm}[kind]
}

// Promise says what can be promised of quantity copies. checked means that the book's stock is recent enough to go by. It may be
// fewer than that, if the listing is a one-off or its pre-orders are capped.
func (b Book) Promise(quantity int, checked bool) Promise {
	switch {
	case listings.Unavailable(b.Copy):
		return Promise{}
	case b.Stock == book.Preorder && b.Listing.Capped:
		return Promise{Order: min(quantity, b.Listing.Left)}
	case b.Stock == book.Preorder, b.NotInTill:
		return Promise{Order: quantity}
	case !checked, b.Stock == book.Unknown:
		return Promise{Confirm: quantity}
	case b.MustBeOrdered():
		return Promise{Order: quantity}
	case b.Count > 0:
		counted := min(quantity, b.Count)
		promise := Promise{Shelf: min(counted, max(0, b.Count-b.Doubt.ProbablySold))}
		promise.Confirm = counted - promise.Shelf
		if !listings.OneOff(b.Copy) {
			promise.Order = quantity - counted
		}
		return promise
	case b.Claims == Claims{} && b.Doubt.ProbablySold == 0: // "in stock" without a count vouches for one copy
		return Promise{Shelf: 1, Confirm: quantity - 1}
	}
	return Promise{Confirm: quantity}
}

// Promised returns all the copies of a promise.
func Promised(p Promise) int { return p.Shelf + p.Order + p.Confirm }

// after returns the book as it is once a promise has been made.
func (b Book) after(promise Promise) Book {
	b.Listing.Left = max(0, b.Listing.Left-promise.Order)
	b.Claims.Held += promise.Shelf
	if b.Count == 0 {
		return b
	}
	b.Count -= promise.Shelf
	if b.Count == 0 {
		b.Stock = book.SoldOut
	}
	return b
}
