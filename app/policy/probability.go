package policy

import (
	"time"

	"shelftalker/config"
	"shelftalker/lang"
)

// probability refreshes a displayed book at random, with a chance that the settings give for its copy's age.
type probability config.Probability

func (p probability) Due(s State, _ *Shop, now time.Time, roll func() float64) bool {
	return roll() < float64(p.chance(s.Age(now)))
}

func (p probability) chance(age time.Duration) config.Chance {
	if age == unknownAge {
		return 1
	}
	var chance config.Chance
	for _, step := range p.Steps {
		if age > step.After.Std() {
			chance = step.Chance
		}
	}
	return chance
}

func (p probability) Explain(s State, _ *Shop, now time.Time) Forecast {
	age := s.Age(now)
	if age == unknownAge {
		return forecastForUnknownAge(now)
	}
	if chance := p.chance(age); chance > 0 {
		return NewForecast(lang.M("forecast.chance_now", "Chance", percentage(chance)), now)
	}
	for _, step := range p.Steps {
		if age <= step.After.Std() && step.Chance > 0 {
			reason := lang.M("forecast.chance_later", "Age", step.After.Message(), "Chance", percentage(step.Chance))
			return NewForecast(reason, s.RefreshedAt.Add(step.After.Std()))
		}
	}
	return NewForecast(lang.M("forecast.chance_never"), time.Time{})
}
