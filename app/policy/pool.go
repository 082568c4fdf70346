package policy

import (
	"math"
	"time"
)

// PoolSample is how many of the shop's latest observations FitPool wants.
const PoolSample = 6000

// usualRate is the changes a day supposed of a book before anything has been observed.
const usualRate = 0.1

// Pool is what has been learned of the whole shop.
type Pool struct {
	Rate  float64 `json:"rate"` // changes a day of a typical book; zero if unknown
	Hours Hours   `json:"hours"`
}

// FitPool learns from the shop's latest observations, in any order.
func FitPool(recent []Observation) Pool {
	all := fit(recent)
	if all.Observations == 0 {
		return Pool{}
	}
	return Pool{Rate: State{Habit: all}.ChangesPerDay(Pool{}), Hours: fitHours(cluesByBook(recent))}
}

func (p Pool) rate() float64 {
	if p.Rate > 0 {
		return p.Rate
	}
	return usualRate
}

// clue is an observation set against its book's own rate. Without that, the quick-changing books,
// which are fetched at shorter gaps, would make whichever hours those gaps fall in look busy.
type clue struct {
	from, to int64   // Unix seconds
	surprise float64 // above zero if it changed, and the more so the less that was expected
	weight   float64 // the variance of the surprise
}

func cluesByBook(recent []Observation) [][]clue {
	var names []string // keeps the sums in one order, so that a replay repeats exactly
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
	var books [][]clue
	for _, name := range names {
		// A book that always or never changed cannot tell one hour from another.
		if habit := fit(histories[name]); habit.Changes > 0 && habit.Changes < float64(habit.Observations) {
			books = append(books, clues(histories[name], habit.Changes/habit.Days))
		}
	}
	return books
}

func clues(history []Observation, rate float64) []clue {
	all := make([]clue, len(history))
	for i, o := range history {
		expected := rate * days(o.Gap)
		ifChanged := expected / math.Expm1(expected)
		all[i] = clue{o.At.Unix() - int64(o.Gap/time.Second), o.At.Unix(), -expected, expected * ifChanged}
		if o.Changed {
			all[i].surprise = ifChanged
		}
	}
	return all
}
