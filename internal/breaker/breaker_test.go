package breaker

import (
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"shelftalker/internal/backoff"
)

func TestTheBreakerOpensForLongerAndLetsOneProbeThrough(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var states []string
		b := New(backoff.Doubling{First: time.Second, Max: time.Minute}, time.Now, func(state string) { states = append(states, state) })
		call := func(results ...Result) {
			t.Helper()
			for _, result := range results {
				done, err := b.Allow()
				if err != nil {
					t.Fatal(err)
				}
				done(result)
			}
		}
		staysOpen := func(length time.Duration) {
			t.Helper()
			if _, err := b.Allow(); !errors.Is(err, ErrOpen) || b.Ready() || time.Until(b.BlockedUntil()) != length {
				t.Fatalf("got %v, for %v; want it open for %v", err, time.Until(b.BlockedUntil()), length)
			}
			time.Sleep(length) // in the bubble's time
		}

		call(Failed, Failed, Succeeded, Failed, Ignored, Failed, Failed)
		staysOpen(time.Second)
		probe, err := b.Allow()
		if _, second := b.Allow(); err != nil || !errors.Is(second, ErrProbing) || b.Ready() {
			t.Fatalf("the probe got %v, and a call beside it %v", err, second)
		}
		probe(Failed)
		staysOpen(2 * time.Second)
		call(Ignored, Succeeded, Overloaded)
		staysOpen(time.Second)
		call(Succeeded)

		b.Pause(time.Hour)
		b.Pause(time.Minute)
		if !b.Closed() || b.Ready() || b.PauseLeft() != time.Hour {
			t.Errorf("a pause leaves it closed: %v, ready: %v, for %v", b.Closed(), b.Ready(), b.PauseLeft())
		}
		if got := strings.Join(states, " "); got != "open open closed open closed" {
			t.Errorf("the states were %s", got)
		}
	})
}
