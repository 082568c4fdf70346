package bookapi

import (
	"context"
	"time"
)

// renewable is a value that is asked for once, however many callers want it, and kept until it expires.
type renewable struct {
	lock    chan struct{} // a mutex whose waiters can give up
	now     func() time.Time
	renew   func(context.Context) (value string, life time.Duration, err error)
	value   string
	expires time.Time
}

func newRenewable(now func() time.Time, renew func(context.Context) (string, time.Duration, error)) *renewable {
	return &renewable{lock: make(chan struct{}, 1), now: now, renew: renew}
}

// get renews the value if it has expired, or if it is still the one that the caller saw refused.
func (r *renewable) get(ctx context.Context, refused string) (string, error) {
	select {
	case r.lock <- struct{}{}:
		defer func() { <-r.lock }()
	case <-ctx.Done():
		return "", ctx.Err()
	}
	if r.value == refused || !r.now().Before(r.expires) {
		value, life, err := r.renew(ctx)
		if err != nil {
			return "", err
		}
		r.value, r.expires = value, r.now().Add(life)
	}
	return r.value, nil
}
