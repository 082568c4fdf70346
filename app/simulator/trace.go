// Package simulator replays a shop's traffic through the policies that the server runs, to show
// what each setting costs in supplier calls and buys in right prices.
package simulator

import (
	"cmp"
	"slices"
	"time"

	"shelftalker/config"
)

// trace is a shop's traffic in time order. Books are numbered from 0.
type trace struct {
	books  int
	lists  []list
	events []event
}

// list is a post's books, as one post event gave them.
type list struct {
	books []int
	// crowd is how many visitors each view stands for: 1, except in a scaled-down shop.
	crowd float64
}

type kind uint8

const (
	publish kind = iota
	view
	change
)

type event struct {
	at   time.Duration
	id   int32 // a book for a change, otherwise a list
	kind kind
}

func (t *trace) add(day float64, what kind, id int) {
	t.events = append(t.events, event{time.Duration(day * float64(config.Day)), int32(id), what})
}

func (t *trace) sort() {
	slices.SortFunc(t.events, func(a, b event) int {
		return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.kind, b.kind), cmp.Compare(a.id, b.id))
	})
}

// length runs from the first event to the last.
func (t *trace) length() time.Duration { return t.events[len(t.events)-1].at - t.events[0].at }

func days(length time.Duration) float64 { return float64(length) / float64(config.Day) }
