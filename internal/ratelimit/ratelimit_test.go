package ratelimit

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestARequestIsCountedOnceWhoeverWaitsForIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		limiter, began := New(2), time.Now()
		passed := func(what string, err error, want time.Duration) {
			t.Helper()
			if got := time.Since(began); err != nil || got != want {
				t.Errorf("%s after %v, want %v: %v", what, got, want, err)
			}
		}
		passed("the first is ready", limiter.Ready(t.Context()), 0)
		passed("and still is, since nothing was counted", limiter.Ready(t.Context()), 0)
		call := limiter.Prepay(t.Context())
		passed("the call's first request goes", limiter.Wait(call), 0)
		passed("its second", limiter.Wait(call), 500*time.Millisecond)
		limiter.Count()
		passed("the next call, after another server's", limiter.Ready(t.Context()), 1500*time.Millisecond)
		limiter.Lower(5)
		if got := limiter.Interval(); got != 500*time.Millisecond {
			t.Errorf("Lower has raised the rate, to one in %v", got)
		}
	})
}
