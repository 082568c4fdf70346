package bookcache

import (
	"maps"
	"slices"
	"sync"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/schedule"
	"shelftalker/lang"
)

const (
	maxTasks = 2000
	// batchDelay is how long a batch that is not full waits for more books, so that concurrent views share one call.
	batchDelay = 50 * time.Millisecond
	// pollInterval is the wait before checking again on a book that another server is fetching, or on the breaker.
	pollInterval = 100 * time.Millisecond
)

var (
	errQueueFull  = lang.Error("bookcache.queue_full")
	errBackingOff = lang.Error("bookcache.backing_off")
)

// queue holds the books to fetch, with at most one task per book in this process. Leases in the database give the
// same guarantee between processes.
type queue struct {
	mu      sync.RWMutex
	tasks   map[book.ISBN]*task     // waiting or being fetched
	waiting []*task                 // in order of arrival
	retryAt map[book.ISBN]time.Time // when each back-off ends, so that views of a failing book cause no query
	added   schedule.Signal
}

func newQueue() *queue {
	return &queue{tasks: map[book.ISBN]*task{}, retryAt: map[book.ISBN]time.Time{}, added: schedule.NewSignal()}
}

// add returns a task for each request: the book's existing one, or a new one. A rejected request gets a task that
// has already ended with the reason.
func (q *queue) add(requests []request, now time.Time) []*task {
	q.mu.Lock()
	defer q.mu.Unlock()
	tasks := make([]*task, len(requests))
	for i, r := range requests {
		switch t := q.tasks[r.ISBN]; {
		case t != nil:
			tasks[i] = t.join(r)
		case r.cause.fromView() && q.retryAt[r.ISBN].After(now):
			tasks[i] = endedTask(errBackingOff)
		case len(q.tasks) >= maxTasks:
			tasks[i] = endedTask(errQueueFull)
		default:
			tasks[i] = newTask(r)
			q.enqueue(tasks[i])
		}
	}
	return tasks
}

// join merges a request into the book's existing task, and returns the task to wait for. A more urgent request
// replaces the task's own.
func (t *task) join(r request) *task {
	switch {
	case r.Force && t.taken: // the running call began before the request, so fetch again after it
		if t.next == nil {
			t.next = newTask(r)
		}
		return t.next
	case r.Force, !t.taken && !t.Force && (t.cause == causeSweep || r.cause == causeExpired):
		t.request = r
	}
	return t
}

func (q *queue) enqueue(t *task) {
	t.taken = false
	q.tasks[t.ISBN] = t
	q.waiting = append(q.waiting, t)
	q.added.Fire()
}

// tasksFor returns the unfinished tasks of the given books.
func (q *queue) tasksFor(copies []book.Copy) map[book.ISBN]*task {
	q.mu.RLock()
	defer q.mu.RUnlock()
	if len(q.tasks) == 0 {
		return nil
	}
	tasks := map[book.ISBN]*task{}
	for i := range copies {
		if t := q.tasks[copies[i].ISBN]; t != nil {
			tasks[copies[i].ISBN] = t
		}
	}
	return tasks
}

// untilReady returns how long it is until a batch can be taken, or false if no task is waiting.
func (q *queue) untilReady(size int) (time.Duration, bool) {
	q.mu.RLock()
	defer q.mu.RUnlock()
	wait := time.Hour
	for _, t := range q.waiting {
		readyAt := t.readyAt
		if len(q.waiting) < size && !t.Force {
			readyAt = readyAt.Add(batchDelay)
		}
		wait = min(wait, time.Until(readyAt))
	}
	return wait, len(q.waiting) > 0
}

// take removes and returns up to size tasks that are ready, in order of arrival. The sweep's tasks come last.
func (q *queue) take(size int) []*task {
	q.mu.Lock()
	defer q.mu.Unlock()
	var batch []*task
	now := time.Now()
	for _, sweeping := range []bool{false, true} {
		for _, t := range q.waiting {
			if len(batch) < size && (t.cause == causeSweep) == sweeping && !t.readyAt.After(now) {
				t.taken = true
				batch = append(batch, t)
			}
		}
	}
	q.waiting = slices.DeleteFunc(q.waiting, func(t *task) bool { return t.taken })
	return batch
}

// requeue returns a taken task to the waiting list, to be tried again after pollInterval.
func (q *queue) requeue(t *task) {
	q.mu.Lock()
	defer q.mu.Unlock()
	t.readyAt = time.Now().Add(pollInterval)
	q.enqueue(t)
}

// finish ends a task that was taken. If retryAt is not zero, views cannot queue the book again until then.
func (q *queue) finish(t *task, err error, retryAt time.Time) {
	q.mu.Lock()
	defer q.mu.Unlock()
	delete(q.tasks, t.ISBN)
	delete(q.retryAt, t.ISBN)
	if !retryAt.IsZero() {
		q.retryAt[t.ISBN] = retryAt
	}
	t.end(err)
	if t.next != nil {
		q.enqueue(t.next)
	}
}

func (q *queue) pruneBackOffs(before time.Time) {
	q.mu.Lock()
	defer q.mu.Unlock()
	maps.DeleteFunc(q.retryAt, func(_ book.ISBN, at time.Time) bool { return at.Before(before) })
}

func (q *queue) clearBackOffs() {
	q.mu.Lock()
	defer q.mu.Unlock()
	clear(q.retryAt)
}

func (q *queue) depth() int {
	q.mu.RLock()
	defer q.mu.RUnlock()
	return len(q.tasks)
}
