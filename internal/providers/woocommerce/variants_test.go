package woocommerce_test

import (
	"net/http"
	"testing"

	"shelftalker/internal/providers/fake"
	"shelftalker/tests/rig"
)

func condition(value string) fake.Object {
	return fake.Object{"attributes": []fake.Object{{"name": "Condition", "option": value}}}
}

func TestTheVariantsOfAVariableProduct(t *testing.T) {
	shared := fake.Object{"manage_stock": "parent", "stock_quantity": 5}
	isNew := variation(9, "14", "instock", condition("New"))
	for name, c := range map[string]struct {
		variations any
		want       string
	}{
		"they share the parent's count": {
			[]fake.Object{variation(8, "6", "instock", condition("Foxed"), shared), variation(9, "14", "instock", condition("New"), shared)},
			"8 600 in_stock used (Foxed), 9 1400 x5",
		},
		"one has no SKU":              {[]fake.Object{variation(8, "6", "outofstock", fake.Object{"sku": ""}), isNew}, "8 600 sold_out, 9 1400 in_stock"},
		"one has a mark":              {[]fake.Object{variation(8, "6", "instock", fake.Object{"sku": fake.Emma + "-USED"}), isNew}, "8 600 in_stock used, 9 1400 in_stock"},
		"one is another book, marked": {[]fake.Object{variation(8, "6", "instock", fake.Object{"sku": fake.Persuasion + "U"}), isNew}, "9 1400 in_stock"},
		"one has another book's GTIN": {[]fake.Object{variation(8, "6", "instock", fake.Object{"global_unique_id": fake.Persuasion}), isNew}, "9 1400 in_stock"},
		"none is for sale":            {[]fake.Object{variation(8, "", "instock")}, "7 0 sold_out"},
		"they may not be read":        {fake.Reply(403, "{}"), ""},
	} {
		got, _ := fake.FetchOne(t, fake.WooCommerce().Source(t, routes{productsRoute: variableEmma(), variationsRoute: c.variations}.serve), fake.Emma)
		rig.Equal(t, name, fake.Variants(got), c.want)
	}
}

func TestAVariantHasItsOwnAddressAndThePriceWithTax(t *testing.T) {
	const address = "https://shop.example/buy?attribute_condition=Used"
	shop := withTaxSettings("ES", "no", "incl", routes{
		"v3/taxes":      []fake.Object{{"id": 1, "country": "ES", "class": "standard", "priority": 1, "rate": "10"}},
		productsRoute:   variableEmma(),
		variationsRoute: []fake.Object{variation(8, "6", "instock", condition("Used"), fake.Object{"permalink": address}), variation(9, "10", "instock")},
	})
	got, _ := fake.FetchOne(t, fake.WooCommerce().Source(t, shop.serve), fake.Emma)
	rig.Equal(t, "variants", fake.Variants(got), "8 660 in_stock used, 9 1100 in_stock")
	rig.Equal(t, "addresses", got.Book.URL+" "+got.Variants[0].URL, "https://shop.example/buy "+address)
}

func TestVariantsThroughTheStoreAPI(t *testing.T) {
	got, _ := fake.FetchOne(t, fake.WooCommerce().Source(t, routes{productsRoute: variableEmma(), storeRoute: []fake.Object{
		fake.With(storeVariation(8, "600", true), fake.Object{"variation": "Format: Hardback, Condition: Good, a little foxed", "low_stock_remaining": 2}),
		fake.With(storeVariation(9, "1400", true), fake.Object{"variation": "Format: Hardback, Condition: New", "low_stock_remaining": 2}),
	}}.serve), fake.Emma)
	rig.Equal(t, "variants", fake.Variants(got), "8 600 in_stock used (Good, a little foxed), 9 1400 x2")
	rig.Equal(t, "the format", got.Book.Format, "Hardback")
}

func TestSiblingsThatCannotBeReadFailTheBook(t *testing.T) {
	parent := fake.With(variableEmma()[0], fake.Object{"sku": "", "attributes": []fake.Object{{"name": "Condition", "variation": true, "options": []string{"New", "Used"}}}})
	got, _ := fake.FetchOne(t, fake.WooCommerce().Source(t, routes{
		productsRoute: replyByParameter("include", map[string][]fake.Object{
			"": {variation(9, "14", "instock", fake.Object{"type": "variation", "parent_id": 7})}, "7": {parent},
		}),
		variationsRoute: fake.Reply(500, ""),
	}.serve), fake.Emma)
	fake.WantError(t, got.Err, "500")
}

func TestALookUpThatIsCutShortFailsTheBooksItFound(t *testing.T) {
	got, _ := fake.FetchOne(t, fake.WooCommerce().Source(t, fake.WithCurrencyRoute(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("X-WP-TotalPages", "11")
		fake.WriteJSON(w, []fake.Object{emmaProduct(nil)})
	})), fake.Emma)
	fake.WantError(t, got.Err, "10 pages")
}
