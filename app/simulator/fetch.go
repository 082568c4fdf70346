package simulator

import (
	"slices"
	"time"

	"shelftalker/config"
)

// startedFetch records when a fetch of a book began.
type startedFetch struct {
	book  int
	began time.Time
}

func (r *replay) usesBudget() bool { return r.settings.Policy == config.ByBudget }

// learns reports whether the replay estimates rates. That is slow, so it is done only if something reads them.
func (r *replay) learns() bool {
	return r.alwaysLearn || r.usesBudget() || r.settings.Policy == config.ByAdaptive || r.fillsBatches()
}

// advance moves the clock to the next event, and does the background work that is due on the way.
func (r *replay) advance(to time.Time) {
	r.readSource(to)
	r.sweepUntil(to)
}

// sweepUntil moves the clock, and runs the sweeps that are due on the way.
func (r *replay) sweepUntil(to time.Time) {
	for at, ok := r.nextSweep(); ok && !at.After(to); at, ok = r.nextSweep() {
		r.setClock(at)
		r.sweep()
	}
	r.setClock(to)
}

// setClock moves the clock, stores the replies that have arrived by then, and updates the statistics and the budget.
func (r *replay) setClock(now time.Time) {
	r.now = now
	arrived := 0
	for _, f := range r.pending {
		b := &r.books[f.book]
		if b.replyAt.After(now) {
			break
		}
		b.replyAt = time.Time{}
		arrived++
		if b.RefreshedAt.After(f.began) { // the feed has brought something newer
			continue
		}
		if r.learns() {
			r.learner.observeFetch(b, b.reply, f.began)
		}
		b.store(b.reply, f.began)
		r.shortlist(f.book)
	}
	r.pending = slices.Delete(r.pending, 0, arrived)
	r.learner.refit(&r.shop.Pool, now)
	if r.usesBudget() {
		r.shop.Purse = r.shop.Purse.Advance(now, r.settings.Budget.CallsPerDay)
	}
}

// refresh fetches a view's due books in batches, as far as the budget allows.
func (r *replay) refresh(due []int) {
	for books := range slices.Chunk(due, r.batch) {
		expired := slices.ContainsFunc(books, func(id int) bool { return r.expired(&r.books[id]) })
		if r.pay(expired) {
			r.call(books)
		}
	}
}

// pay charges one call to the budget, and reports whether it may be made. Only the budget policy refuses calls, and
// never a mandatory one.
func (r *replay) pay(mandatory bool) bool {
	paid := true
	switch {
	case !r.usesBudget():
	case mandatory:
		r.shop.Purse = r.shop.Purse.Charge()
	default:
		r.shop.Purse, paid = r.shop.Purse.Spend()
	}
	return paid
}

func (r *replay) call(books []int) {
	r.tally.calls++
	r.callsEver++
	for _, id := range books {
		r.fetch(id)
	}
	if r.fillsBatches() {
		r.fillSlots(r.batch - len(books))
	}
}

// fetch starts fetching a book. The reply arrives after the latency, with the data as it was when the call began.
func (r *replay) fetch(id int) {
	b := &r.books[id]
	b.reply = b.supplier
	b.replyAt = r.now.Add(r.latency)
	r.pending = append(r.pending, startedFetch{id, r.now})
	r.tally.fetches++
	r.trackForSweep(id)
}
