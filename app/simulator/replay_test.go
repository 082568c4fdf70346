package simulator

import (
	"math"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/tests/rig"
)

const header = "second,event,id,books\n"

func mustRead(t *testing.T, text string) *trace {
	t.Helper()
	read, err := readTrace("t.csv", strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return read
}

func seconds(n float64) config.Duration { return config.Duration(n * float64(time.Second)) }

func TestReplayCountsWhatVisitorsSee(t *testing.T) {
	traffic := mustRead(t, header+`0,post,p1,b1 b2 b3
10,change,b1,
20,view,p1,
100,view,p1,
100,view,p1,
110,view,p1,
`)
	type counts struct{ calls, wrong, wrongAtFirst, withheld, waited, longestWait float64 }
	for what, c := range map[string]struct {
		adjust func(*setup)
		want   counts
	}{
		"background":        {func(*setup) {}, counts{3, 1, 3, 0, 0, 0}},
		"two books a call":  {func(s *setup) { s.batch = 2 }, counts{2, 1, 3, 0, 0, 0}},
		"blocking":          {func(s *setup) { s.settings.Mode = config.Blocking }, counts{3, 1, 1, 0, 2, 1}},
		"max_wait runs out": {func(s *setup) { s.settings.Mode, s.latency = config.Blocking, 5*time.Second }, counts{3, 1, 3, 0, 2, 2}},
		"expired":           {func(s *setup) { s.settings.ExpireAfter = seconds(90) }, counts{3, 1, 1, 0, 2, 1}},
		"expired, slowly":   {func(s *setup) { s.settings.ExpireAfter, s.latency = seconds(90), 5*time.Second }, counts{3, 1, 1, 6, 2, 2}},
		"swept beforehand":  {func(s *setup) { s.settings.SweepAfter, s.batch = seconds(58), 3 }, counts{1, 1, 1, 0, 0, 0}},
	} {
		s := setup{settings: config.DefaultCache(), batch: 1, latency: time.Second}
		s.settings.Policy, s.settings.TTL.RefreshAfter = config.ByTTL, seconds(60)
		c.adjust(&s)
		r := run(traffic, s)
		got := counts{float64(r.Calls), r.WrongShare * 12, r.WrongShareFirstPaint * 12, r.WithheldShare * 12, r.WaitShare * 4, r.LongestWaitSeconds}
		if got != c.want || r.Displays != 12 {
			t.Errorf("%s: %+v of %d displays, want %+v", what, got, r.Displays, c.want)
		}
	}
}

func TestOnlyNewBooksStartFresh(t *testing.T) {
	r := run(mustRead(t, header+"0,post,p1,old\n1,change,old,\n1,change,new,\n2,post,p2,old new\n3,view,p2,\n"), setup{settings: config.DefaultCache(), batch: 1})
	if r.WrongShare != 0.5 || r.Calls != 0 {
		t.Errorf("got %+v, want one of two books wrong and no call", r)
	}
}

func TestAChangeDuringAFetchIsMissed(t *testing.T) {
	s := setup{settings: config.Cache{Policy: config.ByTTL, TTL: config.TTL{RefreshAfter: seconds(60)}}, batch: 1, latency: 5 * time.Second}
	if r := run(mustRead(t, header+"0,post,p,b\n100,view,p,\n102,change,b,\n110,view,p,\n"), s); r.WrongShare != 0.5 || r.Calls != 1 {
		t.Errorf("got %+v, want the second view wrong", r)
	}
}

// checkBudget compares the budget policy with the default policy, whose result it returns. single is the highest
// acceptable ratio of their wrong displays at equal calls. batched is the same with a quarter of the calls and 20
// books per call.
func checkBudget(t *testing.T, traffic *trace, single, batched float64) result {
	t.Helper()
	s := setup{settings: config.DefaultCache(), batch: 1, latency: 300 * time.Millisecond, seed: 1}
	base := run(traffic, s)
	s.settings.Policy = config.ByBudget
	for _, c := range []struct {
		batch        int
		calls, wrong float64
	}{{1, 1, single}, {20, 0.25, batched}} {
		s.batch, s.settings.Budget.CallsPerDay = c.batch, int(math.Round(base.CallsPerDay*c.calls))
		r := run(traffic, s)
		calls, wrong := float64(r.Calls)/float64(base.Calls), r.WrongShare/base.WrongShare
		t.Logf("batch %d: %d calls (%.3f× of %d), wrong share %.4f (%.3f× of %.4f)", c.batch, r.Calls, calls, base.Calls, r.WrongShare, wrong, base.WrongShare)
		if calls > 1.05*c.calls || wrong > c.wrong {
			t.Errorf("want at most %.3f× the calls and %.2f× the wrong displays", 1.05*c.calls, c.wrong)
		}
	}
	return base
}

func TestBudgetBeatsProbability(t *testing.T) {
	checkBudget(t, syntheticShop{days: 60, books: 300, posts: 36, viewsPerDay: 120}.trace(1), 0.80, 0.25)
}

func TestBudgetOnRecordedTraces(t *testing.T) {
	traces := rig.Sample(t, "traces")
	// calls and wrong come from an independent implementation of the default policy.
	for name, want := range map[string]struct{ calls, wrong, single float64 }{
		"quiet-real-sales": {19781, 0.153, 0.80},
		"busy-synthetic":   {69668, 0.062, 0.65},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			traffic, err := Options{Trace: filepath.Join(traces, name+".csv.gz")}.load()
			if err != nil {
				t.Fatal(err)
			}
			base := checkBudget(t, traffic, want.single, 0.25)
			if math.Abs(float64(base.Calls)/want.calls-1) > 0.05 || math.Abs(base.WrongShare/want.wrong-1) > 0.08 {
				t.Errorf("probability makes %d calls with a wrong share of %.4f, want about %+v", base.Calls, base.WrongShare, want)
			}
		})
	}
}

func BenchmarkCompareAMillionEvents(b *testing.B) {
	traffic := syntheticShop{days: 180, books: 5000, posts: 1500, viewsPerDay: 4600}.trace(1)
	for name, batch := range map[string]int{"single": 1, "batched": 20} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				compare(traffic, setup{settings: config.DefaultCache(), batch: batch, latency: 300 * time.Millisecond})
			}
			b.ReportMetric(float64(len(traffic.events)), "events")
		})
	}
}
