package policy

import (
	"time"

	"shelftalker/config"
	"shelftalker/lang"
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
		return NewForecast(lang.M("forecast.every_view"), now)
	}
	return NewForecast(lang.M("forecast.ttl", "Age", t.RefreshAfter.Message()), s.RefreshedAt.Add(t.RefreshAfter.Std()))
}
