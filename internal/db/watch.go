package db

import (
	"context"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"shelftalker/app/schedule"
)

// maxRest bounds the wait for work that no topic announces, such as a price that has simply grown old.
const maxRest = time.Minute

// Work is a job that can say when it next has something to do. next is zero if it knows of nothing, and in the past
// if it should be tried again at the next tick.
type Work func(context.Context) (next time.Time, err error)

// Watch lets a job rest, without any query, until one of its topics is announced or its next work is due.
type Watch struct {
	db     *DB
	topics []Topic
	woken  atomic.Bool
	signal schedule.Signal
}

// Watch returns a Watch for one job. TopicEverything wakes it too.
func (d *DB) Watch(topics ...Topic) *Watch {
	w := &Watch{db: d, topics: append(topics, TopicEverything), signal: schedule.NewSignal()}
	d.OnChange(func(changed []Topic) {
		if slices.ContainsFunc(changed, w.concerns) {
			w.Wake()
		}
	})
	return w
}

func (w *Watch) concerns(changed Topic) bool {
	return slices.ContainsFunc(w.topics, func(watched Topic) bool {
		isPrefix := strings.HasSuffix(string(watched), ":")
		return changed == watched || isPrefix && strings.HasPrefix(string(changed), string(watched))
	})
}

// Wake ends the job's rest, for a reason that is not in the database, such as a change of settings.
func (w *Watch) Wake() {
	w.woken.Store(true)
	w.signal.Fire()
}

// Job returns a job that does its work at the start, as soon as it is woken, and when the work is due. At each tick it only
// reads the clock, which it must do since the clock may be set. After a failure it tries again at each tick.
func (w *Watch) Job(name string, tick time.Duration, work Work) schedule.Job {
	var restFrom, restUntil time.Time
	return schedule.Job{Name: name, Every: tick, Wake: w.signal, Do: func(ctx context.Context) error {
		now := w.db.Now()
		woken := w.woken.Swap(false)
		if !woken && !now.Before(restFrom) && now.Before(restUntil) {
			return nil
		}
		next, err := work(ctx)
		restFrom = now
		restUntil = Earliest(next, now.Add(maxRest))
		if err != nil {
			restUntil = now
		}
		return err
	}}
}

// LazyJob is Job for topics that may come many times a second. It leaves the work until the next tick.
func (w *Watch) LazyJob(name string, tick time.Duration, work Work) schedule.Job {
	job := w.Job(name, tick, work)
	job.Wake = nil
	return job
}

// Earliest returns the first of the times that are not zero, or zero if there is none.
func Earliest(times ...time.Time) (first time.Time) {
	for _, at := range times {
		if !at.IsZero() && (first.IsZero() || at.Before(first)) {
			first = at
		}
	}
	return first
}
