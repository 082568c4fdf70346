package simulator

import (
	"time"

	"shelftalker/config"
)

// tally holds a replay's running totals. They are floats because one view may represent 2.5 visitors, for example.
type tally struct {
	calls, fetches              int
	polls                       int // calls to the feed, which are not among calls
	views, waited               float64
	displays, withheld          float64
	wrongAtFirst, wrongInTheEnd float64
	falseInStock, falseSoldOut  float64 // parts of wrongInTheEnd
	longestWait                 time.Duration
}

func (t *tally) view(post bookList, wait time.Duration) {
	t.views += post.visitors
	if wait > 0 {
		t.waited++
		t.longestWait = max(t.longestWait, wait)
	}
}

// display records whether a book was outdated before the view, when the page loaded (first), and after the view's
// refreshes (last). If the view represents several visitors, half of the others count as coming before the refresh
// and half after it.
func (t *tally) display(visitors float64, before, first, last mistake) {
	// seen counts the visitors who see a kind of mistake. own is what the one who started the refresh sees.
	seen := func(own mistake, isKind func(mistake) bool) float64 {
		return oneIf(isKind(own)) + (visitors-1)*(oneIf(isKind(before))+oneIf(isKind(last)))/2
	}
	t.displays += visitors
	if before == noMistake && last == noMistake {
		return
	}
	t.wrongAtFirst += seen(first, func(m mistake) bool { return m != noMistake })
	t.wrongInTheEnd += seen(last, func(m mistake) bool { return m != noMistake })
	t.falseInStock += seen(last, func(m mistake) bool { return m == falseInStock })
	t.falseSoldOut += seen(last, func(m mistake) bool { return m == falseSoldOut })
}

func oneIf(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}

// result is what --json prints.
type result struct {
	Policy               config.Policy `json:"policy"`
	Batch                int           `json:"batch"`
	Days                 float64       `json:"days"`
	Views                int           `json:"views"`
	Displays             int           `json:"displays"`
	Calls                int           `json:"calls"`
	CallsPerDay          float64       `json:"calls_per_day"`
	Polls                int           `json:"polls"` // those of the calls that went to the feed
	BooksFetched         int           `json:"books_fetched"`
	WrongShare           float64       `json:"wrong_share"`
	WrongShareFirstPaint float64       `json:"wrong_share_first_paint"`
	FalseInStockShare    float64       `json:"false_in_stock_share"` // these two are parts of WrongShare
	FalseSoldOutShare    float64       `json:"false_sold_out_share"`
	WithheldShare        float64       `json:"withheld_share"`
	WaitShare            float64       `json:"wait_share"`
	LongestWaitSeconds   float64       `json:"longest_wait_seconds"`
}

func (t *tally) result(s setup, length time.Duration) result {
	displays := max(t.displays, 1)
	return result{
		Policy: s.settings.Policy, Batch: s.batch, Days: days(length),
		Views: int(t.views), Displays: int(t.displays),
		// A trace shorter than a day counts as a whole day, so that a few minutes are not extrapolated.
		Calls: t.calls + t.polls, CallsPerDay: float64(t.calls+t.polls) / max(days(length), 1), Polls: t.polls, BooksFetched: t.fetches,
		WrongShare:           t.wrongInTheEnd / displays,
		WrongShareFirstPaint: t.wrongAtFirst / displays,
		FalseInStockShare:    t.falseInStock / displays,
		FalseSoldOutShare:    t.falseSoldOut / displays,
		WithheldShare:        t.withheld / displays,
		WaitShare:            t.waited / max(t.views, 1),
		LongestWaitSeconds:   t.longestWait.Seconds(),
	}
}
