package policy

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
	"time"

	"shelftalker/config"
)

func gaps(changed bool, lengths ...time.Duration) []Observation {
	var history []Observation
	for _, gap := range lengths {
		history = append(history, Observation{Gap: gap, Changed: changed})
	}
	return history
}

// randomObservations simulates 40 fetches of each book. The books change only in the given hours. Those that change
// more often are fetched more often, as under the adaptive policy.
func randomObservations(seed uint64, books, from, length int) []Observation {
	random := rand.New(rand.NewPCG(seed, 1))
	var all []Observation
	for book := range books {
		at, rate := noon(), 0.5*math.Exp(random.NormFloat64())
		for range 40 {
			hours, open := 1+int(random.ExpFloat64()*12/rate), 0.0
			for hour := range hours {
				if (at.Hour()+hour+24-from)%24 < length {
					open++
				}
			}
			gap := time.Duration(hours) * time.Hour
			at = at.Add(gap)
			all = append(all, Observation{Book: strconv.Itoa(book), At: at, Gap: gap, Changed: random.ExpFloat64() < rate*open/float64(length)})
		}
	}
	return all
}

func TestFitFindsTheLikeliestRate(t *testing.T) {
	estimate := Fit(slices.Concat(gaps(true, 6*day, 3*day, MinGap-1), gaps(false, 4*day, 7*day)))
	assertNear(t, "rate", estimate.Changes/estimate.Days, 0.133292, 5e-7)
	assertNear(t, "observations", float64(estimate.Observations), 4, 0)
}

func TestRatesAreFiniteIfABookAlwaysOrNeverChanged(t *testing.T) {
	daily := slices.Repeat([]time.Duration{day}, 10)
	for what, c := range map[string]struct {
		history []Observation
		want    float64
	}{
		"no history":     {nil, 0.1},
		"never changed":  {gaps(false, daily...), 0.5 / 15},
		"always changed": {gaps(true, daily...), 10.5 / (10/math.Log(21) + 5)},
		"long ago":       {slices.Concat(gaps(true, daily...), gaps(false, slices.Repeat([]time.Duration{day}, MaxObservations)...)), 0.5 / 69},
	} {
		assertNear(t, what, State{Habit: Fit(c.history)}.ChangesPerDay(ShopStats{}), c.want, 1e-5)
	}
	extremes := Fit(slices.Concat(gaps(true, 3650*day, MinGap), gaps(false, MinGap)))
	assertNear(t, "rate from gaps of ten years and six minutes", extremes.Changes/extremes.Days, 0.00274, 0.002)
}

func TestChangesPerLifetimeMatchesLambertW(t *testing.T) {
	for costRatio, want := range map[float64]float64{0.001: 0.001999, 0.02: 0.039737, 0.1: 0.193748, 1: 1.593624, 100: 101} {
		assertNear(t, "λt", changesPerLifetime(costRatio), want, 1e-6)
	}
}

func TestAdaptiveLifetimes(t *testing.T) {
	shop := &Shop{Pool: ShopStats{Rate: 0.5}}
	for what, c := range map[string]struct {
		habit ChangeRate
		days  float64
	}{
		"too few observations, so the shop's rate": {ChangeRate{7, 0, 700}, 0.193748 / 0.5},
		"its own rate":    {ChangeRate{8, 3.5, 39}, 0.193748 / 0.1},
		"held at max_age": {ChangeRate{8, 0, 700}, 30},
		"held at min_age": {ChangeRate{64, 60, 1}, 2.0 / 24},
	} {
		for _, share := range []float64{0.9999, 1.0001} {
			s := stateAged(fromDays(c.days * share))
			s.Habit = c.habit
			if due := policyNamed(config.ByAdaptive).Due(s, shop, noon(), nil); due != (share > 1) {
				t.Errorf("%s: due is %t at %g of its lifetime", what, due, share)
			}
		}
	}
}

func TestFitShopStatsFindsHoursOnlyIfTheyExist(t *testing.T) {
	for _, c := range []struct {
		from, length int
		want         Hours
	}{{9, 8, Hours{9, 8}}, {20, 12, Hours{20, 12}}, {0, 24, Hours{}}} {
		if got := FitShopStats(randomObservations(2, 150, c.from, c.length)).Hours; got != c.want {
			t.Errorf("changes in the %d hours from %d gave %+v", c.length, c.from, got)
		}
	}
	if got := FitShopStats(nil); got != (ShopStats{}) {
		t.Errorf("no observations gave %+v", got)
	}
}

func TestTimeOutsideTheHoursBarelyAgesACopy(t *testing.T) {
	stats, evening := ShopStats{Rate: 1, Hours: Hours{9, 8}}, noon().Add(6*time.Hour)
	s := State{RefreshedAt: evening}
	assertNear(t, "chance outdated by 06:00", s.ChanceOutdated(stats, evening.Add(12*time.Hour)), 0.0247, 1e-4)
	assertNear(t, "chance outdated after a day", s.ChanceOutdated(stats, evening.Add(day)), 1-1/math.E, 1e-9)
}

func TestViewsFollowTheRecentRate(t *testing.T) {
	var v Views
	now := noon()
	assertNear(t, "no views", v.PerDay(now), 0, 0)
	for hour := 1; hour <= 60*24; hour++ {
		now = now.Add(time.Hour)
		v = v.Add(5, now)
		if hour == 3*24 {
			assertNear(t, "after three days", v.PerDay(now), 83, 1)
		}
	}
	assertNear(t, "after two months", v.PerDay(now), 120, 1)
	assertNear(t, "a week after the last", v.PerDay(now.Add(7*day)), 120/math.E, 1)
	assertNear(t, "on a server whose clock is behind", v.PerDay(now.Add(-time.Minute)), 120, 1)
}

func BenchmarkFitShopStats(b *testing.B) {
	recent := randomObservations(1, ShopStatsSample/40, 9, 8)
	for b.Loop() {
		FitShopStats(recent)
	}
}
