package bookapi

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
)

// wooRatesAtShop keeps the tax rates that apply at the shop's own address, and sorts
// them as WooCommerce does: by priority, then the one that names the place most closely.
func wooRatesAtShop(rates []gjson.Result, settings map[string]string) []gjson.Result {
	country, state, _ := strings.Cut(settings["woocommerce_default_country"], ":")
	is := func(name string) func(string) bool {
		return func(place string) bool { return strings.EqualFold(place, name) }
	}
	// Each part of an address is named by a key, or in newer shops by a list.
	parts := []struct {
		key, list string
		matches   func(string) bool
	}{
		{"country", "countries", is(country)},
		{"state", "states", is(state)},
		{"postcode", "postcodes", func(pattern string) bool { return wooPostcodeMatches(pattern, settings["woocommerce_store_postcode"]) }},
		{"city", "cities", is(settings["woocommerce_store_city"])},
	}
	closeness := map[string]int{}
	rates = slices.DeleteFunc(rates, func(rate gjson.Result) bool {
		for i, part := range parts {
			places := slices.DeleteFunc(append(rate.Get(part.list).Array(), rate.Get(part.key)), func(place gjson.Result) bool { return scalar(place) == "" })
			if len(places) == 0 {
				continue
			} else if !slices.ContainsFunc(places, func(place gjson.Result) bool { return part.matches(scalar(place)) }) {
				return true
			}
			closeness[wooID(rate)] += 1 << (len(parts) - i)
		}
		return false
	})
	slices.SortFunc(rates, func(a, b gjson.Result) int {
		return cmp.Or(cmp.Compare(a.Get("priority").Int(), b.Get("priority").Int()),
			closeness[wooID(b)]-closeness[wooID(a)], cmp.Compare(a.Get("id").Int(), b.Get("id").Int()))
	})
	return rates
}

// wooPostcodeMatches understands a whole postcode, a start such as CB*, and a range such as 10000...19999.
func wooPostcodeMatches(pattern, postcode string) bool {
	plain := strings.NewReplacer(" ", "", "-", "")
	pattern, postcode = plain.Replace(strings.ToUpper(pattern)), plain.Replace(strings.ToUpper(postcode))
	if low, high, isRange := strings.Cut(pattern, "..."); isRange {
		return len(postcode) >= len(low) && len(postcode) <= len(high) && low <= postcode && postcode <= high
	}
	if start, isStart := strings.CutSuffix(pattern, "*"); isStart {
		return strings.HasPrefix(postcode, start)
	}
	return pattern == postcode
}

func wooTaxable(product, parent gjson.Result) bool {
	return cmp.Or(product.Get("tax_status").Str, parent.Get("tax_status").Str) == "taxable"
}

// addTo applies the first rate of each priority in the product's tax class. A compound rate taxes the other taxes too.
func (t *wooTax) addTo(price book.Money, product, parent gjson.Result) book.Money {
	if !wooTaxable(product, parent) {
		return price
	}
	class := product.Get("tax_class").Str
	if class == "parent" {
		class = parent.Get("tax_class").Str
	}
	simple, compound, applied := 1.0, 1.0, map[int64]bool{}
	for _, rate := range t.rates {
		priority := rate.Get("priority").Int()
		if applied[priority] || cmp.Or(rate.Get("class").Str, "standard") != cmp.Or(class, "standard") {
			continue
		}
		applied[priority] = true
		if share := rate.Get("rate").Float() / 100; rate.Get("compound").Bool() {
			compound *= 1 + share
		} else {
			simple += share
		}
	}
	// A price entered without tax has more decimals than a coin, so that it comes out round with tax.
	exact := float64(price.Minor)
	if _, places, err := currencyOf(price.Currency); err == nil && decimal.MatchString(scalar(product.Get("price"))) && !wooHasChoices(product) {
		exact = product.Get("price").Float() * math.Pow10(places)
	}
	const nudge = 1e-6 // so that a half which a float holds as 0.4999… rounds up
	price.Minor = int64(math.Round(exact*simple*compound + nudge))
	return price
}
