package policy

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/internal/counts"
)

const day = config.Day

func noon() time.Time { return time.Date(2026, 3, 2, 12, 0, 0, 0, time.UTC) }

func stateAged(age time.Duration) State { return State{RefreshedAt: noon().Add(-age)} }

func fixedRoll(roll float64) func() float64 { return func() float64 { return roll } }

func policyNamed(name config.Policy) Policy {
	settings := config.DefaultCache()
	settings.Policy = name
	return New(settings)
}

func allNames() []config.Policy {
	return []config.Policy{config.ByProbability, config.ByTTL, config.ByAdaptive, config.ByBudget}
}

func assertNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.7g, want %.7g ± %g", what, got, want, tolerance)
	}
}

func TestProbabilityStepsHaveExactEdges(t *testing.T) {
	p := policyNamed(config.ByProbability)
	for age, chance := range map[time.Duration]float64{
		0: 0, day: 0, day + 1: 0.2, 3 * day: 0.2, 3*day + 1: 0.4, 10 * day: 0.4, 10*day + 1: 0.7, 3000 * day: 0.7,
	} {
		if p.Due(stateAged(age), &Shop{}, noon(), fixedRoll(chance)) {
			t.Errorf("at %s a roll of %g is due", age, chance)
		}
		if chance > 0 && !p.Due(stateAged(age), &Shop{}, noon(), fixedRoll(math.Nextafter(chance, 0))) {
			t.Errorf("at %s a roll just under %g is not due", age, chance)
		}
	}
}

func TestProbabilityMayHaveStepsForLowStockAndSoldOut(t *testing.T) {
	settings := config.DefaultCache()
	plain := New(settings)
	settings.Probability.LowStock = []config.Step{{After: config.Duration(day), Chance: 0.5}}
	settings.Probability.SoldOut = []config.Step{{After: config.Duration(time.Hour), Chance: 0.9}}
	for stock, chance := range map[counts.Stock]float64{{}: 0.2, {Copies: 4}: 0.2, {Copies: 3}: 0.5, {Copies: 1}: 0.5, {SoldOut: true}: 0.9} {
		s := stateAged(2 * day)
		s.Counts = s.Counts.With(stock)
		for want, p := range map[*float64]Policy{&chance: New(settings), new(0.2): plain} {
			if p.Due(s, &Shop{}, noon(), fixedRoll(*want)) || !p.Due(s, &Shop{}, noon(), fixedRoll(*want-0.01)) {
				t.Errorf("the chance for %+v is not %g", stock, *want)
			}
		}
	}
}

func TestTheBudgetAndFreePlacesGoToTheLastCopyFirst(t *testing.T) {
	s, shop := busyBook()
	shop.Purse.Level = -1
	var list Shortlist[int]
	for _, copies := range []int{12, 1, 2} {
		s.Counts = counts.Book{Stock: counts.Stock{Copies: copies}, Most: 12, Sales: counts.Tally{Events: 10, Days: 50}, Others: counts.Tally{Days: 50}}
		list.Set(copies, s, noon())
		if due := policyNamed(config.ByBudget).Due(s, shop, noon(), nil); copies != 2 && due != (copies == 1) {
			t.Errorf("with %d copies, due is %v", copies, due)
		}
	}
	top := list.Top(3, shop.Pool, noon(), func(*Candidate[int]) bool { return false })
	if top[0].Key != 1 || top[2].Key != 12 {
		t.Errorf("the free places go to %+v", top)
	}
	if why := policyNamed(config.ByBudget).Explain(s, shop, noon()).Why; !strings.HasPrefix(why, "It has 2 copies left, and sells about once in 5 days. It changes") {
		t.Error(why)
	}
}

func TestProbabilityDrawsOncePerBookWithTheChanceOfItsStep(t *testing.T) {
	const views = 50_000
	p, random := policyNamed(config.ByProbability), rand.New(rand.NewPCG(1, 1))
	for age, chance := range map[time.Duration]float64{time.Hour: 0, 2 * day: 0.2, 5 * day: 0.4, 12 * day: 0.7} {
		due, rolls := 0.0, 0.0
		for range views {
			if p.Due(stateAged(age), &Shop{}, noon(), func() float64 { rolls++; return random.Float64() }) {
				due++
			}
		}
		assertNear(t, "share due at "+age.String(), due/views, chance, 0.01)
		assertNear(t, "rolls", rolls, views, 0)
	}
}

func TestACopyWithAnImplausibleDateIsDue(t *testing.T) {
	shop := &Shop{Purse: CallBudget{}.Advance(noon(), 500)}
	for _, name := range allNames() {
		p := policyNamed(name)
		for what, s := range map[string]State{"never fetched": {}, "dated next year": stateAged(-365 * day), "dated 6 minutes ahead": stateAged(-6 * time.Minute)} {
			if !p.Due(s, &Shop{}, noon(), fixedRoll(0.999)) || !p.Explain(s, shop, noon()).At.Equal(noon()) {
				t.Errorf("%s: a copy %s is not due", name, what)
			}
			assertNear(t, "chance outdated", s.ChanceOutdated(ShopStats{}, noon()), 1, 0)
		}
		if s := stateAged(-time.Minute); s.Age(noon()) != 0 || p.Due(s, shop, noon(), fixedRoll(0)) {
			t.Errorf("%s: a copy from a server whose clock is a minute fast is not fresh", name)
		}
	}
}

func TestTTLAndExpiry(t *testing.T) {
	settings := config.Cache{Policy: config.ByTTL, TTL: config.TTL{RefreshAfter: config.Duration(45 * time.Second)}, ExpireAfter: config.Duration(time.Minute)}
	for age, want := range map[time.Duration][2]bool{
		45*time.Second - 1: {false, false}, 45 * time.Second: {true, false}, time.Minute: {true, false}, time.Minute + 1: {true, true},
	} {
		if got := [2]bool{New(settings).Due(stateAged(age), &Shop{}, noon(), nil), Expired(settings, stateAged(age), noon())}; got != want {
			t.Errorf("at %s: due and expired = %v, want %v", age, got, want)
		}
	}
	if Expired(config.DefaultCache(), State{}, noon()) {
		t.Error("a copy expired with expire_after off")
	}
}

func TestForecastsMatchDecisions(t *testing.T) {
	s := stateAged(time.Hour)
	s.Habit, s.Views = ChangeRate{Observations: 20, Changes: 4, Days: 40}, Views{}.Add(5, noon())
	shop := &Shop{Purse: CallBudget{At: noon().UnixMilli(), PerDay: 500, Tokens: 250, Level: -1}}
	for name, why := range map[config.Policy]string{
		config.ByProbability: "Once its last check is over 1 day old, the chance that a view refreshes it is 20%.",
		config.ByTTL:         "The first view 3 days after its last check refreshes it.",
		config.ByAdaptive:    "It changes about once in 10 days, so a copy is kept for 46 hours.",
		config.ByBudget:      "It changes about once in 10 days and is seen about 3 times a day, so it should be worth a call in about 44 hours.",
	} {
		p := policyNamed(name)
		forecast := p.Explain(s, shop, noon())
		if forecast.Why != why {
			t.Errorf("%s says %q", name, forecast.Why)
		}
		if p.Due(s, shop, forecast.At.Add(-3*time.Hour), fixedRoll(0)) || !p.Due(s, shop, forecast.At.Add(time.Second), fixedRoll(0)) {
			t.Errorf("%s does not become due at its forecast, %s", name, forecast.At)
		}
	}
}

func TestStoredValuesSurviveJSON(t *testing.T) {
	type stored struct {
		Habit ChangeRate
		Views Views
		Shop  Shop
	}
	history := randomObservations(1, 100, 9, 8)
	for _, want := range []stored{{}, {Fit(history), Views{}.Add(3, noon()), Shop{FitShopStats(history), CallBudget{}.Advance(noon(), 7).Charge().Advance(noon().Add(time.Hour), 9)}}} {
		var got stored
		text, err := json.Marshal(want)
		if err != nil || json.Unmarshal(text, &got) != nil || got != want {
			t.Errorf("%+v came back as %+v (%v)", want, got, err)
		}
	}
}

func busyBook() (State, *Shop) {
	s := stateAged(30 * time.Hour)
	s.Habit, s.Views = ChangeRate{Observations: 20, Changes: 9, Days: 40}, Views{}.Add(50, noon().Add(-time.Hour))
	return s, &Shop{ShopStats{Rate: 0.2, Hours: Hours{9, 8}}, CallBudget{}.Advance(noon(), 500)}
}

func TestDueDoesNotAllocate(t *testing.T) {
	s, shop := busyBook()
	counted := s
	counted.Counts = threeCopies()
	for _, name := range allNames() {
		p, now, roll := policyNamed(name), noon(), fixedRoll(0.5)
		assertNear(t, string(name)+" allocations", testing.AllocsPerRun(10, func() { p.Due(s, shop, now, roll); p.Due(counted, shop, now, roll) }), 0, 0)
	}
}

func BenchmarkDue(b *testing.B) {
	s, shop := busyBook()
	for _, name := range allNames() {
		b.Run(string(name), func(b *testing.B) {
			p, now, roll := policyNamed(name), noon(), fixedRoll(0.5)
			b.ReportAllocs()
			for b.Loop() {
				p.Due(s, shop, now, roll)
			}
		})
	}
}

func BenchmarkDueByCount(b *testing.B) {
	s, shop := busyBook()
	s.Counts = threeCopies()
	p, now := policyNamed(config.ByBudget), noon()
	for b.Loop() {
		p.Due(s, shop, now, nil)
	}
}

func threeCopies() counts.Book {
	b, _ := counts.Book{}.With(counts.Stock{Copies: 4}).Observe(counts.Fetch{Stock: counts.Stock{Copies: 3}, Gap: day})
	return b
}

func TestARateThatWasLearnedWithoutCountsHoldsUntilTheNextFetch(t *testing.T) {
	s, shop := busyBook()
	want := s.ChanceOutdated(shop.Pool, noon())
	s.Counts = s.Counts.With(counts.Stock{Copies: 20})
	assertNear(t, "chance outdated", s.ChanceOutdated(shop.Pool, noon()), want, 0)
}
