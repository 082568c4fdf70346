package policy

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/lang"
)

func mustLocale(t *testing.T, tag string) *lang.Locale {
	t.Helper()
	locale, err := lang.New(tag, time.UTC)
	if err != nil {
		t.Fatal(err)
	}
	return locale
}

func TestForecastsUseTheLanguagesNumbersAndPlurals(t *testing.T) {
	steps := probability{Steps: []config.Step{{After: config.Duration(3 * day), Chance: 0.125}}}
	reason := steps.Explain(stateAged(time.Hour), &Shop{}, noon()).Reason
	for tag, wants := range map[string][]string{
		"en": {"over 3 days old", "12.5%"},
		"fr": {"Passé 3 jours", "12,5"},
		"de": {"mehr als 3 Tage zurückliegt", "12,5"},
	} {
		for _, want := range wants {
			if text := mustLocale(t, tag).Text(reason); !strings.Contains(text, want) {
				t.Errorf("%q lacks %q", text, want)
			}
		}
	}
}

func TestForecastsOfRandomBooksAreCompleteInEveryLanguage(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		s := stateAged(fromDays(math.Exp(2 * random.NormFloat64())))
		s.Habit = ChangeRate{Observations: random.IntN(20), Changes: 10 * random.Float64(), Days: 20 * random.Float64()}
		s.Views = Views{}.Add(float64(20*random.IntN(2)), noon())
		shop := &Shop{Purse: CallBudget{At: noon().UnixMilli(), PerDay: 500, Tokens: float64(250 * random.IntN(2)), Level: 6*random.Float64() - 5}}
		for _, name := range allNames() {
			forecast := policyNamed(name).Explain(s, shop, noon())
			for _, tag := range lang.Languages() {
				text := mustLocale(t, tag).Text(forecast.Reason)
				if !strings.HasSuffix(text, ".") || strings.Contains(text, "<no value>") || (text == forecast.Why) != (tag == "en") {
					t.Fatalf("%s, in %s: %q (Why is %q)", name, tag, text, forecast.Why)
				}
			}
		}
	}
}
