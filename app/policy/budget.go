package policy

import (
	"fmt"
	"math"
	"time"

	"shelftalker/config"
)

// budget spends a number of calls a day where they prevent the most wrong displays.
type budget config.Budget

func (budget) Due(s State, shop *Shop, now time.Time, _ func() float64) bool {
	if s.Age(now) == unknownAge {
		return true
	}
	return shop.Purse.Tokens >= 1 && Worth(s, shop.Pool, now)+s.ChanceOutdated(shop.Pool, now) > shop.Purse.threshold()
}

// Worth is the number of wrong displays that refreshing the book now is expected to prevent.
func Worth(s State, pool Pool, now time.Time) float64 {
	rate := s.ChangesPerDay(pool)
	x := rate * days(s.Age(now))
	return s.Views.PerDay(now) / rate * (1 - (1+x)*math.Exp(-x))
}

func (budget) Explain(s State, shop *Shop, now time.Time) Forecast {
	if s.Age(now) == unknownAge {
		return undated(now)
	}
	return Forecast{Why: fmt.Sprintf("It changes %s, and is refreshed when that is the best use of a call.", often(s.ChangesPerDay(shop.Pool)))}
}
