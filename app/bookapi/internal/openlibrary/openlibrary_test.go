package openlibrary

import (
	"testing"

	"golang.org/x/time/rate"

	"shelftalker/app/bookapi/internal/provider"
	"shelftalker/config"
)

func TestTheRateLimitDependsOnTheContact(t *testing.T) {
	for contact, want := range map[string]rate.Limit{"": 1, "jo@shop.example": 3} {
		settings := config.DefaultSupplier()
		settings.OpenLibrary.Contact = contact
		if got := New(settings, provider.Options{}).Source.(*source).client.Limiter.Limit(); got != want {
			t.Errorf("with the contact %q, the rate is %v", contact, got)
		}
	}
}
