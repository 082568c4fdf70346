package bookcache

import (
	"context"
	"time"

	"shelftalker/app/models"
)

// request asks for one book to be fetched, and says why.
type request struct {
	models.FetchRequest
	cause cause
}

// task is the refresh of one book, from being queued until its result is stored. All requests for the book share it.
type task struct {
	request           // guarded by the queue's lock until the task is taken
	readyAt time.Time // the earliest time at which the task may be taken
	taken   bool      // it has left the waiting list for a batch
	next    *task     // runs after this one, for a forced request that arrived after this one was taken

	done chan struct{}
	err  error // may be read once done is closed
}

func newTask(r request) *task {
	return &task{request: r, readyAt: time.Now(), done: make(chan struct{})}
}

func endedTask(err error) *task {
	t := newTask(request{})
	t.end(err)
	return t
}

func (t *task) end(err error) {
	t.err = err
	close(t.done)
}

func (t *task) ended() bool {
	select {
	case <-t.done:
		return true
	default:
		return false
	}
}

// wait returns the task's error, or ErrStillFetching if ctx ends first. The task continues either way.
func (t *task) wait(ctx context.Context) error {
	select {
	case <-t.done:
	case <-ctx.Done():
	}
	if !t.ended() {
		return ErrStillFetching
	}
	return t.err
}
