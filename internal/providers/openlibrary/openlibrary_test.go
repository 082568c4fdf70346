package openlibrary

import (
	"testing"
	"time"

	"shelftalker/internal/providers/provider"
	"shelftalker/internal/ratelimit"
)

func TestTheRateLimitDependsOnTheContact(t *testing.T) {
	for contact, want := range map[string]time.Duration{"": time.Second, "jo@shop.example": time.Second / 3} {
		limiter := ratelimit.New(5)
		newProvider(Settings{Contact: contact}, provider.Options{Limiter: limiter})
		if got := limiter.Interval(); got != want {
			t.Errorf("with the contact %q, the interval is %v", contact, got)
		}
	}
}
