// Package policy decides which copies to refresh. It has no database, clock or locks, so the
// server and the simulator run the same code.
package policy

import (
	"fmt"
	"math"
	"time"

	"shelftalker/config"
)

// Policy chooses the displayed books that a view refreshes.
type Policy interface {
	// Due says whether this display refreshes the book. roll returns a random number in [0, 1).
	Due(s State, shop *Shop, now time.Time, roll func() float64) bool
	// Explain says why and when the book will next be refreshed.
	Explain(s State, shop *Shop, now time.Time) Forecast
}

// Shop is what the policies know of the shop as a whole.
type Shop struct {
	Pool  Pool
	Purse Purse
}

// Forecast tells a bookseller about a book's next refresh.
type Forecast struct {
	Why string
	At  time.Time // from when a view may refresh the book; zero if that cannot be foreseen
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
		return probability(settings.Probability)
	}
}

// Expired says whether the copy is too old to be shown without a refresh.
func Expired(settings config.Cache, s State, now time.Time) bool {
	return settings.ExpireAfter != 0 && s.Age(now) > settings.ExpireAfter.Std()
}

func undated(now time.Time) Forecast {
	return Forecast{"There is no reliable record of its last check, so the next view refreshes it.", now}
}

// roughly words an estimated length of time without claiming more precision than it has.
func roughly(length time.Duration) string {
	unit := time.Minute
	switch {
	case length >= 2*config.Day:
		unit = config.Day
	case length >= 2*time.Hour:
		unit = time.Hour
	}
	return config.Duration(max(length.Round(unit), unit)).Words()
}

func often(perDay float64) string {
	if perDay >= 1.5 {
		return fmt.Sprintf("about %.0f times a day", perDay)
	}
	return "about once in " + roughly(fromDays(1/perDay))
}

func days(length time.Duration) float64 { return float64(length) / float64(config.Day) }

// fromDays stops at a century, well short of overflowing.
func fromDays(n float64) time.Duration {
	return time.Duration(math.Min(n, 36500) * float64(config.Day))
}
