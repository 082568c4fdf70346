package bookapi

import (
	"context"
	"time"
)

// renewable is a value that is asked for once, however many callers want it, and kept until it expires.
type renewable[T comparable] struct {
	lock    chan struct{} // a mutex whose waiters can give up
	now     func() time.Time
	renew   func(context.Context) (value T, life time.Duration, err error)
	value   T
	expires time.Time
}

func newRenewable[T comparable](now func() time.Time, renew func(context.Context) (T, time.Duration, error)) *renewable[T] {
	return &renewable[T]{lock: make(chan struct{}, 1), now: now, renew: renew}
}

// get renews the value if it has expired, or if it is still the one that the caller saw refused.
func (r *renewable[T]) get(ctx context.Context, refused T) (T, error) {
	var none T
	select {
	case r.lock <- struct{}{}:
		defer func() { <-r.lock }()
	case <-ctx.Done():
		return none, ctx.Err()
	}
	if r.value == refused || !r.now().Before(r.expires) {
		value, life, err := r.renew(ctx)
		if err != nil {
			return none, err
		}
		r.value, r.expires = value, r.now().Add(life)
	}
	return r.value, nil
}
