// Package breaker stops a server's calls to a service that is down or busy.
//
// After three failures in a row the breaker opens, and calls are refused for a time. Then one call is let through as a probe. If that
// succeeds the breaker closes, and otherwise it opens again.
package breaker

import (
	"errors"
	"sync"
	"time"

	"github.com/sony/gobreaker/v2"

	"shelftalker/internal/backoff"
)

const failuresToOpen = 3

// The refusals of Allow.
var (
	ErrOpen    = errors.New("the circuit breaker is open")
	ErrProbing = errors.New("another call is testing the service")
)

// Result is how a call went.
type Result int

// The results.
const (
	Succeeded  Result = iota
	Failed            // counts towards opening the breaker
	Overloaded        // opens it at once
	Ignored           // no call was made, or its failure says nothing of the service
)

var (
	errFailed  = errors.New("failed")
	errIgnored = errors.New("ignored")
)

// Breaker is safe for concurrent use.
type Breaker struct {
	// The library counts the failures and lets one probe through. The time for which it stays open is kept here instead,
	// because the library's is fixed, and goes by the system's clock.
	inner   *gobreaker.TwoStepCircuitBreaker[struct{}]
	openFor backoff.Doubling
	now     func() time.Time

	mu          sync.Mutex
	openings    int // in a row
	overloaded  bool
	openUntil   time.Time
	pausedUntil time.Time
}

// New returns a closed Breaker. changed, if not nil, is told each time that it opens or closes.
func New(openFor backoff.Doubling, now func() time.Time, changed func(state string)) *Breaker {
	b := &Breaker{openFor: openFor, now: now}
	b.inner = gobreaker.NewTwoStepCircuitBreaker[struct{}](gobreaker.Settings{
		Timeout:     time.Nanosecond,
		IsExcluded:  func(err error) bool { return errors.Is(err, errIgnored) },
		ReadyToTrip: b.readyToOpen,
		OnStateChange: func(_ string, _, to gobreaker.State) {
			if to == gobreaker.StateHalfOpen {
				return
			}
			b.setOpen(to == gobreaker.StateOpen)
			if changed != nil {
				changed(to.String())
			}
		},
	})
	return b
}

func (b *Breaker) readyToOpen(counts gobreaker.Counts) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.overloaded || counts.ConsecutiveFailures >= failuresToOpen
}

func (b *Breaker) setOpen(open bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.overloaded = false
	if !open {
		b.openings = 0
		return
	}
	b.openings++
	b.openUntil = b.now().Add(b.openFor.After(b.openings))
}

// Allow asks to make a call. Unless it fails, the caller must call done, whether or not it then makes one. It ignores any Pause.
func (b *Breaker) Allow() (done func(Result), err error) {
	if b.isOpen() {
		return nil, ErrOpen
	}
	report, err := b.inner.Allow()
	if err != nil {
		return nil, ErrProbing
	}
	if b.isOpen() { // it opened just now, so it is too soon for this probe
		report(errIgnored)
		return nil, ErrOpen
	}
	return func(result Result) {
		b.mu.Lock()
		b.overloaded = result == Overloaded
		b.mu.Unlock()
		report(map[Result]error{Failed: errFailed, Overloaded: errFailed, Ignored: errIgnored}[result])
	}, nil
}

func (b *Breaker) isOpen() bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.openings > 0 && b.openUntil.After(b.now())
}

// Closed reports that the service is thought to work, though it may have asked for a pause.
func (b *Breaker) Closed() bool { return b.inner.State() == gobreaker.StateClosed }

// State is 0 while the breaker is closed, 2 while it is open, and 1 while it wants or is making a probe.
func (b *Breaker) State() gobreaker.State {
	if b.isOpen() {
		return gobreaker.StateOpen
	}
	return b.inner.State()
}

// Ready reports whether a call could be made now: there is no pause, and the breaker is closed or wants a probe.
func (b *Breaker) Ready() bool {
	if !b.BlockedUntil().IsZero() {
		return false
	}
	if b.Closed() {
		return true
	}
	counts := b.inner.Counts()
	probing := counts.Requests > counts.TotalExclusions
	return !probing
}

// Pause records that the service has asked not to be called for a time.
func (b *Breaker) Pause(length time.Duration) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if until := b.now().Add(length); until.After(b.pausedUntil) {
		b.pausedUntil = until
	}
}

// PauseLeft is the time left of a Pause; zero or less if there is none.
func (b *Breaker) PauseLeft() time.Duration {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.pausedUntil.Sub(b.now())
}

// BlockedUntil returns when the breaker stops being open and any pause ends, or zero if both have.
func (b *Breaker) BlockedUntil() time.Time {
	b.mu.Lock()
	defer b.mu.Unlock()
	until := b.pausedUntil
	if b.openings > 0 && b.openUntil.After(until) {
		until = b.openUntil
	}
	if !until.After(b.now()) {
		return time.Time{}
	}
	return until
}
