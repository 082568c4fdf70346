package simulator

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"shelftalker/app/policy"
	"shelftalker/config"
	"shelftalker/internal/counts"
)

// setup holds the parameters of a replay.
type setup struct {
	settings config.Cache
	batch    int
	latency  time.Duration
	seed     uint64
	warmUp   time.Duration // the first part of the trace, which is left out of the result

	feedMisses  float64 // the share of changes that the feed leaves out
	nightlyPass bool    // the source's whole list is read each night; the result does not count those calls
	alwaysLearn bool    // estimate rates even if the settings do not use them

	stats policy.ShopStats // what the server knows of the shop from the start
}

// replay is the state of a simulated server. Like a real one, it knows of a change only once it has fetched the
// book, or the feed has reported it.
type replay struct {
	setup
	trace     *trace
	policy    policy.Policy
	shop      policy.Shop
	learner   learner
	books     []book
	pending   []startedFetch // in the order in which the replies arrive
	sweeper   sweeper
	fillers   fillers
	feed      feed
	random    *rand.Rand
	now       time.Time
	tally     tally
	callsEver int // unlike the tally, it includes the warm-up

	due, awaited []int // the books that the current view refreshes, and those that it waits for
}

type book struct {
	policy.State
	name     string
	history  []policy.Observation
	supplier offer     // as it is now
	copy     offer     // as the shop has it
	reply    offer     // as the fetch that is under way will bring it
	replyAt  time.Time // zero unless a fetch is under way

	inFeed     bool // it is among feed.changed
	onlySynced bool // it is in no post, so its age counts from the nightly pass
}

func (b *book) fetching() bool { return !b.replyAt.IsZero() }

// store makes an offer the shop's copy.
func (b *book) store(o offer, fetchedAt time.Time) {
	b.RefreshedAt = fetchedAt
	b.copy = o
	b.Counts = b.Counts.With(o.stock)
}

// start is when a replay begins. Any time but the zero one works, because the policies infer the supplier's hours from the data.
var start = time.Unix(0, 0).UTC()

// run replays a trace, starting with no copies and no statistics.
func run(t *trace, s setup) result {
	return play(t, s).tally.result(s, t.length()-s.warmUp)
}

// play returns the simulated server as it is at the end of a trace.
func play(t *trace, s setup) *replay {
	first := start.Add(t.events[0].at)
	r := &replay{
		setup: s, trace: t, policy: policy.New(s.settings), shop: policy.Shop{Pool: s.stats},
		learner: learner{off: t.known != nil, hasFeed: s.settings.PollChanges != 0 || s.nightlyPass},
		books:   make([]book, t.books), random: rand.New(rand.NewPCG(s.seed, 1)),
		feed: feed{nextPoll: first.Add(s.settings.PollChanges.Std()), nextPass: policy.NextPass(first, time.UTC)},
	}
	for id, known := range t.known {
		r.books[id].Habit = known.Habit
		r.books[id].Counts = known.Counts
	}
	for _, e := range t.events {
		r.advance(start.Add(e.at))
		if e.at < s.warmUp {
			r.tally = tally{}
		}
		switch e.kind {
		case publish:
			r.publish(t.lists[e.id])
		case view:
			r.view(t.lists[e.id])
		case change:
			r.books[e.id].supplier.version++
			r.addToFeed(int(e.id))
		case stock:
			r.books[e.id].supplier.stock = counts.Stock{Copies: int(e.copies), SoldOut: e.copies == 0}
			r.addToFeed(int(e.id))
		}
	}
	return r
}

func (r *replay) publish(post bookList) {
	for _, id := range post.books {
		if b := &r.books[id]; b.RefreshedAt.IsZero() {
			b.store(b.supplier, r.now)
			b.onlySynced = post.onlySynced
			if r.alwaysLearn || r.usesBudget() || r.fillsBatches() { // names turn on the fitting of hours, which is slow and which only these use
				b.name = strconv.Itoa(id)
			}
			r.shortlist(id)
			r.trackForSweep(id)
		}
	}
}

func (r *replay) view(post bookList) {
	roll := r.random.Float64
	if post.visitors > 1 { // draw the lowest of that many visitors' random numbers
		roll = func() float64 { return 1 - math.Pow(r.random.Float64(), 1/post.visitors) }
	}
	r.due, r.awaited = r.due[:0], r.awaited[:0]
	for _, id := range post.books {
		b := &r.books[id]
		expired := r.expired(b)
		if !expired && !r.policy.Due(b.State, &r.shop, r.now, roll) {
			continue
		}
		if !b.fetching() {
			r.due = append(r.due, id)
		}
		if expired || r.settings.Mode == config.Blocking {
			r.awaited = append(r.awaited, id)
		}
	}
	r.refresh(r.withBatchFillers(r.due, post))
	r.show(post)
}

func (r *replay) expired(b *book) bool {
	return r.settings.ExpireAfter != 0 && policy.Expired(r.settings, b.State, r.now)
}

// show counts the wrong displays of a view, both when the page loads and after its refreshes have finished.
func (r *replay) show(post bookList) {
	var wait time.Duration
	for _, id := range r.awaited {
		if b := &r.books[id]; b.fetching() {
			wait = max(wait, min(b.replyAt.Sub(r.now), r.settings.MaxWait.Std()))
		}
	}
	r.tally.view(post, wait)
	learns := r.learns()
	for _, id := range post.books {
		b := &r.books[id]
		before := b.copy.against(b.supplier)
		first, last := before, before
		if b.fetching() {
			last = b.reply.against(b.supplier)
			switch {
			case slices.Contains(r.awaited, id) && b.replyAt.Sub(r.now) <= wait:
				first = last
			case r.expired(b):
				first = noMistake
				r.tally.withheld += post.visitors
			}
		}
		r.tally.display(post.visitors, before, first, last)
		if learns {
			b.Views = b.Views.Add(post.visitors, r.now)
			r.shortlist(id)
		}
	}
}
