package simulator

import (
	"math"

	"shelftalker/app/policy"
	"shelftalker/config"
)

// Shop is what is known of a real shop and its source.
type Shop struct {
	Profile
	OnlySynced map[int]bool // the books that are on the site through whole_stock alone, by their index in the Profile
	Batch      int          // the most books in one call
	HasFeed    bool
	FeedMisses float64 // the share of changes that the feed has been found to miss
	PassCalls  int     // the calls of the nightly reading of the whole list; 0 if there is none

	// What the server has learned, which Measure sets. Without it, the simulated server starts by knowing nothing.
	known []policy.State // by book
	stats policy.ShopStats
}

// model is a scaled-down shop.
type model struct {
	shop   Shop
	traces []*trace // a small shop gets several, because chance would otherwise sway its figures
	scale  float64
}

const (
	maxTraces    = 8
	enoughEvents = 20_000
)

// model reports false if the shop has no views.
func (shop Shop) model() (model, bool) {
	m := model{shop: shop}
	for events := 0; events < enoughEvents && len(m.traces) < maxTraces; {
		t, scale := shop.scaledTrace(uint64(len(m.traces) + 1))
		if t == nil {
			return m, false
		}
		m.traces = append(m.traces, t)
		m.scale = scale
		events += len(t.events)
	}
	return m, true
}

func (m model) point(settings config.Cache) Point {
	s := setup{
		settings: settings, batch: min(max(m.shop.Batch, 1), modelBatch), seed: 1, warmUp: 14 * config.Day,
		feedMisses: m.shop.FeedMisses, nightlyPass: m.shop.PassCalls > 0, stats: m.shop.stats,
	}
	s.settings.Budget.CallsPerDay = max(int(math.Round(float64(settings.Budget.CallsPerDay)/m.scale)), 1)
	p := Point{CallsPerDay: m.fixedCalls(settings), YAML: asYAML(settings)}
	weight := 1 / float64(len(m.traces))
	for _, t := range m.traces {
		r := run(t, s)
		p.CallsPerDay += weight * float64(r.Calls-r.Polls) / max(r.Days, 1) * m.scale
		p.WrongShare += weight * r.WrongShare
		p.WrongAtFirst += weight * r.WrongShareFirstPaint
	}
	return p
}

// fixedCalls are the calls a day for the feed and the nightly pass, which do not depend on the policy or the views.
func (m model) fixedCalls(settings config.Cache) float64 {
	if settings.PollChanges == 0 {
		return float64(m.shop.PassCalls)
	}
	return float64(m.shop.PassCalls) + 1/days(settings.PollChanges.Std())
}

// policyCalls is the part of a point's calls that its policy makes.
func (m model) policyCalls(p Point, settings config.Cache) float64 {
	return p.CallsPerDay - m.fixedCalls(settings)
}
