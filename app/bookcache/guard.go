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
)

const (
	failuresToOpen = 3
	probeEvery     = 10 * time.Second
	// A pause up to shortPause is sat out; a longer one turns requests down.
	shortPause = 10 * time.Second
)

var (
	errBreakerOpen = errors.New("the supplier keeps failing, so it is being left alone for a moment")
	errPaused      = errors.New("the supplier has asked to be left alone for a while")
	errOneBook     = errors.New("the supplier fails on this book alone")
	errNoCall      = errors.New("no call was made")
)

// guard protects the supplier from this server: it keeps the rate, honours Retry-After, and breaks the circuit.
type guard struct {
	limiter *rate.Limiter
	breaker *gobreaker.TwoStepCircuitBreaker[struct{}]

	mu          sync.Mutex
	pausedUntil time.Time
	failedAlone map[book.ISBN]bool // books whose own call has failed since the last good call
}

func newGuard(callsPerSecond float64, log *slog.Logger) *guard {
	return &guard{
		failedAlone: map[book.ISBN]bool{},
		limiter:     rate.NewLimiter(rate.Limit(callsPerSecond), 1),
		breaker: gobreaker.NewTwoStepCircuitBreaker[struct{}](gobreaker.Settings{
			Timeout:     probeEvery,
			ReadyToTrip: func(counts gobreaker.Counts) bool { return counts.ConsecutiveFailures >= failuresToOpen },
			IsExcluded:  func(err error) bool { return errors.Is(err, errNoCall) || errors.Is(err, errOneBook) || saysWhen(err) },
			OnStateChange: func(_ string, _, to gobreaker.State) {
				log.Info("the supplier's circuit breaker changed", "state", to.String())
			},
		}),
	}
}

func (g *guard) pause() time.Duration {
	g.mu.Lock()
	defer g.mu.Unlock()
	return time.Until(g.pausedUntil)
}

// healthy reports whether a page may wait for the supplier.
func (g *guard) healthy() bool { return g.breaker.State() == gobreaker.StateClosed && g.pause() <= 0 }

// admits reports whether it is worth queueing work: all is well, or a probe is due.
func (g *guard) admits() bool {
	state := g.breaker.State()
	if state == gobreaker.StateHalfOpen {
		counts := g.breaker.Counts()
		return counts.Requests == counts.TotalExclusions && g.pause() <= 0
	}
	return state == gobreaker.StateClosed && g.pause() <= 0
}

// enter waits until a call may be made. The caller spends if it makes one, and always reports.
func (g *guard) enter(ctx context.Context) (report func(error), err error) {
	for {
		pause := g.pause()
		if pause > shortPause {
			return nil, errPaused
		}
		wait := max(pause, time.Duration((1-g.limiter.Tokens())/float64(g.limiter.Limit())*float64(time.Second)))
		if wait <= 0 {
			done, err := g.breaker.Allow()
			if err == nil {
				return func(err error) { g.pauseFor(retryAfter(err)); done(err) }, nil
			} else if errors.Is(err, gobreaker.ErrOpenState) {
				return nil, errBreakerOpen
			}
			wait = recheckAfter // a probe is out, and its answer decides
		}
		if !sleep(ctx, wait, nil) {
			return nil, ctx.Err()
		}
	}
}

// blame returns the error to report for a call about isbns. A book that fails again and again in calls
// of its own counts against the supplier only once, so that it cannot open the breaker for all the others.
func (g *guard) blame(isbns []book.ISBN, err error) error {
	_, unreachable := errors.AsType[*net.OpError](err)
	closed := g.breaker.State() == gobreaker.StateClosed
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

func (g *guard) pauseFor(length time.Duration) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if until := time.Now().Add(length); until.After(g.pausedUntil) {
		g.pausedUntil = until
	}
}

// spend is apart from enter because many a claim finds nothing left to fetch.
func (g *guard) spend() { g.limiter.Reserve() }

func retryAfter(err error) time.Duration {
	if busy, ok := errors.AsType[*bookapi.BusyError](err); ok {
		return max(busy.RetryAfter, time.Second)
	}
	return 0
}

// saysWhen reports that the supplier named a time to come back, and so is busy but not broken.
func saysWhen(err error) bool {
	busy, ok := errors.AsType[*bookapi.BusyError](err)
	return ok && busy.RetryAfter > 0
}

// sleep ends early when wake fires, and reports whether ctx is still alive.
func sleep(ctx context.Context, length time.Duration, wake <-chan struct{}) bool {
	timer := time.NewTimer(length)
	defer timer.Stop()
	select {
	case <-timer.C:
	case <-wake:
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}
