package sales

import (
	"slices"

	"shelftalker/internal/counts"
)

const (
	// learnedDays is how far back from the last file its drops are read. A longer time would lag behind the season.
	learnedDays = 56
	// leastDays is how long the files must span. It is under a day, since two daily files may be 20 hours apart.
	leastDays = 0.5

	secondsInDay = 24 * 60 * 60
)

// Pace is how fast the till's listings usually sell. It is zero until the files have shown that.
type Pace struct {
	Spans  spans        `json:"spans,omitempty"`
	ByPile counts.Paces `json:"by_pile"`
}

// Known reports whether anything can be estimated.
func (p Pace) Known() bool { return len(p.Spans) > 0 }

// salesOf blends a listing's own sales with the usual pace, which weighs half a sale at first. That weight falls as it sells: most
// listings with two copies hardly move, but that says little of one which has sold twenty.
func (p Pace) salesOf(h history) counts.Tally {
	sold := float64(h.sold)
	own := counts.Tally{Events: sold, Days: p.Spans.daysSince(h.shelvedAt)}
	return own.Towards(p.ByPile[counts.Pile(h.quantity)], 0.5/(1+sold*sold/36))
}

// spans are the times whose sales are known, newest first.
type spans []span

type span struct {
	Begin int64 `json:"begin"` // in Unix seconds
	End   int64 `json:"end"`
}

// spansOf joins periods, which are newest first, where they touch.
func spansOf(periods []Period) (all spans) {
	for _, p := range periods {
		if last := len(all) - 1; last >= 0 && all[last].Begin == p.Ended {
			all[last].Begin = p.Began
		} else {
			all = append(all, span{p.Began, p.Ended})
		}
	}
	return all
}

func (all spans) contain(at int64) bool {
	return slices.ContainsFunc(all, func(s span) bool { return s.Begin <= at && at < s.End })
}

func (all spans) daysSince(at int64) float64 {
	var seconds int64
	for _, s := range all {
		seconds += max(0, s.End-max(s.Begin, at))
	}
	return float64(seconds) / secondsInDay
}
