package woocommerce

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
)

// ratesAtShop returns the tax rates that apply at the shop's own address, sorted as WooCommerce does: by priority, then with
// the most specific place first.
func ratesAtShop(rates []gjson.Result, settings map[string]string) []gjson.Result {
	country, state, _ := strings.Cut(settings["woocommerce_default_country"], ":")
	is := func(name string) func(string) bool {
		return func(place string) bool { return strings.EqualFold(place, name) }
	}
	// A rate gives each part of an address as one value (key) or, in newer versions, as a list.
	parts := []struct {
		key, list string
		matches   func(string) bool
	}{
		{"country", "countries", is(country)},
		{"state", "states", is(state)},
		{"postcode", "postcodes", func(pattern string) bool { return postcodeMatches(pattern, settings["woocommerce_store_postcode"]) }},
		{"city", "cities", is(settings["woocommerce_store_city"])},
	}
	specificity := map[string]int{}
	rates = slices.DeleteFunc(rates, func(rate gjson.Result) bool {
		for i, part := range parts {
			places := slices.DeleteFunc(append(rate.Get(part.list).Array(), rate.Get(part.key)), func(place gjson.Result) bool { return parse.Scalar(place) == "" })
			if len(places) == 0 {
				continue
			} else if !slices.ContainsFunc(places, func(place gjson.Result) bool { return part.matches(parse.Scalar(place)) }) {
				return true
			}
			specificity[idOf(rate)] += 1 << (len(parts) - i)
		}
		return false
	})
	slices.SortFunc(rates, func(a, b gjson.Result) int {
		return cmp.Or(cmp.Compare(a.Get("priority").Int(), b.Get("priority").Int()),
			specificity[idOf(b)]-specificity[idOf(a)], cmp.Compare(a.Get("id").Int(), b.Get("id").Int()))
	})
	return rates
}

// postcodeMatches accepts as pattern a whole postcode, a prefix such as CB*, or a range such as 10000...19999.
func postcodeMatches(pattern, postcode string) bool {
	plain := strings.NewReplacer(" ", "", "-", "")
	pattern = plain.Replace(strings.ToUpper(pattern))
	postcode = plain.Replace(strings.ToUpper(postcode))
	if low, high, isRange := strings.Cut(pattern, "..."); isRange {
		return len(postcode) >= len(low) && len(postcode) <= len(high) && low <= postcode && postcode <= high
	}
	if start, isStart := strings.CutSuffix(pattern, "*"); isStart {
		return strings.HasPrefix(postcode, start)
	}
	return pattern == postcode
}

func isTaxable(product, parent gjson.Result) bool {
	return cmp.Or(product.Get("tax_status").Str, parent.Get("tax_status").Str) == "taxable"
}

// addTo adds tax to a price, using the first rate of each priority in the product's tax class. A compound rate applies to
// the price including the other taxes.
func (t *taxRules) addTo(price book.Money, product, parent gjson.Result) book.Money {
	if !isTaxable(product, parent) {
		return price
	}
	class := product.Get("tax_class").Str
	if class == "parent" {
		class = parent.Get("tax_class").Str
	}
	simple := 1.0
	compound := 1.0
	applied := map[int64]bool{}
	for _, rate := range t.rates {
		priority := rate.Get("priority").Int()
		if applied[priority] || cmp.Or(rate.Get("class").Str, "standard") != cmp.Or(class, "standard") {
			continue
		}
		applied[priority] = true
		share := rate.Get("rate").Float() / 100
		if rate.Get("compound").Bool() {
			compound *= 1 + share
		} else {
			simple += share
		}
	}
	// Start from the unrounded price. Shops enter prices before tax with extra decimals, so that they are round with tax.
	exact := float64(price.Minor)
	if _, places, err := parse.Currency(price.Currency); err == nil && parse.IsDecimal(parse.Scalar(product.Get("price"))) && !HasChoices(product) {
		exact = product.Get("price").Float() * math.Pow10(places)
	}
	const epsilon = 1e-6 // so that 0.5, which a float may hold as 0.4999…, rounds up
	price.Minor = int64(math.Round(exact*simple*compound + epsilon))
	return price
}
