package policy

import (
	"fmt"
	"time"

	"shelftalker/config"
)

// ttl refreshes every book at the same age.
type ttl config.TTL

func (t ttl) Due(s State, _ *Shop, now time.Time, _ func() float64) bool {
	return s.Age(now) >= t.RefreshAfter.Std()
}

func (t ttl) Explain(s State, _ *Shop, now time.Time) Forecast {
	switch {
	case s.Age(now) == unknownAge:
		return forecastForUnknownAge(now)
	case t.RefreshAfter == 0:
		return Forecast{"Every view refreshes it.", now}
	}
	why := fmt.Sprintf("The first view %s after its last check refreshes it.", t.RefreshAfter.Words())
	return Forecast{why, s.RefreshedAt.Add(t.RefreshAfter.Std())}
}
