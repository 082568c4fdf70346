package bookfill

import (
	"context"
	"errors"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/internal/backoff"
	"shelftalker/internal/breaker"
)

// sourcePause is how long a source that keeps failing is left alone. Nobody waits for details, so it may grow long.
var sourcePause = backoff.Doubling{First: 5 * time.Second, Max: 10 * time.Minute}

// breakerOf returns a source's circuit breaker.
func (f *Filler) breakerOf(source bookapi.Source) *breaker.Breaker {
	stored, known := f.breakers.Load(source.Name())
	if !known {
		stored, _ = f.breakers.LoadOrStore(source.Name(), breaker.New(sourcePause, f.Store.Now, nil))
	}
	return stored.(*breaker.Breaker)
}

// pausedUntil is when a source may next be called, or zero if it may now.
func (f *Filler) pausedUntil(source bookapi.Source) time.Time {
	return f.breakerOf(source).BlockedUntil()
}

// call asks a source that is not paused, and records how that went.
func (f *Filler) call(ctx context.Context, source bookapi.Source, isbns []book.ISBN) (bookapi.Answers, error) {
	sourceBreaker := f.breakerOf(source)
	done, refused := sourceBreaker.Allow()
	if refused != nil { // the job for covers and that for details have met, and the other's call is the one that counts
		done = func(breaker.Result) {}
	}
	answers, err := source.Fetch(ctx, isbns)
	busy, isBusy := errors.AsType[*bookapi.BusyError](err)
	switch {
	case ctx.Err() != nil:
		done(breaker.Ignored)
		return nil, ctx.Err()
	case err == nil:
		done(breaker.Succeeded)
		return answers, nil
	case isBusy:
		sourceBreaker.Pause(busy.RetryAfter)
		done(breaker.Overloaded)
	default:
		done(breaker.Failed)
	}
	f.Log.Warn("a source of details failed", "source", source.Name(), "error", err)
	return answers, err
}
