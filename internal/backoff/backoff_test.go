package backoff

import (
	"math"
	"testing"
	"time"
)

func TestTheWaitDoublesUpToItsLimit(t *testing.T) {
	for failures, want := range map[int]time.Duration{0: 2 * time.Second, 1: 2 * time.Second, 2: 4 * time.Second, 8: 256 * time.Second, 9: 5 * time.Minute, 40: 5 * time.Minute, 41: time.Hour} {
		if got := Usual(failures); got != want {
			t.Errorf("after %d failures: got %v, want %v", failures, got, want)
		}
	}
	if got := (Doubling{First: time.Hour, Max: 24 * time.Hour}).After(math.MaxInt); got != 24*time.Hour {
		t.Errorf("after endless failures: got %v", got)
	}
}
