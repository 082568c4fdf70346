package policy

import (
	"math"
	"time"

	"shelftalker/config"
	"shelftalker/lang"
)

// adaptive gives each copy a lifetime that is inversely proportional to how often its book changes. It is based on
// Davide Wiest's Embyte algorithm; docs/policies.md lists the differences.
type adaptive struct {
	config.Adaptive
	changesPerLifetime float64 // λt; see changesPerLifetime
}

func newAdaptive(settings config.Adaptive) *adaptive {
	return &adaptive{settings, changesPerLifetime(settings.CostRatio)}
}

// changesPerLifetime returns x = λt, where λ is a book's changes per day and t is its copy's lifetime in days.
//
// Over its lifetime, a copy is expected to be right for (1 − e^(−x))/λ days and outdated for the rest. Setting the
// outdated time to c times the right time, where c is costRatio, gives
//
//	x = k·(1 − e^(−x)), with k = 1 + c
//
// The positive root is k + W₀(−k·e^(−k)), where W₀ is the principal branch of Lambert's W function. Newton's method
// finds it directly: starting from k, it converges even when c is close to 0.
func changesPerLifetime(costRatio float64) float64 {
	k := 1 + costRatio
	x := k
	for range 40 {
		x -= (x + k*math.Expm1(-x)) / (1 - k*math.Exp(-x))
	}
	return x
}

func (a *adaptive) Due(s State, shop *Shop, now time.Time, _ func() float64) bool {
	return s.Age(now) >= a.lifetime(a.rate(s, shop))
}

func (a *adaptive) hasEnoughHistory(s State) bool { return s.Habit.Observations >= a.MinObservations }

// rate returns λ in changes per day: the book's own if it has enough history, and otherwise the shop's.
func (a *adaptive) rate(s State, shop *Shop) float64 {
	if a.hasEnoughHistory(s) {
		return s.ChangesPerDay(shop.Pool)
	}
	return shop.Pool.rate()
}

func (a *adaptive) lifetime(changesPerDay float64) time.Duration {
	return min(max(fromDays(a.changesPerLifetime/changesPerDay), a.MinAge.Std()), a.MaxAge.Std())
}

func (a *adaptive) Explain(s State, shop *Shop, now time.Time) Forecast {
	if s.Age(now) == unknownAge {
		return forecastForUnknownAge(now)
	}
	rate := a.rate(s, shop)
	lifetime := a.lifetime(rate)
	reason := lang.M("forecast.adaptive", "Changes", frequency(rate), "Lifetime", roughly(lifetime))
	if !a.hasEnoughHistory(s) {
		reason = lang.M("forecast.adaptive_learning", "Checks", s.Habit.Observations, "Needed", a.MinObservations,
			"Changes", frequency(rate), "Lifetime", roughly(lifetime))
	}
	return NewForecast(reason, s.RefreshedAt.Add(lifetime))
}
