package book

// Money is an amount in its currency's minor unit, such as cents. The zero value means "no price".
type Money struct {
	Minor    int64  `json:"minor"`
	Currency string `json:"currency"`
}

// Known reports whether there is a price. A price of zero is known.
func (m Money) Known() bool { return m.Currency != "" }

// Availability is a book's stock status.
type Availability string

// The stock statuses. Unknown is the zero value, so an unset field never says that a book is in stock.
const (
	Unknown Availability = ""
	InStock Availability = "in_stock"
	OnOrder Availability = "on_order"
	SoldOut Availability = "sold_out"
	// Orderable is a supplier's stock, in a shop whose own comes from a till's file.
	Orderable Availability = "orderable"
	// Preorder is never stored. It replaces any other status in a copy that is read before the book's release day.
	Preorder Availability = "preorder"
)

// Offer is a book's price and stock: the part of its record that goes out of date.
type Offer struct {
	Price Money        `json:"price,omitzero"`
	Stock Availability `json:"stock,omitempty"`
	Count int          `json:"count,omitempty"` // copies in stock; 0 when they are not counted
	URL   string       `json:"url,omitempty"`   // where to buy it: http or https
}

// Differs reports whether the price or the stock status differs. It ignores Count, because a count that changes while the
// book stays in stock misleads nobody.
func (o Offer) Differs(other Offer) bool {
	return o.Price != other.Price || o.Stock != other.Stock
}

// MustBeOrdered reports that the shop is known to have no copy on the shelf.
func (o Offer) MustBeOrdered() bool {
	return o.Stock == SoldOut || o.Stock == OnOrder || o.Stock == Orderable
}

// WithoutZeroPrice drops a price of 0, which is how many suppliers say that they have no price.
func (o Offer) WithoutZeroPrice() Offer {
	if o.Price.Minor == 0 {
		o.Price = Money{}
	}
	return o
}
