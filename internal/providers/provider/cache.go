package provider

import (
	"context"
	"time"
)

// Cache holds one value, such as an access token, until it expires. Concurrent callers share one load.
type Cache[T comparable] struct {
	lock    chan struct{} // a mutex, as a channel so that a caller can stop waiting when its context ends
	now     func() time.Time
	load    func(ctx context.Context, previous T) (value T, ttl time.Duration, err error)
	value   T
	expires time.Time
}

// NewCache returns an empty Cache. load gets the previous value, or zero, and returns a new one with its time to live.
func NewCache[T comparable](now func() time.Time, load func(ctx context.Context, previous T) (T, time.Duration, error)) *Cache[T] {
	return &Cache[T]{lock: make(chan struct{}, 1), now: now, load: load}
}

// Get returns the value, and loads it first if it has expired or equals rejected. Pass as rejected a value that the service
// has just refused, or else the zero value.
func (c *Cache[T]) Get(ctx context.Context, rejected T) (T, error) {
	var none T
	select {
	case c.lock <- struct{}{}:
		defer func() { <-c.lock }()
	case <-ctx.Done():
		return none, Interrupted(ctx)
	}
	if c.value == rejected || !c.now().Before(c.expires) {
		value, ttl, err := c.load(ctx, c.value)
		if err != nil {
			return none, err
		}
		c.value, c.expires = value, c.now().Add(ttl)
	}
	return c.value, nil
}
