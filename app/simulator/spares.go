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
// call. Where that would take too long, one ranking serves several calls here, which errs
// towards more wrong displays.
type spares struct {
	all, ranked []candidate // best first
	at          time.Time
}

type candidate struct {
	book  int
	worth float64
}

// appraisalsPerDay is about how many books a replay can afford to rank for each day of its trace.
const appraisalsPerDay = 25_000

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
	ranked := r.spares.all[:0]
	for id := range r.books {
		if b := &r.books[id]; b.Views.Count > 0 && !b.fetching() {
			if worth := policy.Worth(b.State, r.shop.Pool, r.now); worth > 0 {
				ranked = append(ranked, candidate{id, worth})
			}
		}
	}
	seatsPerDay := float64(r.settings.Budget.CallsPerDay) * float64(r.batch)
	keep := max(r.batch, int(float64(len(ranked))*min(seatsPerDay/appraisalsPerDay, 1.0/3)))
	r.spares = spares{ranked, best(ranked, keep), r.now}
}

// best sorts the n worthiest to the front and returns them, without the work of sorting the rest.
func best(all []candidate, n int) []candidate {
	for range 10 {
		if len(all) <= n+n/4 {
			break
		}
		pivot, better := all[len(all)/2].worth, 0
		for i, c := range all {
			if c.worth >= pivot {
				all[i], all[better] = all[better], c
				better++
			}
		}
		if better >= n {
			all = all[:better]
		}
	}
	slices.SortFunc(all, func(a, b candidate) int { return cmp.Compare(b.worth, a.worth) })
	return all[:min(n, len(all))]
}
