package simulator

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"shelftalker/app/policy"
	"shelftalker/config"
)

// setup is everything about a replay but its trace.
type setup struct {
	settings config.Cache
	batch    int
	latency  time.Duration
	seed     uint64
	warmUp   time.Duration // replayed but not counted
}

// replay plays the server's part. Its decisions rest only on what fetches have brought back.
type replay struct {
	setup
	trace   *trace
	policy  policy.Policy
	shop    policy.Shop
	learner learner
	books   []book
	flights []flight // in order of landing
	sweeper sweeper
	spares  spares
	random  *rand.Rand
	now     time.Time
	tally   tally

	due, awaited []int // of the present view
}

type book struct {
	policy.State
	name    string
	history []policy.Observation
	// The supplier's changes so far, how many of them the copy has seen, and how many it will
	// have seen once the fetch under way lands.
	version, held, coming int
	lands                 time.Time // zero unless a fetch is under way
}

func (b *book) fetching() bool { return !b.lands.IsZero() }

// run replays the trace from an empty shop.
func run(t *trace, s setup) result {
	r := &replay{
		setup: s, trace: t, policy: policy.New(s.settings),
		books: make([]book, t.books), random: rand.New(rand.NewPCG(s.seed, 1)),
	}
	// Any date but the zero time would do: the policies learn the shop's hours for themselves.
	start := time.Unix(0, 0).UTC()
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
			r.books[e.id].version++
		}
	}
	return r.tally.result(s, t.length()-s.warmUp)
}

func (r *replay) publish(post list) {
	for _, id := range post.books {
		if b := &r.books[id]; b.RefreshedAt.IsZero() {
			b.RefreshedAt, b.held = r.now, b.version
			if r.budgeted() { // names let the pool learn hours, which is slow and of no use to the others
				b.name = strconv.Itoa(id)
			}
			r.watch(id)
		}
	}
}

func (r *replay) view(post list) {
	roll := r.random.Float64
	if post.crowd > 1 { // the lowest of the crowd's rolls
		roll = func() float64 { return 1 - math.Pow(r.random.Float64(), 1/post.crowd) }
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
	r.refresh(r.withRiders(r.due, post))
	r.show(post)
}

func (r *replay) expired(b *book) bool {
	return r.settings.ExpireAfter != 0 && policy.Expired(r.settings, b.State, r.now)
}

// show counts what the visitor sees, first as the page arrives and then once its refreshes land.
func (r *replay) show(post list) {
	var wait time.Duration
	for _, id := range r.awaited {
		if b := &r.books[id]; b.fetching() {
			wait = max(wait, min(b.lands.Sub(r.now), r.settings.MaxWait.Std()))
		}
	}
	r.tally.view(post, wait)
	budgeted := r.budgeted()
	for _, id := range post.books {
		b := &r.books[id]
		before := b.held != b.version
		first, last := before, before
		if b.fetching() {
			last = b.coming != b.version
			switch {
			case slices.Contains(r.awaited, id) && b.lands.Sub(r.now) <= wait:
				first = last
			case r.expired(b):
				first = false
				r.tally.withheld += post.crowd
			}
		}
		r.tally.display(post.crowd, before, first, last)
		if budgeted { // no other policy reads the count
			b.Views = b.Views.Add(post.crowd, r.now)
		}
	}
}
