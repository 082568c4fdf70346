package bookcache

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"sync"
	"time"

	"github.com/sony/gobreaker/v2"
	"golang.org/x/time/rate"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/schedule"
	"shelftalker/lang"
)

const (
	// failuresToOpen is how many calls must fail in a row to open the circuit breaker.
	failuresToOpen = 3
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

// limiter limits this server's calls to the supplier. It combines a rate limit, the pause that a Retry-After header
// asks for, and a circuit breaker.
type limiter struct {
	rate    *rate.Limiter
	breaker *gobreaker.TwoStepCircuitBreaker[struct{}]

	mu          sync.Mutex
	pausedUntil time.Time
	failedAlone map[book.ISBN]bool // books that failed in a single-book call since the last successful call
}

func newLimiter(callsPerSecond float64, log *slog.Logger) *limiter {
	return &limiter{
		failedAlone: map[book.ISBN]bool{},
		rate:        rate.NewLimiter(rate.Limit(callsPerSecond), 1),
		breaker: gobreaker.NewTwoStepCircuitBreaker[struct{}](gobreaker.Settings{
			Timeout:     probeEvery,
			ReadyToTrip: func(counts gobreaker.Counts) bool { return counts.ConsecutiveFailures >= failuresToOpen },
			IsExcluded: func(err error) bool {
				return errors.Is(err, errNoCall) || errors.Is(err, errOneBook) || hasRetryAfter(err)
			},
			OnStateChange: func(_ string, _, to gobreaker.State) {
				log.Info("the supplier's circuit breaker changed", "state", to.String())
			},
		}),
	}
}

// pauseLeft is the time left of the supplier's Retry-After; zero or less if there is none.
func (l *limiter) pauseLeft() time.Duration {
	l.mu.Lock()
	defer l.mu.Unlock()
	return time.Until(l.pausedUntil)
}

// healthy reports whether the breaker is closed and there is no pause. Only then do pages wait for the supplier.
func (l *limiter) healthy() bool {
	return l.breaker.State() == gobreaker.StateClosed && l.pauseLeft() <= 0
}

// acceptsWork reports whether a queued book could be fetched now: there is no pause, and the breaker is either
// closed or ready for a probe.
func (l *limiter) acceptsWork() bool {
	state := l.breaker.State()
	if state == gobreaker.StateHalfOpen {
		counts := l.breaker.Counts()
		return counts.Requests == counts.TotalExclusions && l.pauseLeft() <= 0
	}
	return state == gobreaker.StateClosed && l.pauseLeft() <= 0
}

// acquire waits until a call is allowed. After it succeeds, the caller must call takeToken if it makes the call, and
// must always call report: with the call's error, or with errNoCall if it made none.
func (l *limiter) acquire(ctx context.Context) (report func(error), err error) {
	for {
		if err := l.wait(ctx); err != nil {
			return nil, err
		}
		done, err := l.breaker.Allow()
		if err == nil {
			return func(err error) { l.pauseFor(retryAfter(err)); done(err) }, nil
		} else if errors.Is(err, gobreaker.ErrOpenState) {
			return nil, errBreakerOpen
		}
		if !schedule.Sleep(ctx, pollInterval, nil) { // a probe is in progress, so wait for its result
			return nil, ctx.Err()
		}
	}
}

// wait returns once the rate limit and the supplier's pause allow a call.
func (l *limiter) wait(ctx context.Context) error {
	for {
		pause := l.pauseLeft()
		if pause > maxPauseWait {
			return errPaused
		}
		wait := max(pause, time.Duration((1-l.rate.Tokens())/float64(l.rate.Limit())*float64(time.Second)))
		if wait <= 0 {
			return nil
		}
		if !schedule.Sleep(ctx, wait, nil) {
			return ctx.Err()
		}
	}
}

// errorForBreaker returns the error to report for a call that fetched isbns. If the same book fails repeatedly in
// single-book calls, only its first failure counts. Otherwise one bad book could open the breaker for all.
func (l *limiter) errorForBreaker(isbns []book.ISBN, err error) error {
	_, unreachable := errors.AsType[*net.OpError](err)
	closed := l.breaker.State() == gobreaker.StateClosed
	l.mu.Lock()
	defer l.mu.Unlock()
	switch {
	case err == nil:
		clear(l.failedAlone)
	case len(isbns) > 1, unreachable, !closed:
	case l.failedAlone[isbns[0]]:
		return errors.Join(err, errOneBook)
	default:
		l.failedAlone[isbns[0]] = true
	}
	return err
}

func (l *limiter) pauseFor(length time.Duration) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if until := time.Now().Add(length); until.After(l.pausedUntil) {
		l.pausedUntil = until
	}
}

// takeToken counts a call against the rate limit. It is separate from acquire because a batch often turns out to
// need no call.
func (l *limiter) takeToken() { l.rate.Reserve() }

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
