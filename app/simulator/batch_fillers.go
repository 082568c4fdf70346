package simulator

import (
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

// fillers ranks books from the whole shop for the batch slots that are still free. The server ranks its shortlist for
// every call. That can be too slow for a replay, so here one ranking may serve several calls, which slightly
// overstates the wrong displays.
type fillers struct {
	policy.Shortlist[int]
	ranked []policy.Candidate[int] // best first
	at     time.Time
}

// rankedPerDay is roughly how many books a replay has time to rank for each day of its trace.
const rankedPerDay = 25_000

func (r *replay) fillsBatches() bool { return r.batch > 1 && r.settings.FillsBatches() }

// shortlist tells the ranking of a book's new state.
func (r *replay) shortlist(id int) {
	if r.fillsBatches() {
		r.fillers.Set(id, r.books[id].State, r.now)
	}
}

func (r *replay) fillSlots(slots int) {
	if len(r.fillers.ranked) < slots {
		r.rank()
	}
	for slots > 0 && len(r.fillers.ranked) > 0 {
		id := r.fillers.ranked[0].Key
		r.fillers.ranked = r.fillers.ranked[1:]
		if b := &r.books[id]; !b.fetching() && b.RefreshedAt.Before(r.fillers.at) {
			r.fetch(id)
			slots--
		}
	}
}

func (r *replay) rank() {
	callsPerDay := float64(r.settings.Budget.CallsPerDay)
	if !r.usesBudget() {
		callsPerDay = float64(r.callsEver) / max(1, days(r.now.Sub(start)))
	}
	keep := max(r.batch, int(float64(r.fillers.Len())*min(callsPerDay*float64(r.batch)/rankedPerDay, 1.0/3)))
	r.fillers.ranked = r.fillers.Top(keep, r.shop.Pool, r.now, func(c *policy.Candidate[int]) bool {
		return r.books[c.Key].fetching() || c.Views.Count == 0 && !r.settings.FillBatches
	})
	r.fillers.at = r.now
}
