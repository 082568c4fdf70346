package simulator

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"shelftalker/config"
)

func writeTempFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func simulate(t *testing.T, options Options) string {
	t.Helper()
	settings := config.DefaultCache()
	settings.Policy = config.ByTTL
	options.Trace = writeTempFile(t, "t.csv", header+"0,post,p,a b\n5,change,a,\n345600,view,p,\n")
	options.Batch, options.Latency = 1, time.Second
	var out strings.Builder
	if err := Command(&out, settings, options); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestCommandPrintsOneObject(t *testing.T) {
	var got map[string]any
	if err := json.Unmarshal([]byte(simulate(t, Options{JSON: true})), &got); err != nil {
		t.Fatal(err)
	}
	for key, want := range map[string]float64{"displays": 2, "calls": 2, "wrong_share": 0, "wrong_share_first_paint": 0.5} {
		if got[key] != want {
			t.Errorf("%s = %v, want %v", key, got[key], want)
		}
	}
}

func TestCommandComparesThePolicies(t *testing.T) {
	out := strings.Join(strings.Fields(simulate(t, Options{})), " ")
	for _, want := range []string{"Longest wait ttl, 3d (present) 0.5 0.0% 50.0% 0.0% 0s probability", "adaptive, cost_ratio 0.1 0.5", "budget, 1 a day 0.2"} {
		if !strings.Contains(out, want) {
			t.Errorf("%q lacks %q", out, want)
		}
	}
}

func TestCommandNamesWhatIsWrong(t *testing.T) {
	for want, options := range map[string]Options{
		"--batch is 0":          {},
		"--latency is -1s":      {Batch: 1, Latency: -time.Second},
		"cannot read the trace": {Batch: 1, Trace: filepath.Join(t.TempDir(), "absent.csv")},
		"is a folder":           {Batch: 1, Trace: t.TempDir()},
	} {
		if err := Command(nil, config.DefaultCache(), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTheSeedDecidesTheTraceAndTheResult(t *testing.T) {
	shop := syntheticShop{days: 20, books: 100, posts: 10, viewsPerDay: 50}
	outcome := func(seed uint64) []tableRow {
		return compare(shop.trace(seed), setup{settings: config.DefaultCache(), batch: 5, seed: seed})
	}
	if first := outcome(1); !reflect.DeepEqual(first, outcome(1)) || first[0].result == outcome(2)[0].result {
		t.Error("the same seed must give the same results, and another seed others")
	}
}
