package config

import (
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"
)

func folderWith(t *testing.T, name, content string) string {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return dir
}

func environmentIn(dir string) (Env, error) {
	return LoadEnv(filepath.Join(dir, ".env"), func(name string) (string, bool) { return dir, name == "CONFIG_DIR" })
}

func loadFolder(dir string) (Settings, error) {
	env, err := environmentIn(dir)
	if err != nil {
		return Settings{}, err
	}
	settings, err := Load(env)
	settings.Env.Get, settings.Env.ConfigDir = nil, ""
	return settings, err
}

func TestShippedFilesMatchTheDefaults(t *testing.T) {
	defaults, _ := loadFolder(t.TempDir())
	for shipped, name := range map[string]string{"cache.yaml": "cache.yaml", "site.yaml": "site.yaml", "env.example": ".env"} {
		content, _ := Shipped.ReadFile(shipped)
		if got, err := loadFolder(folderWith(t, name, string(content))); err != nil || fmt.Sprint(got) != fmt.Sprint(defaults) {
			t.Errorf("%s gives %+v, %v", shipped, got, err)
		}
	}
}

func TestABadSettingNamesItsLineAndCause(t *testing.T) {
	const steps = "probability:\n  steps:\n    - { after: 3d, chance: 20% }\n"
	for _, c := range []struct{ file, content, want string }{
		{"cache.yaml", "mode: blocking\npolcy: ttl\n", `:2: unknown key "polcy"`},
		{"cache.yaml", steps + "    - { after: 1d, chance: 40% }\n", ":4: probability.steps[1].after is out of order"},
		{"cache.yaml", steps + "    - { after: 4d, chance: 140% }\n", ":4: a chance of 140% is over 100%"},
		{"cache.yaml", steps + "    - { after: 4d, chance: 0.2 }\n", ":4: a chance of 0.2 is ambiguous: write 20% or 0.2%"},
		{"cache.yaml", steps + "  sold_out:\n    - { after: 2d, chance: 9% }\n    - { after: 1d, chance: 9% }\n", ":6: probability.sold_out[1].after is out of order"},
		{"cache.yaml", steps + "  low_stock:\n" + strings.Repeat("    - { after: 2d, chance: 9% }\n", 51), "probability.low_stock needs from 1 to 50 steps"},
		{"cache.yaml", steps + "    - { after: 4d }\n", ":4: a step needs both"},
		{"cache.yaml", steps + "    -\n", ":4: this item of the list is empty"},
		{"cache.yaml", "\nmax_wait: 2\n", `:2: "2" is not a length of time`},
		{"cache.yaml", "max_wait: 5m\n", ":1: max_wait is over the limit of 30s"},
		{"cache.yaml", "ttl:\n  refresh_after: off\n", `:2: "off" is not a length of time`},
		{"cache.yaml", "policy: ttl\nexpire_after: 1d\n", ":2: expire_after (1d) comes before"},
		{"cache.yaml", "budget:\n  calls_per_day: 1.000\n", ":2: 1.000 is not a whole number"},
		{"cache.yaml", "budget: { calls_per_day: 2.5 }\n", ":1: 2.5 is not a whole number"},
		{"cache.yaml", "policy: ttl\npolicy: budget\n", ":2: this line sets policy again, after line 1"},
		{"cache.yaml", "policy: ttl\n---\nmode: blocking\n", ":3: settings after a second ---"},
		{"cache.yaml", strings.Repeat("#", 300<<10), "at most 256 KB"},
		{"site.yaml", "name: Caf\xe9\n", ":1: the file does not say what encoding"},
		{"site.yaml", "name: Shop\ntime_zone: Mars/Olympus\n", ":2: time_zone"},
		{"site.yaml", "language: es\n", "choose one of de, en, fr"},
		{"site.yaml", "accent: red\n", "must be a colour"},
		{"site.yaml", "buy_url: javascript:{isbn}\n", "http or https"},
		{".env", "A=1\nDATABASE_URL='mysql://secret\n", ".env:2: expected NAME=value"},
		{".env", "APP_ADDR=127.0.0.1:99999\n", "APP_ADDR"},
		{".env", "APP_URL=https://books.example/shop\n", "no path"},
		{".env", "TRUSTED_PROXIES=nginx\n", "TRUSTED_PROXIES"},
	} {
		if _, err := loadFolder(folderWith(t, c.file, c.content)); err == nil || !strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "secret") {
			t.Errorf("%.60q: got %v, want %q", c.content, err, c.want)
		} else if c.file != ".env" {
			checkTranslated(t, err)
		}
	}
}

func TestValuesAreReadAsTyped(t *testing.T) {
	cache, err := LoadCache(folderWith(t, "cache.yaml",
		"expire_after: 1d12h\nsweep_after: off\nadaptive: { min_age: 1.5h, cost_ratio: 1.125 }\nbudget: { calls_per_day: 0500 }\nprobability: { steps: [{ after: 2w, chance: 1 }] }"))
	want := DefaultCache()
	want.Adaptive.CostRatio = 1.125
	want.ExpireAfter, want.Adaptive.MinAge, want.Probability.Steps = Duration(36*time.Hour), Duration(90*time.Minute), []Step{{Duration(14 * Day), 0.01}}
	if err != nil || !reflect.DeepEqual(cache, want) {
		t.Errorf("got %+v, %v", cache, err)
	}
	site, err := LoadSite(folderWith(t, "site.yaml", "name: 1984\nphone: 01234567\naddress: +44\nopening_hours: [9.30]\n"))
	if got := fmt.Sprint(site.Name, " ", site.Phone, " ", site.Address, site.OpeningHours); err != nil || got != "1984 01234567 +44[9.30]" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestFilesSavedByNotepadReadTheSame(t *testing.T) {
	for name, content := range map[string]string{"site.yaml": "name: Café Livre\nabout: |\n  One\n  Two\n", ".env": "METRICS_TOKEN=café\nAPP_ADDR=:80\n"} {
		want, _ := loadFolder(folderWith(t, name, content))
		windows := strings.ReplaceAll(content, "\n", "\r\n")
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows)
		for _, saved := range []string{windows, strings.ReplaceAll(content, ": ", ":\u00a0"), "\ufeff" + windows, wide} {
			if got, err := loadFolder(folderWith(t, name, saved)); err != nil || !reflect.DeepEqual(got, want) || !strings.Contains(fmt.Sprint(got), "afé") {
				t.Errorf("%q gives %+v, %v", saved, got, err)
			}
		}
	}
}

func TestTheWatcherIgnoresAHalfWrittenFile(t *testing.T) {
	dir := folderWith(t, "cache.yaml", "policy: ttl\n")
	current, _ := LoadCache(dir)
	watcher := WatchCache(dir, current, func(c Cache) { current = c }, slog.New(slog.DiscardHandler))
	for i, step := range []struct {
		content  string
		want     Policy
		rejected bool
	}{
		{"policy: ttl\n", ByTTL, false}, {"", ByTTL, false}, {"policy: budget\n", ByTTL, false}, {"policy: budget\n", ByBudget, false},
		{"policy: [\n", ByBudget, false}, {"policy: [\n", ByBudget, true}, {"policy: budget\n", ByBudget, true}, {"policy: budget\n", ByBudget, false},
	} {
		if err := os.WriteFile(filepath.Join(dir, "cache.yaml"), []byte(step.content), 0o600); err != nil {
			t.Fatal(err)
		}
		watcher.Poll()
		if current.Policy != step.want || (watcher.Rejected() != nil) != step.rejected {
			t.Errorf("poll %d: policy %s, rejected: %v", i, current.Policy, watcher.Rejected())
		}
	}
}
