// Package counts works out from a book's count how long "in stock" or "sold out" stays true. With eight copies that is for weeks, with
// one it is until the next sale, and with none it is until the next delivery. The package uses no database, clock or lock.
//
// Start at Book, which learns from each fetch, and at Book.Risk. The section "Counts" of docs/policies.md has the formulas.
package counts

import "shelftalker/app/book"

// Stock is what a source says of a book's copies. It is zero if the book is in stock without a count, or its stock is unknown.
type Stock struct {
	Copies  int  `json:"copies,omitempty"`
	SoldOut bool `json:"sold_out,omitempty"`
}

// Of returns the Stock of an offer.
func Of(offer book.Offer) Stock {
	if offer.Stock == book.InStock {
		return Stock{Copies: offer.Count}
	}
	return Stock{SoldOut: offer.Stock == book.SoldOut || offer.Stock == book.OnOrder}
}

// Book is a book's latest Stock, and what its earlier counts have shown.
type Book struct {
	Stock
	Most       int   `json:"most,omitempty"`      // the highest count so far
	Sales      Tally `json:"sales,omitzero"`      // copies, in the days that it was in stock
	Deliveries Tally `json:"deliveries,omitzero"` // in the days that it was sold out
	Others     Tally `json:"others,omitzero"`     // changes that the count gives no warning of, such as a new price
}

// Counted reports whether there is a count to go by. "Sold out" is one only if the source has given the book a number before.
func (b Book) Counted() bool { return b.Most > 0 && b.Stock != Stock{} }

// Learned reports whether two of its counts have been compared.
func (b Book) Learned() bool { return b.Others.Days > 0 }

// With returns the book at another Stock, without learning from the difference.
func (b Book) With(stock Stock) Book {
	b.Stock = stock
	b.Most = max(b.Most, stock.Copies)
	return b
}
