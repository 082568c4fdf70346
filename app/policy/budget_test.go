package policy

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"shelftalker/config"
)

func TestRefreshValueIsTheWrongDisplaysPrevented(t *testing.T) {
	s, stats := stateAged(2*day), ShopStats{Rate: 0.5}
	assertNear(t, "value of an unseen book", RefreshValue(s, stats, noon()), 0, 0)
	s.Views = Views{Count: 70, At: noon().Unix()} // 10 a day
	assertNear(t, "value", RefreshValue(s, stats, noon()), 10/0.5*(1-2/math.E), 1e-9)

	stats.Hours = Hours{4, 8}
	closing := RefreshValue(s, stats, noon())
	stats.Hours = Hours{12, 8}
	if opening := RefreshValue(s, stats, noon()); closing < 1.3*opening {
		t.Errorf("the value at closing time is %.2f, and at opening time %.2f", closing, opening)
	}
}

func TestABookFillsABatchBeforeItIsDue(t *testing.T) {
	shop := &Shop{Purse: CallBudget{PerDay: 100, Tokens: 50, Level: math.Log(0.5)}}
	for age, want := range map[time.Duration][2]bool{time.Hour: {false, false}, day: {true, false}, 8 * day: {true, true}} {
		if got := [2]bool{FillsBatch(stateAged(age), shop, noon()), policyNamed(config.ByBudget).Due(stateAged(age), shop, noon(), nil)}; got != want {
			t.Errorf("at %s: fills a batch and due = %v, want %v", age, got, want)
		}
	}
}

// callsByHour simulates 300 books under the budget policy, and returns the number of calls made in each hour.
func callsByHour(hours int, traffic func(hour int) (views, callsPerDay int)) []int {
	p, random := policyNamed(config.ByBudget), rand.New(rand.NewPCG(1, 1))
	books, shop, calls := make([]State, 300), &Shop{}, make([]int, hours)
	for hour := range calls {
		views, callsPerDay := traffic(hour)
		for i := range views {
			now := noon().Add(time.Duration(hour)*time.Hour + time.Hour/time.Duration(views)*time.Duration(i))
			b := &books[random.IntN(len(books))]
			b.Views = b.Views.Add(1, now)
			shop.Purse = shop.Purse.Advance(now, callsPerDay)
			if !p.Due(*b, shop, now, nil) {
				continue
			}
			var paid bool
			shop.Purse, paid = shop.Purse.Spend()
			if paid {
				b.RefreshedAt = now
				calls[hour]++
			}
		}
	}
	return calls
}

func sum(counts []int) (total float64) {
	for _, n := range counts {
		total += float64(n)
	}
	return total
}

func TestBudgetHoldsThroughASpike(t *testing.T) {
	const spike = 20*24 + 12 // midnight
	calls := callsByHour(30*24, func(hour int) (int, int) {
		if hour >= spike && hour < spike+24 {
			return 5000, 240
		}
		return 50, 240
	})
	assertNear(t, "calls a day before the spike", sum(calls[spike-120:spike])/5, 240, 12)
	assertNear(t, "calls in the spike's day", sum(calls[spike:spike+24]), 246, 6)
	assertNear(t, "calls in its second half", sum(calls[spike+12:spike+24]), 72, 10)
	for hour := range calls {
		if spent, earned := sum(calls[:hour+1]), float64(10*(hour+2)); spent > earned {
			t.Fatalf("by hour %d, %g calls are made and %g earned", hour, spent, earned)
		}
	}
}

func TestABusyFirstMorningLeavesCallsForTheAfternoon(t *testing.T) {
	calls := callsByHour(24, func(int) (int, int) { return 2000, 240 })
	assertNear(t, "calls in the morning", sum(calls[:12]), 125, 5)
	assertNear(t, "calls in the afternoon", sum(calls[12:]), 120, 15)
}

func TestANewBudgetIsFollowedAtOnce(t *testing.T) {
	for _, changed := range []int{60, 600} {
		calls := callsByHour(23*24, func(hour int) (int, int) {
			if hour >= 20*24 {
				return 100, changed
			}
			return 100, 240
		})
		assertNear(t, "share of the new budget spent", sum(calls[20*24:])/3/float64(changed), 1, 0.2)
	}
}

func TestAdvanceGivesTheSameResultInOneStepOrMany(t *testing.T) {
	start := CallBudget{At: noon().UnixMilli(), PerDay: 500, Tokens: -100}
	for _, length := range []time.Duration{time.Hour, 20 * time.Hour, 3 * day} {
		once, stepped := start.Advance(noon().Add(length), 500), start
		for at := time.Duration(0); at <= length; at += 10 * time.Second {
			stepped = stepped.Advance(noon().Add(at), 500)
		}
		assertNear(t, "tokens", stepped.Tokens, once.Tokens, 1e-6)
		assertNear(t, "level", stepped.Level, once.Level, 1e-6)
	}
}

func TestCallBudgetToleratesWrongClocks(t *testing.T) {
	p := CallBudget{}.Advance(noon(), 2400)
	for range 100 {
		p = p.Advance(noon().Add(-time.Minute), 2400).Advance(noon(), 2400)
	}
	assertNear(t, "tokens after two servers take turns", p.Tokens, 100, 0)
	p.At = noon().Add(365 * day).UnixMilli()
	assertNear(t, "tokens an hour after a wrong year", p.Advance(noon(), 2400).Advance(noon().Add(time.Hour), 2400).Tokens, 200, 1e-9)
}

func TestOverdraftIsCappedAndRecovers(t *testing.T) {
	p := CallBudget{}.Advance(noon(), 100)
	for range 10_000 {
		p = p.Charge()
	}
	for wait, want := range map[time.Duration]bool{0: false, 12 * time.Hour: false, 13 * time.Hour: true} {
		if _, paid := p.Advance(noon().Add(wait), 100).Spend(); paid != want {
			t.Errorf("after %s, paid is %t", wait, paid)
		}
	}
}

func TestDailyAllowanceLimitsAFullBucket(t *testing.T) {
	midnight := time.Date(2026, time.March, 2, 0, 0, 0, 0, time.UTC)
	balance, calls := CallBudget{}.Advance(midnight.Add(-5*config.Day), 100), 0
	for hour, want := range []int{0: 25, 6: 50, 12: 75, 23: 105} {
		balance = balance.Advance(midnight.Add(time.Duration(hour)*time.Hour), 100)
		for paid := true; paid; {
			balance, paid = balance.Spend()
			if paid {
				calls++
			}
		}
		if want != 0 && calls != want {
			t.Errorf("by %d o'clock: %d calls, want %d", hour, calls, want)
		}
	}
}
