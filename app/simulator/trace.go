// Package simulator replays a trace (a list of page views, and of changes of price and stock) through the server's refresh policies.
// It reports how many supplier calls each policy makes, and how often visitors see an outdated price or stock.
//
// Start at run, in replay.go. Command calls it for "cache simulate", and WhatIf for the admin's dashboard.
// docs/policies.md describes the trace format.
package simulator

import (
	"cmp"
	"slices"
	"time"

	"shelftalker/app/policy"
	"shelftalker/config"
)

// trace is a shop's traffic in time order. Books are numbered from 0.
type trace struct {
	books  int
	lists  []bookList
	events []event
	// known, if set, is what the server has learned of each book before the start. It then learns nothing more.
	known []policy.State
}

// bookList is the books of one post, as one post event listed them.
type bookList struct {
	books []int
	// visitors is how many visitors each view represents: 1, except in a scaled-down shop.
	visitors float64
	// onlySynced marks books that are on the site through whole_stock alone, grouped as if they were a post.
	onlySynced bool
}

type kind uint8

const (
	stock kind = iota // first, so that a book has its count when it is published
	publish
	view
	change
)

type event struct {
	at     time.Duration
	id     int32 // a book's number for a change or a stock, otherwise an index into trace.lists
	copies int32 // for a stock
	kind   kind
}

func (t *trace) add(day float64, what kind, id int) {
	t.events = append(t.events, event{at: time.Duration(day * float64(config.Day)), id: int32(id), kind: what})
}

func (t *trace) addStock(day float64, book, copies int) {
	t.add(day, stock, book)
	t.events[len(t.events)-1].copies = int32(min(copies, maxCopies))
}

func (t *trace) sort() {
	slices.SortStableFunc(t.events, func(a, b event) int {
		return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.kind, b.kind), cmp.Compare(a.id, b.id))
	})
}

func (t *trace) counted() bool {
	return slices.ContainsFunc(t.events, func(e event) bool { return e.kind == stock })
}

// length is the time from the first event to the last.
func (t *trace) length() time.Duration { return t.events[len(t.events)-1].at - t.events[0].at }

func days(length time.Duration) float64 { return float64(length) / float64(config.Day) }
