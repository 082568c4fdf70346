package simulator

import "shelftalker/internal/counts"

// offer is a book's price and stock at one time.
type offer struct {
	version int          // how many change events the book has had
	stock   counts.Stock // zero until its first stock event, which counts as in stock
}

// mistake is the way in which a display is wrong. If the price is wrong as well as the stock, it is the stock that counts.
type mistake int

const (
	noMistake mistake = iota
	outdated          // by a change event
	falseInStock
	falseSoldOut
)

// against compares an offer that is shown with the true one.
func (o offer) against(truth offer) mistake {
	switch {
	case truth.stock.SoldOut && !o.stock.SoldOut:
		return falseInStock
	case o.stock.SoldOut && !truth.stock.SoldOut:
		return falseSoldOut
	case o.version != truth.version:
		return outdated
	}
	return noMistake
}
