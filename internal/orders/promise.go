package orders

import "shelftalker/app/book"

// Promise divides the copies that somebody wants by what the shop can say of them.
type Promise struct{ Shelf, Order, Confirm int }

// Copies returns the number of one kind.
func (p Promise) Copies(kind Kind) int {
	return map[Kind]int{FromShelf: p.Shelf, ToOrder: p.Order, ToConfirm: p.Confirm}[kind]
}

// Promise says what can be promised of quantity copies. checked means that the book's stock is recent enough to go by.
func (b Book) Promise(quantity int, checked bool) Promise {
	switch {
	case b.NotInTill:
		return Promise{Order: quantity}
	case !checked, b.Stock == book.Unknown:
		return Promise{Confirm: quantity}
	case b.MustBeOrdered():
		return Promise{Order: quantity}
	case b.Count > 0:
		return Promise{Shelf: min(quantity, b.Count), Order: max(0, quantity-b.Count)}
	case b.Claims == Claims{}: // "in stock" without a count vouches for one copy
		return Promise{Shelf: 1, Confirm: quantity - 1}
	}
	return Promise{Confirm: quantity}
}

// holdingUpTo leaves any copies on the shelf beyond a number to be confirmed.
func (p Promise) holdingUpTo(copies int) Promise {
	over := max(0, p.Shelf-copies)
	p.Shelf -= over
	p.Confirm += over
	return p
}

// holding returns the book as it is once some more of its free copies are held.
func (b Book) holding(copies int) Book {
	b.Claims.Held += copies
	if b.Count == 0 {
		return b
	}
	b.Count -= copies
	if b.Count == 0 {
		b.Stock = book.SoldOut
	}
	return b
}
