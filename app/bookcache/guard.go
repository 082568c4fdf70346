package bookcache

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"sync"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/schedule"
	"shelftalker/internal/backoff"
	"shelftalker/internal/breaker"
	"shelftalker/internal/ratelimit"
	"shelftalker/lang"
)

const (
	// probeEvery is how long the breaker stays open before it allows a probe: one call that tests the supplier.
	probeEvery = 10 * time.Second
	// maxPauseWait is the longest Retry-After that a call waits for. During a longer one, calls fail with errPaused.
	maxPauseWait = 10 * time.Second
)

var (
	errBreakerOpen = lang.Error("bookcache.breaker_open")
	errPaused      = lang.Error("bookcache.paused")

	// These two are reported only to the breaker, which counts them as neither a success nor a failure.
	errOneBook = errors.New("the supplier fails on this book alone")
	errNoCall  = errors.New("no call was made")
)

// guard decides when this server may call the supplier: by the supplier's rate limit, the pause that a Retry-After header
// asks for, and the circuit breaker.
type guard struct {
	limiter *ratelimit.Limiter
	breaker *breaker.Breaker

	mu          sync.Mutex
	failedAlone map[book.ISBN]bool // books that failed in a single-book call since the last successful call
}

func newGuard(limiter *ratelimit.Limiter, log *slog.Logger) *guard {
	logState := func(state string) { log.Info("the supplier's circuit breaker changed", "state", state) }
	return &guard{
		limiter:     limiter,
		breaker:     breaker.New(backoff.Doubling{First: probeEvery, Max: probeEvery}, time.Now, logState),
		failedAlone: map[book.ISBN]bool{},
	}
}

// healthy reports whether the breaker is closed and there is no pause. Only then do pages wait for the supplier.
func (g *guard) healthy() bool { return g.breaker.Closed() && g.breaker.PauseLeft() <= 0 }

// acceptsWork reports whether a queued book could be fetched now.
func (g *guard) acceptsWork() bool { return g.breaker.Ready() }

// acquire waits until a call is allowed. After it succeeds, the caller must call limiter.Prepay if it makes the call, and
// must always call report: with the call's error, or with errNoCall if it made none.
func (g *guard) acquire(ctx context.Context) (report func(error), err error) {
	for {
		if err := g.wait(ctx); err != nil {
			return nil, err
		}
		done, err := g.breaker.Allow()
		switch {
		case err == nil:
			return func(err error) {
				g.breaker.Pause(retryAfter(err))
				done(resultOf(err))
			}, nil
		case errors.Is(err, breaker.ErrOpen):
			return nil, errBreakerOpen
		case !schedule.Sleep(ctx, pollInterval, nil): // a probe is in progress, so wait for its result
			return nil, ctx.Err()
		}
	}
}

func resultOf(err error) breaker.Result {
	switch {
	case err == nil:
		return breaker.Succeeded
	case errors.Is(err, errNoCall), errors.Is(err, errOneBook), hasRetryAfter(err):
		return breaker.Ignored
	}
	return breaker.Failed
}

// wait returns once the supplier's pause and its rate limit allow a call.
func (g *guard) wait(ctx context.Context) error {
	for {
		pause := g.breaker.PauseLeft()
		if pause > maxPauseWait {
			return errPaused
		}
		if pause > 0 && !schedule.Sleep(ctx, pause, nil) {
			return ctx.Err()
		}
		if err := g.limiter.Ready(ctx); err != nil || g.breaker.PauseLeft() <= 0 {
			return err
		}
	}
}

// errorForBreaker returns the error to report for a call that fetched isbns. If the same book fails repeatedly in
// single-book calls, only its first failure counts. Otherwise one bad book could open the breaker for all.
func (g *guard) errorForBreaker(isbns []book.ISBN, err error) error {
	_, unreachable := errors.AsType[*net.OpError](err)
	closed := g.breaker.Closed()
	g.mu.Lock()
	defer g.mu.Unlock()
	switch {
	case err == nil:
		clear(g.failedAlone)
	case len(isbns) > 1, unreachable, !closed:
	case g.failedAlone[isbns[0]]:
		return errors.Join(err, errOneBook)
	default:
		g.failedAlone[isbns[0]] = true
	}
	return err
}

// retryAfter is how long to pause after err: at least a second if the supplier is busy, and otherwise 0.
func retryAfter(err error) time.Duration {
	if busy, ok := errors.AsType[*bookapi.BusyError](err); ok {
		return max(busy.RetryAfter, time.Second)
	}
	return 0
}

// hasRetryAfter reports whether the supplier said when to try again, which means that it is busy and not broken.
func hasRetryAfter(err error) bool {
	busy, ok := errors.AsType[*bookapi.BusyError](err)
	return ok && busy.RetryAfter > 0
}
