// Package policy decides when a copy (the shop's stored record of a book's price and stock) is refreshed from the
// supplier. It uses no database, clock or lock, so the server and the simulator run the same code.
//
// Start at the Policy interface. Its four implementations are in probability.go, ttl.go, adaptive.go and budget.go.
// docs/policies.md explains the mathematics, with the same symbols as the comments here.
package policy

import (
	"math"
	"time"

	"shelftalker/config"
)

// Policy decides which of the books on a viewed page are refreshed.
type Policy interface {
	// Due reports whether to refresh a book that is being displayed. roll returns a random number in [0, 1). Due
	// runs for every book of every page view, so it must be fast and must not allocate.
	Due(s State, shop *Shop, now time.Time, roll func() float64) bool
	// Explain says why and when the book will next be refreshed.
	Explain(s State, shop *Shop, now time.Time) Forecast
}

// Shop is what the policies know of the shop as a whole.
type Shop struct {
	Pool  ShopStats  // statistics pooled from all books
	Purse CallBudget // the balance of calls; only the budget policy uses it
}

// New returns the policy that the settings name.
func New(settings config.Cache) Policy {
	switch settings.Policy {
	case config.ByTTL:
		return ttl(settings.TTL)
	case config.ByAdaptive:
		return newAdaptive(settings.Adaptive)
	case config.ByBudget:
		return budget(settings.Budget)
	default:
		return new(probability(settings.Probability))
	}
}

// Expired says whether the copy is too old to be shown without a refresh.
func Expired(settings config.Cache, s State, now time.Time) bool {
	return settings.ExpireAfter != 0 && s.Age(now) > settings.ExpireAfter.Std()
}

func days(length time.Duration) float64 { return float64(length) / float64(config.Day) }

// fromDays converts days to a Duration. It caps them at 100 years to avoid an overflow.
func fromDays(n float64) time.Duration {
	return time.Duration(math.Min(n, 36500) * float64(config.Day))
}
