package models

import "shelftalker/app/book"

// Promise divides the copies that somebody wants by what the shop can say of them.
type Promise struct{ Shelf, Order, Confirm int }

// Copies returns the number of one kind.
func (p Promise) Copies(kind ReservationKind) int {
	return map[ReservationKind]int{FromShelf: p.Shelf, ToOrder: p.Order, ToConfirm: p.Confirm}[kind]
}

// Promise says what can be promised of quantity copies. checked means that the book's stock is recent enough to go by.
func (b *Book) Promise(quantity int, checked bool) Promise {
	switch c := b.Copy(); {
	case b.stockState.InUse && b.Item == nil && !b.stockEntered(): // the till would list it
		return Promise{Order: quantity}
	case !checked, c.Stock == book.Unknown:
		return Promise{Confirm: quantity}
	case c.MustBeOrdered():
		return Promise{Order: quantity}
	case c.Count > 0:
		return Promise{Shelf: min(quantity, c.Count), Order: max(0, quantity-c.Count)}
	case b.Held+b.Collected == 0: // "in stock" without a count vouches for one copy
		return Promise{Shelf: 1, Confirm: quantity - 1}
	}
	return Promise{Confirm: quantity}
}

// HoldingUpTo leaves any copies on the shelf beyond a number to be confirmed.
func (p Promise) HoldingUpTo(copies int) Promise {
	over := max(0, p.Shelf-copies)
	p.Shelf -= over
	p.Confirm += over
	return p
}
