package simulator

import (
	"cmp"
	"slices"
	"time"

	"shelftalker/app/policy"
	"shelftalker/config"
)

// withBatchFillers fills the free slots of a view's last batch with other books of the same post; see
// policy.FillsBatch.
func (r *replay) withBatchFillers(due []int, post bookList) []int {
	if !r.usesBudget() {
		return due
	}
	for _, id := range post.books {
		if len(due)%r.batch == 0 {
			break
		}
		if b := &r.books[id]; !b.fetching() && !slices.Contains(due, id) && policy.FillsBatch(b.State, &r.shop, r.now) {
			due = append(due, id)
			if r.settings.Mode == config.Blocking {
				r.awaited = append(r.awaited, id)
			}
		}
	}
	return due
}

// shortlist ranks books from the whole shop for the batch slots that are still free. The server ranks all books for
// every call. That can be too slow for a replay, so here one ranking may serve several calls, which slightly
// overstates the wrong displays.
type shortlist struct {
	all, ranked []candidate // best first
	at          time.Time
}

type candidate struct {
	book  int
	value float64
}

// rankedPerDay is roughly how many books a replay has time to rank for each day of its trace.
const rankedPerDay = 25_000

func (r *replay) fillSlots(slots int) {
	if len(r.shortlist.ranked) < slots {
		r.rank()
	}
	for slots > 0 && len(r.shortlist.ranked) > 0 {
		id := r.shortlist.ranked[0].book
		r.shortlist.ranked = r.shortlist.ranked[1:]
		if b := &r.books[id]; !b.fetching() && b.RefreshedAt.Before(r.shortlist.at) {
			r.fetch(id)
			slots--
		}
	}
}

func (r *replay) rank() {
	ranked := r.shortlist.all[:0]
	for id := range r.books {
		if b := &r.books[id]; b.Views.Count > 0 && !b.fetching() {
			if value := policy.RefreshValue(b.State, r.shop.Pool, r.now); value > 0 {
				ranked = append(ranked, candidate{id, value})
			}
		}
	}
	slotsPerDay := float64(r.settings.Budget.CallsPerDay) * float64(r.batch)
	keep := max(r.batch, int(float64(len(ranked))*min(slotsPerDay/rankedPerDay, 1.0/3)))
	r.shortlist = shortlist{ranked, topCandidates(ranked, keep), r.now}
}

// topCandidates returns the n most valuable candidates in order, and reorders all. It first partitions as
// quickselect does, to avoid sorting the rest.
func topCandidates(all []candidate, n int) []candidate {
	for range 10 {
		if len(all) <= n+n/4 {
			break
		}
		pivot, better := all[len(all)/2].value, 0
		for i, c := range all {
			if c.value >= pivot {
				all[i], all[better] = all[better], c
				better++
			}
		}
		if better >= n {
			all = all[:better]
		}
	}
	slices.SortFunc(all, func(a, b candidate) int { return cmp.Compare(b.value, a.value) })
	return all[:min(n, len(all))]
}
