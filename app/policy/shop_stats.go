package policy

import (
	"math"
	"time"

	"shelftalker/internal/counts"
)

// ShopStatsSample is how many of the shop's latest observations to pass to FitShopStats.
const ShopStatsSample = 6000

// defaultRate is the changes per day that are assumed before anything has been observed.
const defaultRate = 0.1

// ShopStats is what has been estimated from the observations of all books together.
type ShopStats struct {
	Rate  float64 `json:"rate"` // changes per day of a typical book; zero if unknown
	Hours Hours   `json:"hours"`
	// Counts is nil unless the source gives counts. It is for this module's own use.
	Counts *counts.Shop `json:"-"`
}

// FitShopStats estimates ShopStats from the shop's latest observations, which may be in any order.
func FitShopStats(recent []Observation) ShopStats {
	all := fit(recent)
	if all.Observations == 0 {
		return ShopStats{}
	}
	return ShopStats{Rate: State{Habit: all}.ChangesPerDay(ShopStats{}), Hours: fitHours(residualsByBook(recent)), Counts: fitCounts(recent)}
}

func fitCounts(recent []Observation) *counts.Shop {
	var gaps []counts.Gap
	for _, o := range recent {
		if o.Counts != (counts.Change{}) {
			gaps = append(gaps, counts.Gap{Book: o.Book, Begin: o.At.Add(-o.Gap), End: o.At, Change: o.Counts})
		}
	}
	if len(gaps) == 0 {
		return nil
	}
	return counts.FitShop(gaps)
}

func (s ShopStats) rate() float64 {
	if s.Rate > 0 {
		return s.Rate
	}
	return defaultRate
}

// residual says how far one observation departs from what its book's own change rate predicts. Raw observations
// would mislead fitHours: books that change often are fetched more often, so the hours in which they happen to be
// fetched would look busy.
//
// With x the number of changes expected in the gap, value is x/(e^x − 1) if the book changed and −x if it did not.
// That is the derivative of the observation's log-likelihood with respect to ln x.
type residual struct {
	from, to int64   // the gap, in Unix seconds
	value    float64 // positive if the book changed; larger if that was unlikely
	variance float64 // of value: x²/(e^x − 1)
}

func residualsByBook(recent []Observation) [][]residual {
	var names []string // a fixed order makes floating-point sums, and so simulations, repeatable
	histories := map[string][]Observation{}
	for _, o := range recent {
		if o.Book == "" || o.Gap < MinGap {
			continue
		}
		if histories[o.Book] == nil {
			names = append(names, o.Book)
		}
		histories[o.Book] = append(histories[o.Book], o)
	}
	var books [][]residual
	for _, name := range names {
		// A book that changed in every gap, or in none, says nothing about the hours.
		if estimate := fit(histories[name]); estimate.Changes > 0 && estimate.Changes < float64(estimate.Observations) {
			books = append(books, residualsOf(histories[name], estimate.Changes/estimate.Days))
		}
	}
	return books
}

func residualsOf(history []Observation, rate float64) []residual {
	all := make([]residual, len(history))
	for i, o := range history {
		expected := rate * days(o.Gap)
		ifChanged := expected / math.Expm1(expected)
		all[i] = residual{o.At.Unix() - int64(o.Gap/time.Second), o.At.Unix(), -expected, expected * ifChanged}
		if o.Changed {
			all[i].value = ifChanged
		}
	}
	return all
}
