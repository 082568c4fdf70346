package simulator

import (
	"slices"
	"time"

	"shelftalker/app/policy"
	"shelftalker/config"
)

// flight is one book's fetch, under way.
type flight struct {
	book  int
	began time.Time
}

func (r *replay) budgeted() bool { return r.settings.Policy == config.ByBudget }

// advance does what the server does between events.
func (r *replay) advance(to time.Time) {
	for at, ok := r.nextSweep(); ok && !at.After(to); at, ok = r.nextSweep() {
		r.settle(at)
		r.sweep()
	}
	r.settle(to)
}

// settle moves the clock, and stores the replies that have arrived by then.
func (r *replay) settle(now time.Time) {
	r.now = now
	landed := 0
	for _, f := range r.flights {
		b := &r.books[f.book]
		if b.lands.After(now) {
			break
		}
		if r.budgeted() || r.settings.Policy == config.ByAdaptive {
			r.learner.observe(b, policy.Observation{Book: b.name, At: f.began, Gap: f.began.Sub(b.RefreshedAt), Changed: b.coming != b.held})
		}
		b.RefreshedAt, b.held, b.lands = f.began, b.coming, time.Time{}
		landed++
	}
	r.flights = slices.Delete(r.flights, 0, landed)
	r.learner.refit(&r.shop.Pool, now)
	if r.budgeted() {
		r.shop.Purse = r.shop.Purse.Advance(now, r.settings.Budget.CallsPerDay)
	}
}

// refresh gathers a view's due books into calls.
func (r *replay) refresh(due []int) {
	for books := range slices.Chunk(due, r.batch) {
		expired := slices.ContainsFunc(books, func(id int) bool { return r.expired(&r.books[id]) })
		if r.pay(expired) {
			r.call(books)
		}
	}
}

// pay says whether a call goes ahead. Only the budget policy ever refuses one.
func (r *replay) pay(regardless bool) bool {
	paid := true
	switch {
	case !r.budgeted():
	case regardless:
		r.shop.Purse = r.shop.Purse.Charge()
	default:
		r.shop.Purse, paid = r.shop.Purse.Spend()
	}
	return paid
}

func (r *replay) call(books []int) {
	r.tally.calls++
	for _, id := range books {
		r.fetch(id)
	}
	if r.budgeted() {
		r.fillSeats(r.batch - len(books))
	}
}

// fetch takes the supplier to answer with what was true as the call began.
func (r *replay) fetch(id int) {
	b := &r.books[id]
	b.coming, b.lands = b.version, r.now.Add(r.latency)
	r.flights = append(r.flights, flight{id, r.now})
	r.tally.fetches++
	r.watch(id)
}
