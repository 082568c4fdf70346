// Package ratelimit keeps a server's requests to one source within the setting calls_per_second.
package ratelimit

import (
	"context"
	"sync/atomic"
	"time"

	"golang.org/x/time/rate"

	"shelftalker/app/schedule"
)

// Limiter spaces out requests. Each source has one, which all who call the source share.
type Limiter struct{ rate *rate.Limiter }

// Limited is a source that has its own Limiter, and calls Wait before each request.
type Limited interface{ Limiter() *Limiter }

// New returns a Limiter.
func New(perSecond float64) *Limiter { return &Limiter{rate.NewLimiter(rate.Limit(perSecond), 1)} }

// Lower reduces the rate to what the source itself allows, if that is less.
func (l *Limiter) Lower(perSecond float64) {
	l.rate.SetLimit(min(l.rate.Limit(), rate.Limit(perSecond)))
}

// Interval is the time between two requests.
func (l *Limiter) Interval() time.Duration {
	return time.Duration(float64(time.Second) / float64(l.rate.Limit()))
}

// Wait returns when a request may be sent, and counts it. It fails at once if that would be after ctx's deadline.
func (l *Limiter) Wait(ctx context.Context) error {
	if unspent, ok := ctx.Value(l).(*atomic.Bool); ok && unspent.Swap(false) {
		return nil
	}
	return l.rate.Wait(ctx)
}

// Ready returns when a request could be sent, and counts none. It is for a caller who decides only then what to ask for, or
// whether to ask at all.
func (l *Limiter) Ready(ctx context.Context) error {
	for {
		wait := time.Duration((1 - l.rate.Tokens()) * float64(l.Interval()))
		if wait <= 0 {
			return nil
		}
		if !schedule.Sleep(ctx, wait, nil) {
			return ctx.Err()
		}
	}
}

// Count counts a request without waiting, such as one that another server has just sent.
func (l *Limiter) Count() { l.rate.Reserve() }

// Prepay follows Ready. It counts a request now, and returns the context to send it with, in which the first Wait is free.
func (l *Limiter) Prepay(ctx context.Context) context.Context {
	l.Count()
	unspent := &atomic.Bool{}
	unspent.Store(true)
	return context.WithValue(ctx, l, unspent)
}
