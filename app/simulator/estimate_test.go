package simulator

import (
	"fmt"
	"math"
	"path/filepath"
	"testing"
	"time"

	"shelftalker/app/policy"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

func withSettings(change func(*config.Cache)) config.Cache {
	settings := config.DefaultCache()
	change(&settings)
	return settings
}

var (
	filledDice = withSettings(func(c *config.Cache) { c.FillBatches = true })
	polled     = withSettings(func(c *config.Cache) {
		c.Policy, c.TTL.RefreshAfter, c.PollChanges = config.ByTTL, config.Duration(30*config.Day), config.Duration(15*time.Minute)
	})
)

// checkEstimates runs a shop whose every change is known, and then estimates its last four weeks from what its server
// has learned, as the dashboard does.
func checkEstimates(t *testing.T, traffic *trace, tolerance float64) {
	for name, settings := range map[string]config.Cache{
		"dice": config.DefaultCache(), "filled": filledDice, "polled": polled,
		"ttl":      withSettings(func(c *config.Cache) { c.Policy = config.ByTTL }),
		"adaptive": withSettings(func(c *config.Cache) { c.Policy = config.ByAdaptive }),
		"budget":   withSettings(func(c *config.Cache) { c.Policy, c.Budget.CallsPerDay = config.ByBudget, 50 }),
	} {
		s := setup{settings: settings, batch: 20, latency: 300 * time.Millisecond, seed: 1, alwaysLearn: true, warmUp: traffic.length() - 28*config.Day}
		server := play(traffic, s)
		truth := server.tally.result(s, 28*config.Day)

		var posts [][]int
		for _, post := range traffic.lists {
			posts = append(posts, post.books)
		}
		states := map[int]policy.State{}
		for id, b := range server.books {
			states[id] = b.State
		}
		shop := Measure(posts, states, server.shop.Pool, false, server.now)
		shop.Batch = s.batch
		m, _ := shop.model()
		got := m.point(settings)
		wrong, calls := got.WrongAtFirst/truth.WrongShareFirstPaint, got.CallsPerDay/truth.CallsPerDay
		t.Logf("%-8s wrong %.4f for %.4f (%.2f×), calls %.0f for %.0f (%.2f×)", name, got.WrongAtFirst, truth.WrongShareFirstPaint, wrong, got.CallsPerDay, truth.CallsPerDay, calls)
		// Under a feed so few displays are wrong that a fifth of them is less than their number varies from month to month.
		near := math.Abs(wrong-1) <= tolerance || math.Abs(got.WrongAtFirst-truth.WrongShareFirstPaint) < 0.001
		if !near || math.Abs(calls-1) > tolerance {
			t.Errorf("the estimate for %s is more than %.0f%% from the truth", name, 100*tolerance)
		}
	}
}

func TestTheEstimateIsWithinAFifthOfTheTruth(t *testing.T) {
	for name, counted := range map[string]bool{"with counts": true, "without": false} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			shop := sampleShop()
			shop.counted = counted
			checkEstimates(t, shop.trace(1), 0.2)
		})
	}
}

// recordedTrace reads a trace that an independent program made. Those with real sales have them in bursts.
func recordedTrace(t *testing.T, name string) *trace {
	traffic, err := Options{Trace: filepath.Join(rig.Sample(t, "traces"), name+".csv.gz")}.load()
	rig.Check(t, err)
	return traffic
}

func eachRecordedTrace(t *testing.T, test func(*testing.T, *trace)) {
	for _, name := range []string{"quiet-real-sales", "busy-synthetic", "counted-real-sales", "counted-synthetic"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, recordedTrace(t, name))
		})
	}
}

func TestTheEstimateOnRecordedTraces(t *testing.T) {
	eachRecordedTrace(t, func(t *testing.T, traffic *trace) {
		if traffic.counted() { // the model does not know that books are reordered before they sell out
			checkEstimates(t, traffic, 0.5)
			return
		}
		checkEstimates(t, traffic, 1.0/3)
	})
}

func TestTheAdviceLeadsFromOneChangeToTheNext(t *testing.T) {
	t.Parallel()
	polledDice := withSettings(func(c *config.Cache) { c.PollChanges = polled.PollChanges })
	hourly := polled
	hourly.PollChanges = config.Duration(6 * time.Hour)
	profile := randomProfile(300, 30, 200)
	for name, c := range map[string]struct {
		shop    Shop
		present config.Cache
		want    SuggestionKind
	}{
		"a feed":            {Shop{Profile: profile, Batch: 20, HasFeed: true}, config.DefaultCache(), PollFeed},
		"one book a call":   {Shop{Profile: profile, Batch: 1}, config.DefaultCache(), UseBudget},
		"dice behind it":    {Shop{Profile: profile, Batch: 1, HasFeed: true}, polledDice, TrustFeed},
		"a feed that leaks": {Shop{Profile: profile, Batch: 1, HasFeed: true, FeedMisses: 0.5}, polledDice, UseBudget},
		"rare polls":        {Shop{Profile: profile, Batch: 1, HasFeed: true}, hourly, PollSooner},
		"nothing left":      {Shop{Profile: profile, Batch: 20, HasFeed: true}, polled, ""},
		"no views yet":      {Shop{Batch: 20}, config.DefaultCache(), FillBatches},
	} {
		e := c.shop.Estimate(c.present)
		got := SuggestionKind("")
		if e.Best != nil {
			got = e.Best.Kind
			_, err := config.LoadCache(filepath.Dir(writeTempFile(t, "cache.yaml", e.Best.YAML)))
			rig.Check(t, err)
		}
		rig.Equal(t, name, got, c.want)
	}
}

func TestBothPagesGetTheSameEstimate(t *testing.T) {
	shop := Shop{Profile: randomProfile(60, 6, 20), Batch: 20}
	rig.Equal(t, "the present point", shop.Curves(config.DefaultCache())[0].Points[2], shop.Estimate(config.DefaultCache()).Present)
}

func TestMeasureTakesInTheWholeStock(t *testing.T) {
	now := time.Now()
	viewed := policy.State{Views: policy.Views{}.Add(50, now)}
	states := map[string]policy.State{"picked": viewed, "stocked": viewed, "unseen": {}}
	rig.Equal(t, "books without whole_stock", len(Measure([][]string{{"picked"}}, states, policy.ShopStats{}, false, now).ChangesPerDay), 1)
	shop := Measure([][]string{{"picked"}}, states, policy.ShopStats{}, true, now)
	rig.Equal(t, "books that are only synced", fmt.Sprint(shop.OnlySynced), "map[1:true]")

	never := withSettings(func(c *config.Cache) { c.Probability.Steps[0].Chance, c.Probability.Steps = 0, c.Probability.Steps[:1] })
	without := shop.Estimate(never).Present
	shop.PassCalls = 200
	if with := shop.Estimate(never).Present; with.CallsPerDay != 200 || with.WrongAtFirst > without.WrongAtFirst/4 {
		t.Errorf("the nightly pass gives %+v, against %+v", with, without)
	}
}
