package simulator

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"shelftalker/config"
)

// randomProfile returns a shop in which a few posts get most of the views, and a few books have most of the changes.
func randomProfile(books, posts int, viewsPerDay float64) Profile {
	random := rand.New(rand.NewPCG(1, 1))
	var p Profile
	for range books {
		p.ChangesPerDay = append(p.ChangesPerDay, 0.08*math.Exp(1.3*random.NormFloat64()))
	}
	for rank := range posts {
		post := PostProfile{ViewsPerDay: viewsPerDay / float64(rank+1) / (math.Log(float64(posts)) + 0.58)}
		for range booksPerPost {
			post.Books = append(post.Books, random.IntN(books))
		}
		p.Posts = append(p.Posts, post)
	}
	return p
}

func TestWhatIfShowsFewerWrongDisplaysForMoreCalls(t *testing.T) {
	curves := WhatIf(randomProfile(200, 20, 60), config.DefaultCache(), 1)
	if len(curves) != 4 {
		t.Fatalf("got %d curves", len(curves))
	}
	for _, curve := range curves {
		if len(curve.Points) != 5 {
			t.Fatalf("%s has %d points", curve.Policy, len(curve.Points))
		}
		if fewest, most := curve.Points[0], curve.Points[4]; most.CallsPerDay < 2*fewest.CallsPerDay || most.WrongShare > fewest.WrongShare/2 {
			t.Errorf("%s goes only from %+v to %+v", curve.Policy, fewest, most)
		}
		for i, point := range curve.Points {
			if point.Present != (curve.Policy == config.ByProbability && i == 2) {
				t.Errorf("present is %t for %+v", point.Present, point)
			}
		}
	}
	now, budget := curves[0].Points[2], curves[3].Points[2]
	if math.Abs(budget.CallsPerDay/now.CallsPerDay-1) > 0.05 || budget.WrongShare > 0.9*now.WrongShare {
		t.Errorf("the budget gives %+v against %+v", budget, now)
	}
}

func TestWhatIfYAMLLoads(t *testing.T) {
	extreme := config.DefaultCache()
	extreme.Probability.Steps = []config.Step{{After: 0, Chance: 0.001}, {After: seconds(0.001), Chance: 0.5}, {After: config.Duration(3000 * config.Day), Chance: 0.9}, {After: config.Duration(maxLength), Chance: 1}}
	extreme.TTL.RefreshAfter, extreme.Adaptive.CostRatio, extreme.Adaptive.MinAge = config.Duration(maxLength), 100, 0
	for _, present := range []config.Cache{config.DefaultCache(), extreme} {
		for _, curve := range WhatIf(randomProfile(12, 1, 1), present, 20) {
			for _, point := range curve.Points {
				loaded, err := config.LoadCache(filepath.Dir(writeTempFile(t, "cache.yaml", point.YAML)))
				if err != nil || loaded.Policy != curve.Policy || asYAML(loaded) != point.YAML {
					t.Errorf("%s loads as %+v (%v)", point.YAML, loaded, err)
				}
			}
		}
	}
}

func TestAScaledDownShopGivesTheWholeShopsFigures(t *testing.T) {
	// 48,000 books in busy posts, each changing every 10 days and kept for 3.
	shop := Profile{ChangesPerDay: make([]float64, 48_000)}
	for book := range shop.ChangesPerDay {
		if book%12 == 0 {
			shop.Posts = append(shop.Posts, PostProfile{ViewsPerDay: 5000})
		}
		shop.ChangesPerDay[book] = 0.1
		shop.Posts[book/12].Books = append(shop.Posts[book/12].Books, book)
	}
	settings := config.DefaultCache()
	settings.Policy = config.ByTTL
	m, _ := Shop{Profile: shop}.model()
	traffic, got := m.traces[0], m.point(settings)
	if wrong := 1 + math.Expm1(-0.3)/0.3; math.Abs(got.CallsPerDay/16_000-1) > 0.06 || math.Abs(got.WrongShare/wrong-1) > 0.1 {
		t.Errorf("got %+v, want about 16000 calls and %.3f wrong", got, wrong)
	}
	if len(traffic.events) > modelDisplays/5 {
		t.Errorf("the model has %d events", len(traffic.events))
	}
}

func TestWhatIfReturnsNoCurvesWithoutViews(t *testing.T) {
	unvisited := Profile{[]PostProfile{{[]int{0}, 0}, {[]int{7}, 5}, {nil, 5}, {[]int{0}, math.NaN()}}, []float64{1}}
	for _, profile := range []Profile{{}, unvisited} {
		if curves := WhatIf(profile, config.DefaultCache(), 1); curves != nil {
			t.Errorf("got %+v", curves)
		}
	}
}

func BenchmarkWhatIf(b *testing.B) {
	for name, c := range map[string]struct {
		shop  Profile
		batch int
	}{
		"small":         {randomProfile(700, 120, 1000), 1},
		"small batched": {randomProfile(700, 120, 1000), 20},
		"huge":          {randomProfile(50_000, 8000, 1e6), 1},
		"huge batched":  {randomProfile(50_000, 8000, 1e6), 100},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				WhatIf(c.shop, config.DefaultCache(), c.batch)
			}
		})
	}
}
