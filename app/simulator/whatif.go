package simulator

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"shelftalker/config"
)

// Curve is one policy's results at several settings, ordered from the fewest calls to the most.
type Curve struct {
	Policy config.Policy
	Points []Point
}

// Point is the result of one setting of a policy.
type Point struct {
	CallsPerDay, WrongShare float64
	YAML                    string  // to paste in cache.yaml
	Present                 bool    // whether this is the setting in force
	WrongAtFirst            float64 // WrongShare at the moment when the page loads, before its own refreshes
}

// WhatIf is Shop.Curves for a shop with neither a feed nor its whole stock online.
func WhatIf(profile Profile, present config.Cache, batch int) []Curve {
	return Shop{Profile: profile, Batch: batch}.Curves(present)
}

// Curves replays a scaled-down model of the shop under each policy, set to refresh from a quarter as often to four
// times as often as its present settings say. The same shop always gives the same curves, and one with no views
// gives none.
func (shop Shop) Curves(present config.Cache) []Curve {
	m, ok := shop.model()
	if !ok {
		return nil
	}
	current := m.point(present)
	current.Present = true

	var curves []Curve
	for _, name := range policies() {
		curve := Curve{Policy: name}
		if name == present.Policy {
			curve.Points = []Point{current}
		}
		for _, factor := range []float64{0.25, 0.5, 1, 2, 4} {
			settings := scaleSettings(present, name, factor, m.policyCalls(current, present))
			if !slices.ContainsFunc(curve.Points, func(p Point) bool { return p.YAML == asYAML(settings) }) {
				curve.Points = append(curve.Points, m.point(settings))
			}
		}
		slices.SortStableFunc(curve.Points, func(a, b Point) int { return cmp.Compare(a.CallsPerDay, b.CallsPerDay) })
		curves = append(curves, curve)
	}
	return curves
}

// scaleSettings selects the named policy and makes it refresh about factor times as often, within the limits of
// cache.yaml.
func scaleSettings(settings config.Cache, name config.Policy, factor, callsNow float64) config.Cache {
	switch name {
	case config.ByProbability:
		p := &settings.Probability
		p.Steps = scaleSteps(p.Steps, factor)
		p.LowStock = scaleSteps(p.LowStock, factor)
		p.SoldOut = scaleSteps(p.SoldOut, factor)
	case config.ByTTL:
		settings.TTL.RefreshAfter = divideDuration(settings.TTL.RefreshAfter, factor)
		if settings.ExpireAfter != 0 {
			settings.TTL.RefreshAfter = min(settings.TTL.RefreshAfter, settings.ExpireAfter)
		}
	case config.ByAdaptive:
		settings.Adaptive.CostRatio = min(max(settings.Adaptive.CostRatio/factor, 0.001), 100)
	case config.ByBudget:
		if settings.Policy == config.ByBudget {
			callsNow = float64(settings.Budget.CallsPerDay)
		}
		settings.Budget.CallsPerDay = int(min(max(math.Round(callsNow*factor), 1), 10_000_000))
	}
	settings.Policy = name
	return settings
}

func scaleSteps(steps []config.Step, factor float64) []config.Step {
	steps = slices.Clone(steps)
	for i := range steps {
		steps[i].After = divideDuration(steps[i].After, factor)
	}
	return slices.CompactFunc(steps, func(a, b config.Step) bool { return a.After == b.After })
}

func divideDuration(after config.Duration, divisor float64) config.Duration {
	return config.Duration(min(time.Duration(float64(after)/divisor), maxLength).Round(time.Millisecond))
}

func asYAML(s config.Cache) string {
	var b strings.Builder
	fmt.Fprintf(&b, "policy: %s\n%[1]s:\n", s.Policy)
	switch s.Policy {
	case config.ByProbability:
		writeSteps(&b, "steps", s.Probability.Steps)
		writeSteps(&b, "low_stock", s.Probability.LowStock)
		writeSteps(&b, "sold_out", s.Probability.SoldOut)
	case config.ByTTL:
		fmt.Fprintf(&b, "  refresh_after: %s\n", s.TTL.RefreshAfter)
	case config.ByAdaptive:
		a := s.Adaptive
		fmt.Fprintf(&b, "  cost_ratio: %g\n  min_observations: %d\n  min_age: %s\n  max_age: %s\n", a.CostRatio, a.MinObservations, a.MinAge, a.MaxAge)
	case config.ByBudget:
		fmt.Fprintf(&b, "  calls_per_day: %d\n", s.Budget.CallsPerDay)
	}
	return b.String()
}

func writeSteps(b *strings.Builder, key string, steps []config.Step) {
	if len(steps) > 0 {
		fmt.Fprintf(b, "  %s:\n", key)
	}
	for _, step := range steps {
		fmt.Fprintf(b, "    - { after: %s, chance: %s }\n", step.After, step.Chance)
	}
}
