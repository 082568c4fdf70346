package simulator

import (
	"fmt"
	"math"
	"time"

	"shelftalker/config"
)

// SuggestionKind names a change of the settings.
type SuggestionKind string

// The kinds.
const (
	PollFeed    SuggestionKind = "poll" // turn the feed on, with a slow policy behind it
	PollSooner  SuggestionKind = "poll_sooner"
	TrustFeed   SuggestionKind = "trust_feed" // the feed is on already: slow the policy down
	FillBatches SuggestionKind = "fill"
	UseBudget   SuggestionKind = "budget" // spend the same calls under the budget policy
)

// Suggestion is one change of the settings. Its YAML has only the lines that change.
type Suggestion struct {
	Kind SuggestionKind
	Point

	settings config.Cache
}

const (
	suggestedPoll = config.Duration(15 * time.Minute)
	// ttlBehindFeed is the age at which a copy is fetched in case the feed missed a change.
	ttlBehindFeed = config.Duration(30 * config.Day)
)

// suggestions lists the changes that apply to the settings, the likeliest to help first. The budget policy is
// suggested only if policyCalls, the calls a day that the present policy makes, are known.
func suggestions(present config.Cache, batch int, hasFeed bool, policyCalls float64) (all []Suggestion) {
	add := func(kind SuggestionKind, settings config.Cache, yaml string) {
		all = append(all, Suggestion{kind, Point{YAML: yaml}, settings})
	}
	slow := present
	slow.Policy, slow.TTL.RefreshAfter = config.ByTTL, ttlBehindFeed
	if present.ExpireAfter != 0 { // a copy should be refreshed well before a visitor has to wait for it
		slow.TTL.RefreshAfter = min(ttlBehindFeed, present.ExpireAfter/2)
	}
	pollLine := fmt.Sprintf("poll_changes: %s\n", suggestedPoll)
	switch {
	case hasFeed && present.PollChanges == 0:
		slow.PollChanges = suggestedPoll
		add(PollFeed, slow, pollLine+asYAML(slow))
	case present.PollChanges > suggestedPoll:
		sooner := present
		sooner.PollChanges = suggestedPoll
		add(PollSooner, sooner, pollLine)
	case present.PollChanges != 0 && asYAML(slow) != asYAML(present):
		add(TrustFeed, slow, asYAML(slow))
	}
	if batch > 1 && !present.FillsBatches() {
		filled := present
		filled.FillBatches = true
		add(FillBatches, filled, "fill_batches: true\n")
	}
	if present.Policy != config.ByBudget && policyCalls >= 1 {
		budget := scaleSettings(present, config.ByBudget, 1, policyCalls)
		add(UseBudget, budget, asYAML(budget))
	}
	return all
}

// Estimate is how a shop does under its present settings, and under each change that applies to them.
type Estimate struct {
	Known       bool // false if the shop has no views; the points then have no figures
	Present     Point
	Suggestions []Suggestion
	Best        *Suggestion // nil if none would help much
}

// Estimate replays the same model as Curves, so the two agree about the present settings.
func (shop Shop) Estimate(present config.Cache) Estimate {
	m, ok := shop.model()
	if !ok {
		e := Estimate{Suggestions: suggestions(present, shop.Batch, shop.HasFeed, 0)}
		for i, s := range e.Suggestions {
			if e.Best == nil && (s.Kind == PollFeed || s.Kind == FillBatches && present.PollChanges == 0) { // these help any shop
				e.Best = &e.Suggestions[i]
			}
		}
		return e
	}
	e := Estimate{Known: true, Present: m.point(present)}
	e.Present.Present = true
	e.Suggestions = suggestions(present, shop.Batch, shop.HasFeed, m.policyCalls(e.Present, present))
	for i := range e.Suggestions {
		s := &e.Suggestions[i]
		yaml := s.YAML
		s.Point = m.point(s.settings)
		s.YAML = yaml
		if s.improves(e.Present) && (e.Best == nil || s.WrongAtFirst < e.Best.WrongAtFirst) {
			e.Best = s
		}
	}
	return e
}

const (
	// fewCalls is a number of extra calls a day that any source allows, so a suggestion may add that many.
	fewCalls = 100
	// fewWrong is a share of wrong displays that nobody would notice.
	fewWrong = 0.002
)

// improves reports whether p has a tenth fewer wrong displays than present for about the same calls, or a fifth fewer calls
// for about the same wrong displays.
func (p Point) improves(present Point) bool {
	prevented := present.WrongAtFirst - p.WrongAtFirst
	saved := present.CallsPerDay - p.CallsPerDay
	return prevented >= math.Max(present.WrongAtFirst/10, fewWrong) && -saved <= math.Max(present.CallsPerDay/10, fewCalls) ||
		saved >= math.Max(present.CallsPerDay/5, fewCalls/10) && -prevented <= fewWrong
}
