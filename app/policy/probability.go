package policy

import (
	"time"

	"shelftalker/config"
	"shelftalker/internal/counts"
	"shelftalker/lang"
)

// probability refreshes a displayed book at random, with a chance that the settings give for its copy's age.
type probability config.Probability

// lowStock is the most copies that count as nearly sold out.
const lowStock = 3

func (p *probability) Due(s State, _ *Shop, now time.Time, roll func() float64) bool {
	return roll() < float64(chanceAt(ageOf(s.RefreshedAt, now), p.stepsFor(s.Counts.Stock)))
}

func (p *probability) stepsFor(stock counts.Stock) []config.Step {
	switch {
	case len(p.SoldOut) > 0 && stock.SoldOut:
		return p.SoldOut
	case len(p.LowStock) > 0 && stock.Copies > 0 && stock.Copies <= lowStock:
		return p.LowStock
	}
	return p.Steps
}

func chanceAt(age time.Duration, steps []config.Step) config.Chance {
	if age == unknownAge {
		return 1
	}
	var chance config.Chance
	for _, step := range steps {
		if age > step.After.Std() {
			chance = step.Chance
		}
	}
	return chance
}

func (p *probability) Explain(s State, _ *Shop, now time.Time) Forecast {
	age := s.Age(now)
	if age == unknownAge {
		return forecastForUnknownAge(now)
	}
	steps := p.stepsFor(s.Counts.Stock)
	if chance := chanceAt(age, steps); chance > 0 {
		return NewForecast(lang.M("forecast.chance_now", "Chance", percentage(chance)), now)
	}
	for _, step := range steps {
		if age <= step.After.Std() && step.Chance > 0 {
			reason := lang.M("forecast.chance_later", "Age", step.After.Message(), "Chance", percentage(step.Chance))
			return NewForecast(reason, s.RefreshedAt.Add(step.After.Std()))
		}
	}
	return NewForecast(lang.M("forecast.chance_never"), time.Time{})
}
