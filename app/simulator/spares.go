package simulator

import (
	"cmp"
	"slices"
	"time"

	"shelftalker/app/policy"
	"shelftalker/config"
)

// withRiders fills the last of a view's calls with those of its other books that deserve a seat.
func (r *replay) withRiders(due []int, post list) []int {
	if !r.budgeted() {
		return due
	}
	for _, id := range post.books {
		if len(due)%r.batch == 0 {
			break
		}
		if b := &r.books[id]; !b.fetching() && !slices.Contains(due, id) && policy.Rides(b.State, &r.shop, r.now) {
			due = append(due, id)
			if r.settings.Mode == config.Blocking {
				r.awaited = append(r.awaited, id)
			}
		}
	}
	return due
}

// spares is a shortlist for the seats that remain. The server ranks the whole shop for every
// call. That would be most of a replay's work, so here one ranking serves for several calls, at
// the cost of a few per cent more wrong displays.
type spares struct {
	ranked []candidate // best first
	at     time.Time
}

type candidate struct {
	book  int
	worth float64
}

// shortlistShare is the part of the shop, one book in so many, that a ranking serves.
const shortlistShare = 8

func (r *replay) fillSeats(seats int) {
	if len(r.spares.ranked) < seats {
		r.rank()
	}
	for seats > 0 && len(r.spares.ranked) > 0 {
		id := r.spares.ranked[0].book
		r.spares.ranked = r.spares.ranked[1:]
		if b := &r.books[id]; !b.fetching() && b.RefreshedAt.Before(r.spares.at) {
			r.fetch(id)
			seats--
		}
	}
}

func (r *replay) rank() {
	ranked := make([]candidate, 0, len(r.books))
	for id := range r.books {
		if b := &r.books[id]; !b.RefreshedAt.IsZero() && !b.fetching() {
			if worth := policy.Worth(b.State, r.shop.Pool, r.now); worth > 0 {
				ranked = append(ranked, candidate{id, worth})
			}
		}
	}
	slices.SortFunc(ranked, func(a, b candidate) int { return cmp.Compare(b.worth, a.worth) })
	keep := max(r.batch, len(ranked)/shortlistShare)
	r.spares = spares{ranked[:min(keep, len(ranked))], r.now}
}
