package counts

import (
	"math"
	"time"
)

// Change is what two counts of a book show. It is zero if either was not a count.
type Change struct {
	From int `json:"from,omitempty"`
	To   int `json:"to,omitempty"`
	Most int `json:"most,omitempty"` // as in Book
	// Seen is the sales or, if From is 0, the deliveries.
	Seen  Tally `json:"seen,omitzero"`
	Other bool  `json:"other,omitempty"` // as in Book.Others
}

// Fetch is what a source has said of a book.
type Fetch struct {
	Stock
	Repriced bool
	Gap      time.Duration // since the fetch before
	// Watched means that a feed has been read meanwhile, so that the book cannot have sold out and come back unseen.
	Watched bool
}

// No more than plausibleCopies + plausiblePace times the expected sales are taken for sales. A book that loses more, and all that it
// had, was withdrawn. This is what keeps a source safe whose "count" is only ever 0 or 100.
const plausibleCopies, plausiblePace = 4, 4

// memoryDays is the time in which the weight of a fetch falls to 1/e, since a book's pace changes with the season.
const memoryDays = 90

// Observe returns the book after a fetch, and what that fetch showed.
func (b Book) Observe(f Fetch) (Book, Change) {
	after := b.With(f.Stock)
	if !after.Counted() || b.Stock == (Stock{}) {
		return after, Change{}
	}
	days := f.Gap.Hours() / 24
	b.Most = after.Most
	change := Change{From: b.Copies, To: f.Copies, Most: b.Most, Other: f.Repriced, Seen: Tally{Days: days}}
	sales, deliveries, _ := unobserved.Rates(b) // not the shop's, which each server has in memory, so that all of them store the same
	expected := sales.PerDay() * days
	plausible := plausibleCopies + plausiblePace*expected
	switch {
	case b.SoldOut:
		change.Seen.Events = float64(min(f.Copies, 1))
	case f.SoldOut && float64(b.Copies) > plausible:
		change.Other = true
	case f.Copies <= b.Copies:
		change.Seen.Events = min(float64(b.Copies-f.Copies), plausible)
	case !f.Watched: // it was reordered, so it had probably run low
		change.Seen.Events = min(float64(b.Copies), 1+2*expected)
	}
	if !f.Watched {
		change.Seen.Days = b.daysInView(sales, deliveries.PerDay(), days)
	}
	return after.faded(days).add(change, days), change
}

// daysInView returns how many of the days between two counts they in effect bear witness to: the events that they are expected to
// show, divided by the rate. Say that a book has one copy, and that deliveries take four days. If it has one again a month later, that
// shows only that none was sold in about the last four days.
func (b Book) daysInView(sales Tally, deliveriesPerDay, days float64) float64 {
	wrong := b.statusWrong(sales, deliveriesPerDay, days)
	if b.SoldOut {
		return wrong / deliveriesPerDay
	}
	soldOut, sold := sell(b.Copies, sales, days)
	refilled := soldOut - wrong // the chance that it has sold out, and been delivered again
	// A delivery shows as a rise, unless the shelf was full before. With 3 copies of at most 4, it is taken to hide their sale three times in four.
	copies := float64(b.Copies)
	hidden := refilled * copies * (copies / float64(b.Most))
	return max(0, sold-hidden) / sales.PerDay()
}

func (b Book) faded(days float64) Book {
	weight := math.Exp(-days / memoryDays)
	b.Sales = b.Sales.times(weight)
	b.Deliveries = b.Deliveries.times(weight)
	b.Others = b.Others.times(weight)
	return b
}

// add adds a change to the book's tallies.
func (b Book) add(c Change, days float64) Book {
	if c.From == 0 {
		b.Deliveries = b.Deliveries.plus(c.Seen)
	} else {
		b.Sales = b.Sales.plus(c.Seen)
	}
	b.Others.Days += days
	if c.Other {
		b.Others.Events++
	}
	return b
}
