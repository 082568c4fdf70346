package sales

import (
	"shelftalker/internal/counts"
)

const (
	// learnedDays is how far back from the last file its drops are read. A longer time would lag behind the season.
	learnedDays = 56
	// leastDays is how long the files must span. It is under a day, since two daily files may be 20 hours apart.
	leastDays = 0.5
	// usualWeight is the weight of the usual pace in a listing's own, counted in sales.
	usualWeight = 0.5

	secondsInDay = 24 * 60 * 60
)

// Pace is how fast the till's listings usually sell. It is zero until the files have shown that.
type Pace struct {
	Begin  int64        `json:"begin"` // the time that it was learned from, in Unix seconds
	End    int64        `json:"end"`
	ByPile counts.Paces `json:"by_pile"`
}

// Known reports whether anything can be estimated.
func (p Pace) Known() bool { return p.End > p.Begin }

// watched returns the days for which a listing's sales are known.
func (p Pace) watched(h history) float64 {
	return float64(max(0, p.End-max(p.Begin, h.shelvedAt))) / secondsInDay
}

func (p Pace) salesOf(h history) counts.Tally {
	return counts.Tally{Events: float64(h.sold), Days: p.watched(h)}.Towards(p.ByPile[counts.Pile(h.quantity)], usualWeight)
}
