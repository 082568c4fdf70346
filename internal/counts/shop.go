package counts

import "time"

// The rates that are assumed before anything has been observed, in events a day.
const defaultSales, defaultDeliveries, defaultOthers = 0.1, 0.2, 0.01

// The weights of the shop's rates in a book's, counted in events. Books differ more in how they sell than in how soon they come back.
const salesWeight, deliveriesWeight, othersWeight = 0.5, 3, 0.5

// Shop is what the counts of all books together have shown. It is never changed. A nil Shop has seen none.
type Shop struct {
	sales              Paces
	deliveries, others float64 // a day

	// SalesWeek and DeliveryWeek say when those happen.
	SalesWeek, DeliveryWeek Week
}

var unobserved = FitShop(nil)

// OrDefault returns the shop or, for nil, one with the assumed rates.
func (s *Shop) OrDefault() *Shop {
	if s == nil {
		return unobserved
	}
	return s
}

// Rates returns a book's tallies, each blended with the shop's rate.
func (s *Shop) Rates(b Book) (sales, deliveries, others Tally) {
	return b.Sales.Towards(s.sales[Pile(b.Most)], salesWeight), b.Deliveries.Towards(s.deliveries, deliveriesWeight), b.Others.Towards(s.others, othersWeight)
}

// Gap is the time between two counts of a book, and what they showed.
type Gap struct {
	Book       string // any unique id
	Begin, End time.Time
	Change     Change
}

func (g Gap) days() float64 { return g.End.Sub(g.Begin).Hours() / 24 }

// FitShop learns a Shop from the latest gaps of all books, which may be in any order.
func FitShop(gaps []Gap) *Shop {
	var sales [Piles]Tally
	var all Book
	books := map[string]Book{}
	for _, g := range gaps {
		if g.Change.From > 0 {
			pile := Pile(g.Change.Most)
			sales[pile] = sales[pile].plus(g.Change.Seen)
		}
		all = all.add(g.Change, g.days())
		books[g.Book] = books[g.Book].add(g.Change, g.days()).With(Stock{Copies: g.Change.Most})
	}
	s := &Shop{
		sales:      FitPaces(sales),
		deliveries: all.Deliveries.Towards(defaultDeliveries, 1).PerDay(),
		others:     all.Others.Towards(defaultOthers, 0.5).PerDay(),
	}

	var selling, waiting []period
	for _, g := range gaps {
		sales, deliveries, _ := s.Rates(books[g.Book])
		p := period{begin: g.Begin.Unix(), end: g.End.Unix()}
		switch c := g.Change; {
		case c.From == 0:
			p.perDay = deliveries.PerDay()
			p.happened = c.To > 0
			waiting = append(waiting, p)
		case c.To <= c.From:
			p.perDay = sales.PerDay()
			p.happened = c.To < c.From
			selling = append(selling, p)
		}
	}
	s.SalesWeek = fitWeek(selling)
	s.DeliveryWeek = fitWeek(waiting)
	return s
}
