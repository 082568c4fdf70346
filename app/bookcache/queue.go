package bookcache

import (
	"errors"
	"maps"
	"slices"
	"sync"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/schedule"
)

const (
	maxFlights = 2000
	// gatherFor holds a batch open, so that visitors who come together share one call.
	gatherFor = 50 * time.Millisecond
	// recheckAfter is how often a book that another server is fetching is looked at.
	recheckAfter = 100 * time.Millisecond
)

var (
	errQueueFull  = errors.New("too many books are waiting for the supplier")
	errBackingOff = errors.New("the last fetch failed, and the next is not due yet")
)

// queue keeps this process to one flight a book. The lease in the database does the same between processes.
type queue struct {
	mu      sync.RWMutex
	flights map[book.ISBN]*flight
	waiting []*flight
	retryAt map[book.ISBN]time.Time // known back-offs, which spare the database a claim for every view
	added   schedule.Signal
}

func newQueue() *queue {
	return &queue{flights: map[book.ISBN]*flight{}, retryAt: map[book.ISBN]time.Time{}, added: schedule.NewSignal()}
}

// add starts or joins a flight for each request. One that is turned down gets a flight that has ended.
func (q *queue) add(requests []request, now time.Time) []*flight {
	q.mu.Lock()
	defer q.mu.Unlock()
	flights := make([]*flight, len(requests))
	for i, r := range requests {
		switch f := q.flights[r.ISBN]; {
		case f != nil:
			flights[i] = f.join(r)
		case r.cause.fromAView() && q.retryAt[r.ISBN].After(now):
			flights[i] = endedFlight(errBackingOff)
		case len(q.flights) >= maxFlights:
			flights[i] = endedFlight(errQueueFull)
		default:
			flights[i] = newFlight(r)
			q.enqueue(flights[i])
		}
	}
	return flights
}

func (f *flight) join(r request) *flight {
	switch {
	case r.Force && f.taken: // its answer may predate the request
		if f.next == nil {
			f.next = newFlight(r)
		}
		return f.next
	case r.Force, !f.taken && !f.Force && (f.cause == causeSweep || r.cause == causeExpired):
		f.request = r
	}
	return f
}

func (q *queue) enqueue(f *flight) {
	f.taken = false
	q.flights[f.ISBN] = f
	q.waiting = append(q.waiting, f)
	q.added.Fire()
}

// underWay returns the flights of those copies that have one.
func (q *queue) underWay(copies []book.Copy) map[book.ISBN]*flight {
	q.mu.RLock()
	defer q.mu.RUnlock()
	if len(q.flights) == 0 {
		return nil
	}
	flights := map[book.ISBN]*flight{}
	for i := range copies {
		if f := q.flights[copies[i].ISBN]; f != nil {
			flights[copies[i].ISBN] = f
		}
	}
	return flights
}

// untilReady says how soon a batch can leave; false if nothing waits.
func (q *queue) untilReady(size int) (time.Duration, bool) {
	q.mu.RLock()
	defer q.mu.RUnlock()
	wait := time.Hour
	for _, f := range q.waiting {
		leaves := f.readyAt
		if len(q.waiting) < size && !f.Force {
			leaves = leaves.Add(gatherFor)
		}
		wait = min(wait, time.Until(leaves))
	}
	return wait, len(q.waiting) > 0
}

// take returns up to size flights in order of arrival, the sweep's last.
func (q *queue) take(size int) []*flight {
	q.mu.Lock()
	defer q.mu.Unlock()
	var batch []*flight
	now := time.Now()
	for _, sweeping := range []bool{false, true} {
		for _, f := range q.waiting {
			if len(batch) < size && (f.cause == causeSweep) == sweeping && !f.readyAt.After(now) {
				f.taken = true
				batch = append(batch, f)
			}
		}
	}
	q.waiting = slices.DeleteFunc(q.waiting, func(f *flight) bool { return f.taken })
	return batch
}

// putBack has a flight tried again shortly.
func (q *queue) putBack(f *flight) {
	q.mu.Lock()
	defer q.mu.Unlock()
	f.readyAt = time.Now().Add(recheckAfter)
	q.enqueue(f)
}

// finish ends a flight that was taken. A retryAt that is not zero turns down views until then.
func (q *queue) finish(f *flight, err error, retryAt time.Time) {
	q.mu.Lock()
	defer q.mu.Unlock()
	delete(q.flights, f.ISBN)
	if delete(q.retryAt, f.ISBN); !retryAt.IsZero() {
		q.retryAt[f.ISBN] = retryAt
	}
	f.end(err)
	if f.next != nil {
		q.enqueue(f.next)
	}
}

func (q *queue) forgetBackOffs(before time.Time) {
	q.mu.Lock()
	defer q.mu.Unlock()
	maps.DeleteFunc(q.retryAt, func(_ book.ISBN, at time.Time) bool { return at.Before(before) })
}

func (q *queue) depth() int {
	q.mu.RLock()
	defer q.mu.RUnlock()
	return len(q.flights)
}
