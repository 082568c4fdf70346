package openlibrary

import (
	"testing"
	"time"

	"shelftalker/app/bookapi/internal/provider"
	"shelftalker/config"
)

func TestTheRateLimitDependsOnTheContact(t *testing.T) {
	for contact, want := range map[string]time.Duration{"": time.Second, "jo@shop.example": time.Second / 3} {
		settings := config.DefaultSupplier()
		settings.OpenLibrary.Contact = contact
		if got := New(settings, provider.Options{}).Source.(*source).client.Limiter.Interval(); got != want {
			t.Errorf("with the contact %q, the interval is %v", contact, got)
		}
	}
}
