package simulator

import (
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/tests/rig"
)

func TestOnlyAFalseStatusOrPriceIsAWrongDisplay(t *testing.T) {
	r := run(mustRead(t, header+`0,stock,fewer,3
0,stock,gone,1
0,stock,gone-too,1
0,stock,back,0
0,stock,gone-and-back,1
0,stock,repriced,4
0,post,p,fewer gone gone-too back gone-and-back repriced counted-later oversold
1,stock,fewer,1
1,stock,gone,0
1,stock,gone-too,0
1,change,gone-too,
1,stock,back,2
1,stock,gone-and-back,0
1,change,repriced,
1,stock,counted-later,5
1,stock,oversold,-1
2,stock,gone-and-back,6
3,view,p,
`), setup{settings: config.DefaultCache(), batch: 1})
	rig.Equal(t, "wrong, false in stock and false sold out", fmt.Sprint(8*r.WrongShare, 8*r.FalseInStockShare, 8*r.FalseSoldOutShare), "5 3 1")
}

func TestAPolicySeesACountOnlyByFetchingIt(t *testing.T) {
	settings := withSettings(func(c *config.Cache) { c.Probability.SoldOut = []config.Step{{After: 0, Chance: 1}} })
	calls := func(events string) int {
		return run(mustRead(t, header+events), setup{settings: settings, batch: 1}).Calls
	}
	rig.Equal(t, "sold out when published", calls("0,stock,b,0\n0,post,p,b\n5,view,p,\n"), 1)
	rig.Equal(t, "sold out since", calls("0,stock,b,1\n0,post,p,b\n1,stock,b,0\n5,view,p,\n"), 0)
}

func TestTheTableTellsTheTwoFalsehoodsApart(t *testing.T) {
	var out strings.Builder
	path := writeTempFile(t, "t.csv", header+"0,stock,a,1\n0,post,p,a b\n5,stock,a,0\n9,view,p,\n")
	rig.Check(t, Command(&out, config.DefaultCache(), Options{Trace: path, Batch: 1}))
	want := "False in stock False sold out probability (present) 0.0 50.0% 50.0% 0.0% 0s 50.0% 0.0%"
	rig.Equal(t, out.String(), strings.Contains(strings.Join(strings.Fields(out.String()), " "), want), true)
}

// diceByCount returns the settings that the shipped cache.yaml has as a comment.
func diceByCount(t *testing.T) config.Cache {
	shipped, err := config.Shipped.ReadFile("cache.yaml")
	rig.Check(t, err)
	comment := regexp.MustCompile(`# probability:\n(#   .*\n)+`).Find(shipped)
	settings, err := config.LoadCache(filepath.Dir(writeTempFile(t, "cache.yaml", strings.ReplaceAll(string(comment), "# ", ""))))
	rig.Check(t, err)
	rig.Equal(t, "steps for books that are sold out", len(settings.Probability.SoldOut), 2)
	return settings
}

// withoutCounts returns a trace as a source without counts gives it: a book changes when it sells out or comes back.
func withoutCounts(counted *trace) *trace {
	plain := &trace{books: counted.books, lists: counted.lists}
	soldOut := map[int32]bool{}
	for _, e := range counted.events {
		if e.kind == stock {
			if soldOut[e.id] == (e.copies == 0) {
				continue
			}
			soldOut[e.id] = e.copies == 0
			e.kind = change
		}
		plain.events = append(plain.events, e)
	}
	return plain
}

// checkCounts compares what uses the count with the default dice, whose result it returns. budget and steps are the highest
// acceptable ratios of their wrong displays, at one book a call.
func checkCounts(t *testing.T, traffic *trace, budget, steps float64) result {
	against := func(name string, traffic *trace, batch int, settings func(dice result) config.Cache, mostCalls, mostWrong float64) result {
		s := setup{settings: config.DefaultCache(), batch: batch, latency: 300 * time.Millisecond, seed: 1}
		dice := run(traffic, s)
		s.settings = settings(dice)
		r := run(traffic, s)
		calls, wrong := float64(r.Calls)/float64(dice.Calls), r.WrongShare/dice.WrongShare
		t.Logf("%-22s %.2f× the calls, %.2f× the wrong displays", name, calls, wrong)
		if calls > mostCalls || wrong > mostWrong {
			t.Errorf("want at most %.2f× and %.2f×", mostCalls, mostWrong)
		}
		return dice
	}
	sameCalls := func(dice result) config.Cache {
		return withSettings(func(c *config.Cache) {
			c.Policy, c.Budget.CallsPerDay = config.ByBudget, int(math.Round(dice.CallsPerDay))
		})
	}
	against("steps by count", traffic, 1, func(result) config.Cache { return diceByCount(t) }, 1.15, steps)
	against("fill_batches", traffic, 20, func(result) config.Cache { return filledDice }, 0.45, 0.3)
	against("fill_batches, no count", withoutCounts(traffic), 20, func(result) config.Cache { return filledDice }, 0.45, 0.45)
	against("budget, no count", withoutCounts(traffic), 1, sameCalls, 1.01, 0.9)
	return against("budget", traffic, 1, sameCalls, 1.01, budget)
}

func TestCountsHelpTheMadeUpShop(t *testing.T) {
	t.Parallel()
	checkCounts(t, sampleShop().trace(1), 0.65, 0.85)
}

func TestCountsHelpOnRecordedTraces(t *testing.T) {
	// calls and wrong come from an independent implementation of the default policy.
	for name, want := range map[string]struct{ calls, wrong float64 }{"counted-real-sales": {32998, 0.0411}, "counted-synthetic": {50932, 0.0369}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dice := checkCounts(t, recordedTrace(t, name), 0.5, 0.8)
			if math.Abs(float64(dice.Calls)/want.calls-1) > 0.02 || math.Abs(dice.WrongShare/want.wrong-1) > 0.05 {
				t.Errorf("probability makes %d calls with a wrong share of %.4f, want about %+v", dice.Calls, dice.WrongShare, want)
			}
		})
	}
}

// Some suppliers send a large number for "in stock". That must not make a book look safe for weeks.
func TestACountThatIsOnlyEver0Or100DoesNoHarm(t *testing.T) {
	t.Parallel()
	traffic := syntheticShop{days: 60, books: 300, posts: 36, viewsPerDay: 120, counted: true}.trace(1)
	for i := range traffic.events {
		traffic.events[i].copies = 100 * min(traffic.events[i].copies, 1)
	}
	checkBudget(t, traffic, 0.95, 0.3)
}

func FuzzTrace(f *testing.F) {
	f.Add(smallTrace)
	f.Add(header + "0,stock,b,1000000000\n0,post,p,b\n90000,view,p,\n90001,stock,b,0\n300000000,view,p,\n300000001,view,p,\n")
	f.Fuzz(func(t *testing.T, text string) {
		traffic, err := readTrace("t.csv", strings.NewReader(text))
		if err != nil {
			return
		}
		r := run(traffic, setup{settings: withSettings(func(c *config.Cache) { c.Policy = config.ByBudget }), batch: 2})
		if !(r.FalseInStockShare+r.FalseSoldOutShare <= r.WrongShare+1e-9 && r.WrongShare <= 1) {
			t.Errorf("got %+v", r)
		}
	})
}
