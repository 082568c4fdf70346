package rig

import (
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// Clock stands still until it is set or advanced.
type Clock struct {
	micros  atomic.Int64
	tickers atomic.Pointer[sync.Map] // a pointer, so that a Clock stays comparable
}

// driven has as its keys the channels of the jobs that Eventually drives.
func (c *Clock) driven() *sync.Map {
	c.tickers.CompareAndSwap(nil, new(sync.Map))
	return c.tickers.Load()
}

// NewClock starts on a Monday morning in March.
func NewClock() *Clock {
	c := &Clock{}
	c.Set(time.Date(2026, time.March, 2, 9, 0, 0, 0, time.UTC))
	return c
}

// Now reads the clock.
func (c *Clock) Now() time.Time { return time.UnixMicro(c.micros.Load()).UTC() }

// Set moves the clock to t.
func (c *Clock) Set(t time.Time) { c.micros.Store(t.UnixMicro()) }

// Advance moves the clock on.
func (c *Clock) Advance(d time.Duration) { c.micros.Add(d.Microseconds()) }

// Ticker is a schedule.Ticker. A job that runs more than once a minute also gets a tick at each turn of Clock.Eventually.
func (c *Clock) Ticker(every time.Duration) (<-chan time.Time, func()) {
	ticks := make(chan time.Time, 1)
	if every < time.Minute {
		c.driven().Store(ticks, nil)
	}
	stopped := make(chan struct{})
	go func() {
		for byItself := time.Tick(every); ; {
			select {
			case <-byItself:
				c.tick(ticks)
			case <-stopped:
				return
			}
		}
	}()
	return ticks, func() {
		c.driven().Delete(ticks)
		close(stopped)
	}
}

func (c *Clock) tick(ticks chan time.Time) {
	select {
	case ticks <- c.Now():
	default: // the job is busy, and has a tick waiting
	}
}

// Eventually is the package's Eventually for the work of background jobs, which it drives instead of waiting for their intervals.
func (c *Clock) Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	Eventually(t, what, func() bool {
		if holds() {
			return true
		}
		for ticks := range c.driven().Range {
			c.tick(ticks.(chan time.Time))
		}
		return false
	})
}
