package stock

import (
	"slices"

	"shelftalker/app/book"
	"shelftalker/app/models"
)

const (
	shownPriceChanges = 5
	// A price that rises or falls by suspectFactor or more has probably lost or gained a decimal mark, as when 12.5 becomes 125. It
	// is under 10 so that this is still caught if the real price has changed a little too.
	suspectFactor = 8
	// A file with manySuspect such changes is refused. So is one with two or more, if they are over half of the prices compared.
	manySuspect = 5
)

// PriceChange is a book whose price a file would change.
type PriceChange struct {
	ISBN     book.ISBN
	Title    string
	From, To book.Money
}

// factor is how many times larger the higher price is.
func (c PriceChange) factor() float64 {
	return float64(max(c.From.Minor, c.To.Minor)) / float64(min(c.From.Minor, c.To.Minor))
}

// repricing watches how a file changes the prices that are stored.
type repricing struct {
	compared, suspect int
	largest           []PriceChange // the largest first
}

func (r *repricing) add(before, after *models.StockItem) {
	if before.Price.Minor <= 0 || after.Price.Minor <= 0 || before.Price.Currency != after.Price.Currency {
		return
	}
	r.compared++
	if before.Price == after.Price {
		return
	}
	change := PriceChange{after.ISBN, after.Title, before.Price, after.Price}
	if change.factor() >= suspectFactor {
		r.suspect++
	}
	place := slices.IndexFunc(r.largest, func(other PriceChange) bool { return change.factor() > other.factor() })
	if place < 0 {
		place = len(r.largest)
	}
	r.largest = slices.Insert(r.largest, place, change)
	r.largest = r.largest[:min(len(r.largest), shownPriceChanges)]
}

func (r *repricing) looksWrong() bool {
	return r.suspect >= manySuspect || r.suspect >= 2 && 2*r.suspect > r.compared
}

// centCurrencies are those in which a usual book costs well under 100.
var centCurrencies = []string{"EUR", "GBP", "USD", "CAD", "AUD", "NZD", "CHF"}

// lostDecimals reports whether a file's prices are all whole, and mostly 100 or more. It is the check for books that have no price yet.
func lostDecimals(records []record) bool {
	priced, high := 0, 0
	for i := range records {
		price := records[i].price
		switch {
		case !price.Known():
			continue
		case price.Minor%100 != 0, !slices.Contains(centCurrencies, price.Currency):
			return false
		case price.Minor >= 100*100:
			high++
		}
		priced++
	}
	return 2*high > priced
}
