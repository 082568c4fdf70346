package released

import (
	"shelftalker/app/book"
	"shelftalker/internal/orders"
	"shelftalker/internal/throttle"
)

// NewOrder is an orders.NewOrder, which can thus gain fields that are no promise.
type NewOrder struct {
	Token              string
	Name, Email, Phone string
	Books              []orders.WantedBook
	By                 string
	Note               string
	Limits             []throttle.Limit
}

// ISBNs lists the order's books, apart from those that are asked for in words.
func (o NewOrder) ISBNs() []book.ISBN { return ToNewOrder(o).ISBNs() }

// ToNewOrder converts to today's shape.
func ToNewOrder(o NewOrder) orders.NewOrder {
	return orders.NewOrder{Token: o.Token, Name: o.Name, Email: o.Email, Phone: o.Phone, Books: o.Books, By: o.By, Note: o.Note, Limits: o.Limits}
}
