package book

// Money is an amount in its currency's minor unit. The zero value is "no price".
type Money struct {
	Minor    int64  `json:"minor"`
	Currency string `json:"currency"`
}

// Known tells a price, even a price of nothing, from the lack of one.
func (m Money) Known() bool { return m.Currency != "" }

// Availability says whether a book can be had.
type Availability string

// The availabilities. Unknown is the zero value, so nothing is claimed by accident.
const (
	Unknown Availability = ""
	InStock Availability = "in_stock"
	OnOrder Availability = "on_order"
	SoldOut Availability = "sold_out"
)

// Offer is the part of a book that goes out of date.
type Offer struct {
	Price Money        `json:"price,omitzero"`
	Stock Availability `json:"stock,omitempty"`
	Count int          `json:"count,omitempty"` // copies in stock; 0 when they are not counted
	URL   string       `json:"url,omitempty"`   // where to buy it: http or https
}

// Differs reports a change of price or availability. A count that moves while
// the book stays in stock misleads nobody, so it is not one.
func (o Offer) Differs(other Offer) bool {
	return o.Price != other.Price || o.Stock != other.Stock
}

// MustBeOrdered reports that the shop is known to have no copy on the shelf.
func (o Offer) MustBeOrdered() bool { return o.Stock == SoldOut || o.Stock == OnOrder }

// WithoutZeroPrice drops a price of 0, which is how many suppliers say that they have no price.
func (o Offer) WithoutZeroPrice() Offer {
	if o.Price.Minor == 0 {
		o.Price = Money{}
	}
	return o
}
