package simulator

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/tests/rig"
)

// checkRatios compares settings with the default dice, at 20 books a call for filled batches and at one for the feed.
func checkRatios(t *testing.T, traffic *trace) {
	for _, c := range []struct {
		name         string
		settings     config.Cache
		batch        int
		calls, wrong float64
	}{{"fill_batches", filledDice, 20, 0.6, 0.45}, {"poll_changes", polled, 1, 1, 0.03}} {
		s := setup{settings: config.DefaultCache(), batch: c.batch, latency: 300 * time.Millisecond, seed: 1}
		dice := run(traffic, s)
		s.settings = c.settings
		r := run(traffic, s)
		calls, wrong, atFirst := float64(r.Calls)/float64(dice.Calls), r.WrongShare/dice.WrongShare, r.WrongShareFirstPaint/dice.WrongShareFirstPaint
		t.Logf("%s: %.3f× the calls, %.3f× the wrong displays, %.3f× at first paint", c.name, calls, wrong, atFirst)
		if calls > c.calls || max(wrong, atFirst) > c.wrong {
			t.Errorf("want at most %.2f× the calls and %.2f× the wrong displays", c.calls, c.wrong)
		}
	}
}

func TestFilledBatchesAndAFeedBeatTheDice(t *testing.T) {
	t.Parallel()
	checkRatios(t, sampleShop().trace(1))
}

func TestFilledBatchesAndAFeedOnRecordedTraces(t *testing.T) { eachRecordedTrace(t, checkRatios) }

func TestAPollCostsOneCallAndOneForEachFurtherHundredBooks(t *testing.T) {
	for changed, want := range map[int]int{0: 3, 100: 3, 101: 4, 250: 5} {
		var text strings.Builder
		text.WriteString(header + "0,post,p,b0\n")
		for i := range changed {
			fmt.Fprintf(&text, "10,change,b%d,\n10,change,b%[1]d,\n", i)
		}
		text.WriteString("899,view,p,\n2701,view,p,\n")
		r := run(mustRead(t, text.String()), setup{settings: polled, batch: 1})
		rig.Equal(t, fmt.Sprint("calls for ", changed), r.Calls, want)
		rig.Equal(t, "wrong displays, before the poll only", r.WrongShare*2, float64(min(changed, 1)))
	}
}

func TestAFetchThatBeganBeforeAReportedChangeDoesNotUndoIt(t *testing.T) {
	settings := config.Cache{Policy: config.ByTTL, TTL: config.TTL{RefreshAfter: seconds(60)}, PollChanges: seconds(1)}
	r := run(mustRead(t, header+"0,post,p,b\n100,view,p,\n102.5,change,b,\n110,view,p,\n"), setup{settings: settings, batch: 1, latency: 5 * time.Second})
	rig.Equal(t, "wrong share", r.WrongShare, 0.0)
}
