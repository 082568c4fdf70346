package config

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"shelftalker/lang"
)

func textIn(t *testing.T, code string, message error) string {
	locale, err := lang.New(code, time.UTC)
	if err != nil {
		t.Fatal(err)
	}
	return locale.Text(message)
}

// checkTranslated checks that a message, and each message inside it, has a text of its own in every language.
func checkTranslated(t *testing.T, message error) {
	t.Helper()
	for _, code := range lang.Languages() {
		if text := textIn(t, code, message); code != "en" && text == message.Error() || strings.Contains(text, "<no value>") {
			t.Errorf("%q is %q in %s", message, text, code)
		}
	}
	if outer, ok := errors.AsType[*lang.Message](message); ok {
		for _, inner := range outer.Unwrap() {
			checkTranslated(t, inner)
		}
	}
}

func TestCacheMessages(t *testing.T) {
	for _, c := range []struct{ settings, code, want string }{
		{"", "en", "Older than 3 days, a book has a 40% chance"},
		{"probability: {steps: [{after: 1d, chance: 12.5%}]}", "en", "a 12.5% chance"},
		{"probability: {steps: [{after: 1d, chance: 12.5%}]}", "fr", "est de 12,5"},
		{"policy: ttl", "de", "älter als 3 Tage sind"},
		{"policy: adaptive\nadaptive: {cost_ratio: 20}", "en", "about 2000% of"},
		{"policy: adaptive\nadaptive: {min_observations: 1}", "en", "checked once"},
		{"policy: budget\nbudget: {calls_per_day: 2500}", "de", "2.500 Abrufe pro Tag"},
		{"mode: blocking", "fr", "attend jusqu’à 2 secondes"},
		{"expire_after: 20d", "de", "älter als 20 Tage sind, werden immer aktualisiert (Wartezeit: höchstens 2 Sekunden)"},
		{"sweep_after: 1w", "fr", "au bout de 7 jours"},
	} {
		cache, err := LoadCache(folderWith(t, "cache.yaml", c.settings))
		if err != nil {
			t.Fatal(err)
		}
		var sentences []string
		for _, message := range cache.Messages() {
			sentences = append(sentences, textIn(t, c.code, message))
		}
		got := strings.Join(sentences, " ")
		if !strings.Contains(strings.ReplaceAll(got, "\u00a0", " "), c.want) || c.code == "en" && got != strings.Join(cache.Describe(), " ") {
			t.Errorf("%q gives %q, want %q", c.settings, got, c.want)
		}
	}
}

func TestARejectedCacheFileIsExplainedInTheShopsLanguage(t *testing.T) {
	unreadable := t.TempDir()
	if err := os.Mkdir(filepath.Join(unreadable, "cache.yaml"), 0o700); err != nil {
		t.Fatal(err)
	}
	for dir, want := range map[string]string{
		folderWith(t, "cache.yaml", "\nttl: 4d"):      "cache.yaml, Zeile 2: ttl enthält eigene Schlüssel; schreiben Sie: ttl: { refresh_after: 4d }",
		folderWith(t, "cache.yaml", "max_wait: soon"): "Zeile 1: „soon“ ist keine Zeitdauer",
		folderWith(t, "cache.yaml", "mode: at once"):  "Zeile 1: mode ist „…“",
		folderWith(t, "cache.yml", ""):                "benennen Sie die Datei in cache.yaml um",
		unreadable:                                    "die Datei kann nicht gelesen werden",
	} {
		if _, err := LoadCache(dir); !strings.Contains(textIn(t, "de", err), want) {
			t.Errorf("got %q, want %q", textIn(t, "de", err), want)
		}
	}
}
