package simulator

import "math"

// shelf generates the stock events of one book.
type shelf struct {
	copies    int       // at the start
	sales     []float64 // the days on which somebody wants it, in order
	perSale   int       // copies
	reorderAt int       // the count at which more are ordered
	refill    int       // how many then come
	// delivery returns the day on which an order arrives.
	delivery func(ordered float64) float64
}

func (s shelf) addTo(t *trace, book int, length float64) {
	never := math.Inf(1)
	day, arrives := 0.0, never
	for day < length {
		t.addStock(day, book, s.copies)
		if s.copies <= s.reorderAt && arrives == never {
			arrives = s.delivery(day)
		}
		for s.copies == 0 && len(s.sales) > 0 && s.sales[0] < arrives { // those customers go without
			s.sales = s.sales[1:]
		}
		if len(s.sales) > 0 && s.sales[0] < arrives {
			day = s.sales[0]
			s.sales = s.sales[1:]
			s.copies = max(0, s.copies-s.perSale)
			continue
		}
		day, arrives = arrives, never
		s.copies = min(s.copies+s.refill, maxCopies)
	}
}
