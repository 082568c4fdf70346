package counts

import (
	"math"
	"math/bits"
)

// Tally is a number of events in a number of days. The two are kept apart because their size is the weight of the evidence.
type Tally struct {
	Events float64 `json:"events"`
	Days   float64 `json:"days"`
}

// PerDay is the rate. The tally must have days, as any has that Towards returns.
func (t Tally) PerDay() float64 { return t.Events / t.Days }

// Towards blends a tally with a usual rate, which counts as weight events. So no rate is zero, and a book without a history has one.
func (t Tally) Towards(usualPerDay, weight float64) Tally {
	return t.plus(Tally{weight, weight / usualPerDay})
}

func (t Tally) plus(other Tally) Tally { return Tally{t.Events + other.Events, t.Days + other.Days} }

func (t Tally) times(weight float64) Tally { return Tally{t.Events * weight, t.Days * weight} }

const (
	// surestSales caps the weight of a book's history, because real sales come in bursts.
	surestSales = 6
	// mostCopies bounds the work of SellsOut. A larger count is scaled down together with its sales, which hardly changes the chance.
	mostCopies = 32
)

// SellsOut is the chance that a book with a tally of sales sells at least some copies in some days.
func SellsOut(copies int, sales Tally, days float64) float64 {
	all, _ := sell(copies, sales, days)
	return all
}

// sell returns the chance that all of some copies are sold, and how many are on average. Sales come at random, at a rate that is
// itself uncertain, so their number is negative binomial.
func sell(copies int, sales Tally, days float64) (all, mean float64) {
	perStep := max(1, float64(copies)/mostCopies)
	shape := min(sales.Events, surestSales)
	expected := sales.PerDay() * days / perStep
	odds := expected / (shape + expected)
	exactly := math.Exp(shape * math.Log(1-odds)) // the chance of selling exactly 0, and then 1, 2 and so on
	all = 1
	for sold := range min(copies, mostCopies) {
		all = max(0, all-exactly) // now the chance of selling more than sold
		mean += all * perStep
		exactly *= odds * (shape + float64(sold)) / float64(sold+1)
	}
	return all, mean
}

// Piles is how many sizes of pile there are. Shops keep more copies of what sells faster, so each size has a usual pace of its own.
const Piles = 6

// Pile returns the size that a count belongs to: 0 for one copy, 1 for two or three, 2 for four to seven, and so on.
func Pile(copies int) int { return min(bits.Len(uint(max(copies, 1)))-1, Piles-1) }

// Paces are the copies a day that a book usually sells, by its Pile.
type Paces [Piles]float64

// FitPaces returns the paces that some sales show. A pile with few sales gets about the pace of all together.
func FitPaces(sales [Piles]Tally) (paces Paces) {
	var all Tally
	for _, tally := range sales {
		all = all.plus(tally)
	}
	usual := all.Towards(defaultSales, 0.5).PerDay()
	for pile, tally := range sales {
		paces[pile] = tally.Towards(usual, 3).PerDay()
	}
	return paces
}
