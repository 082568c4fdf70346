package policy

import (
	"fmt"
	"math"
	"time"

	"shelftalker/config"
)

// adaptive keeps each copy for a time in inverse proportion to how often its book changes.
type adaptive struct {
	config.Adaptive
	renewal float64 // the changes expected in a copy's lifetime, λt
}

func newAdaptive(settings config.Adaptive) *adaptive {
	return &adaptive{settings, renewal(settings.CostRatio)}
}

// renewal is the λt at which a copy's expected outdated time is costRatio times its expected
// valid time: k + W₀(−k·e^(−k)), with k = 1 + costRatio. That is the positive root of
// x = k(1 − e^(−x)), on which Newton's method closes steadily from k, even near W's branch point.
func renewal(costRatio float64) float64 {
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

func (a *adaptive) knows(s State) bool { return s.Habit.Observations >= a.MinObservations }

func (a *adaptive) rate(s State, shop *Shop) float64 {
	if a.knows(s) {
		return s.ChangesPerDay(shop.Pool)
	}
	return shop.Pool.rate()
}

func (a *adaptive) lifetime(changesPerDay float64) time.Duration {
	return min(max(fromDays(a.renewal/changesPerDay), a.MinAge.Std()), a.MaxAge.Std())
}

func (a *adaptive) Explain(s State, shop *Shop, now time.Time) Forecast {
	if s.Age(now) == unknownAge {
		return undated(now)
	}
	rate := a.rate(s, shop)
	lifetime := a.lifetime(rate)
	subject := "It"
	if !a.knows(s) {
		subject = fmt.Sprintf("It has %d of the %d checks needed to learn its own pace. A typical book here", s.Habit.Observations, a.MinObservations)
	}
	why := fmt.Sprintf("%s changes %s, so a copy is kept for %s.", subject, often(rate), roughly(lifetime))
	return Forecast{why, s.RefreshedAt.Add(lifetime)}
}
