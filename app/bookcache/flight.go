package bookcache

import (
	"context"
	"time"

	"shelftalker/app/models"
)

// request asks for one book.
type request struct {
	models.Want
	cause cause
}

// flight is one book's way from the queue to the database. All who want the book share it.
type flight struct {
	request           // the queue's lock guards it until the flight is taken
	readyAt time.Time // not to be taken before
	taken   bool
	next    *flight // a forced request that came too late for this one

	done chan struct{}
	err  error // may be read once done is closed
}

func newFlight(r request) *flight {
	return &flight{request: r, readyAt: time.Now(), done: make(chan struct{})}
}

func endedFlight(err error) *flight {
	f := newFlight(request{})
	f.end(err)
	return f
}

func (f *flight) end(err error) {
	f.err = err
	close(f.done)
}

func (f *flight) ended() bool {
	select {
	case <-f.done:
		return true
	default:
		return false
	}
}

func (f *flight) wait(ctx context.Context) error {
	select {
	case <-f.done:
	case <-ctx.Done():
	}
	if !f.ended() {
		return ErrStillFetching
	}
	return f.err
}
