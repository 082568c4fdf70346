package admin

import (
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/bojanz/currency"

	"shelftalker/app/settings"
	"shelftalker/internal/checkout"
	"shelftalker/lang"
)

// option is one choice of a select.
type option struct {
	value, label string
	countries    string // for a currency: the codes of those that use it, for region.js
}

// options lists a field's choices, with current among them; nil if it is not chosen from a list.
func (p Page) options(e settings.Entry, current string) (all []option) {
	switch e.Key {
	case settings.KeyLanguage:
		tags := append(lang.Languages(), "en-US", "fr-CA", "fr-CH", "de-AT", "de-CH", current) // those that write prices or dates in their own way
		for _, tag := range slices.Compact(slices.Sorted(slices.Values(tags))) {
			all = append(all, option{value: tag, label: languageName(tag)})
		}
		return all
	case settings.KeyCurrency:
		all = slices.Clone(currencies())
	case "checkout." + checkout.PathPayments:
		all = []option{{value: checkout.NoProvider, label: p.t("setting_choice.nobody")}, {value: checkout.Stripe, label: p.t("setting_choice.stripe")}}
	default:
		for _, choice := range e.Choices {
			all = append(all, option{value: choice, label: p.t("setting_choice." + choice)})
		}
	}
	if all != nil && !slices.ContainsFunc(all, func(o option) bool { return o.value == current }) {
		all = append(all, option{value: current, label: current})
	}
	return all
}

// languageName is in that language, such as "Deutsch (AT)".
func languageName(tag string) string {
	locale, err := lang.New(tag, time.UTC)
	if err != nil {
		return tag
	}
	if _, region, has := strings.Cut(tag, "-"); has {
		return locale.T("settings_page.own_language") + " (" + region + ")"
	}
	return locale.T("settings_page.own_language")
}

// currencies lists those that some country uses.
var currencies = sync.OnceValue(func() (all []option) {
	countries := map[string][]string{}
	for first := 'A'; first <= 'Z'; first++ {
		for second := 'A'; second <= 'Z'; second++ {
			country := string([]rune{first, second})
			if code, ok := currency.ForCountryCode(country); ok {
				countries[code] = append(countries[code], country)
			}
		}
	}
	for _, code := range slices.Sorted(maps.Keys(countries)) {
		label := code
		if symbol, _ := currency.GetSymbol(code, currency.NewLocale("en")); symbol != code {
			label += " (" + symbol + ")"
		}
		all = append(all, option{code, label, strings.Join(countries[code], " ")})
	}
	return all
})
