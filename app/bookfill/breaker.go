package bookfill

import (
	"context"
	"errors"
	"sync"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
)

const (
	// failuresToPause is how many failures in a row pause a source. Fewer are treated as occasional errors.
	failuresToPause = 3
	// The pause doubles from firstPause to maxPause with each further failure.
	firstPause = 5 * time.Second
	maxPause   = 10 * time.Minute
)

// breaker is a circuit breaker: it pauses this server's calls to a source that is down or busy.
type breaker struct {
	mu       sync.Mutex
	bySource map[string]sourceState
}

type sourceState struct {
	failures    int // in a row
	pausedUntil time.Time
}

// pausedUntil is when a source may next be called, or zero if it may now.
func (h *breaker) pausedUntil(source bookapi.Source, now time.Time) time.Time {
	h.mu.Lock()
	defer h.mu.Unlock()
	if until := h.bySource[source.Name()].pausedUntil; until.After(now) {
		return until
	}
	return time.Time{}
}

func (h *breaker) record(source bookapi.Source, err error, now time.Time) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if err == nil {
		delete(h.bySource, source.Name())
		return
	}
	failures, pause := h.bySource[source.Name()].failures+1, time.Duration(0)
	if busy, ok := errors.AsType[*bookapi.BusyError](err); ok {
		failures, pause = max(failures, failuresToPause), busy.RetryAfter
	}
	if failures >= failuresToPause {
		pause = max(pause, min(firstPause<<min(failures-failuresToPause, 16), maxPause))
	}
	if h.bySource == nil {
		h.bySource = map[string]sourceState{}
	}
	h.bySource[source.Name()] = sourceState{failures, now.Add(pause)}
}

// call asks a source that is not paused, and records how that went.
func (f *Filler) call(ctx context.Context, source bookapi.Source, isbns []book.ISBN) (bookapi.Answers, error) {
	answers, err := source.Fetch(ctx, isbns)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	f.breaker.record(source, err, f.Store.Now())
	if err != nil {
		f.Log.Warn("a source of details failed", "source", source.Name(), "error", err)
	}
	return answers, err
}
