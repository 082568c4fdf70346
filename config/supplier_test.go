package config

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func supplierFrom(t *testing.T, text string) (Supplier, error) {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "supplier.yaml"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return LoadSupplier(dir, func(name string) string {
		switch name {
		case "UNSET":
			return ""
		case "BASE":
			return "https://hidden.example"
		case "TWO_LINES":
			return "hush\nhush"
		}
		return "hush+" + name
	})
}

func TestShippedSupplierFileMatchesTheDefaults(t *testing.T) {
	for _, dir := range []string{".", t.TempDir()} {
		got, err := LoadSupplier(dir, os.Getenv)
		got.Details = append([]string(nil), got.Details...)
		if err != nil || !reflect.DeepEqual(got, DefaultSupplier()) {
			t.Errorf("%s gave %+v, %v", dir, got, err)
		}
	}
}

func TestTheShippedSupplierExamplesWorkOnceUncommented(t *testing.T) {
	shipped, err := os.ReadFile("supplier.yaml")
	if err != nil {
		t.Fatal(err)
	}
	text := regexp.MustCompile(`(?m)^# (\w+:$|  )`).ReplaceAllString(string(shipped), "$1")
	text = strings.Replace(text, "details: []", "details: [openlibrary, googlebooks]", 1)
	for offers, want := range map[string]string{
		"json":        "the JSON API at supplier.example, in batches of up to 20",
		"woocommerce": "WooCommerce shop at shop.example, from published products whose SKU",
		"shopify":     "24-hour token",
	} {
		got, err := supplierFrom(t, strings.Replace(text, "offers: none", "offers: "+offers, 1))
		if err != nil {
			t.Fatal(err)
		}
		if got.JSON.Fields != DefaultSupplier().JSON.Fields {
			t.Errorf("the fields shown as defaults are %+v", got.JSON.Fields)
		}
		words := got.Describe()
		if !strings.Contains(words, want) || !strings.Contains(words, "Open Library, then Google Books") || strings.Contains(words, "hush") {
			t.Errorf("%s is described as %q", offers, words)
		}
	}
}

func TestSupplierSecretsComeFromTheEnvironment(t *testing.T) {
	got, err := supplierFrom(t, `
offers: json
json:
  url: ${BASE}/books/{isbn}?key=${KEY}&format=json
  batch_url: https://clerk:letmein@s.example/?isbn={isbns}&token=t0k
  headers: { Authorization: Bearer written-here, Accept: application/json, X-Shop: "${SHOP}" }
  fields: { price: offer.amount }
shopify: { token: "${UNSET}" }
`)
	if err != nil {
		t.Fatal(err)
	}
	if got.JSON.URL != "https://hidden.example/books/{isbn}?key=hush%2BKEY&format=json" || got.JSON.Headers["X-Shop"] != "hush+SHOP" {
		t.Errorf("got %q and %q", got.JSON.URL, got.JSON.Headers)
	}
	if got.JSON.Fields.Price != "offer.amount" || got.JSON.Fields.Stock != "stock" || got.JSON.BatchSize != 20 {
		t.Errorf("the defaults were lost: %+v", got.JSON)
	}
	for value, secret := range map[string]bool{
		"hush+KEY": true, "hush+SHOP": true, "letmein": true, "t0k": true, "written-here": true, "Y2xlcms6bGV0bWVpbg==": true,
		"json": false, "application/json": false, "{isbns}": false,
	} {
		if slices.Contains(got.Secrets(), value) != secret {
			t.Errorf("%q is a secret: want %v", value, secret)
		}
	}
}

func TestDescribeHidesAnAddressFromTheEnvironment(t *testing.T) {
	got, err := supplierFrom(t, "offers: json\njson:\n  url: ${BASE}/{isbn}\n")
	if words := got.Describe(); err != nil || strings.Contains(words, "hidden") || !strings.Contains(words, "one book to a call") {
		t.Errorf("got %q, %v", words, err)
	}
}

func TestABadSupplierSettingNamesItsLineAndCause(t *testing.T) {
	const json = "offers: json\njson:\n  url: https://s.example/{isbn}\n"
	const shopify = "offers: shopify\nshopify:\n  url: https://s.myshopify.com\n"
	for text, want := range map[string]string{
		"offers: amazon": `:1: offers is "amazon"; choose one of woocommerce, shopify, square, json, none`,
		"offers: square": "Square needs square.token",
		"offers: square\nsquare:\n  token: hush\n  match: barcode":        `:4: square.match is "barcode"`,
		"offers: square\nsquare:\n  token: hush\n  url: http://s.example": ":4: square.url must",
		"\nwhole_stock: true":                          ":2: whole_stock needs a source that can list all its books, but no source of prices is chosen (offers: none)",
		json + "whole_stock: yes":                      ":4: whole_stock needs a source that can list all its books, but json.list_url is not set",
		json + "  changes_url: https://s/changes":      ":4: json.changes_url must contain {since}",
		"\ndetails: [json]":                            `:2: details[0] is "json"`,
		"details:\n- openlibrary\n- openlibrary":       ":3: details[1] repeats openlibrary",
		"timeout: 0s":                                  ":1: timeout must be from 1ms to 2m",
		"calls_per_second: 0":                          ":1: calls_per_second must be",
		"offers: json":                                 ":1: json.url is needed",
		"offers: json\njson:":                          "json.url is needed",
		"offers: json\njson:\n  url: https://s/b":      ":3: json.url must contain {isbn}",
		"offers: json\njson:\n  url: ftp://hush/":      ":3: json.url must be an address",
		json + "  batch_url: https://s/{isbn}":         ":4: json.batch_url must contain {isbns}",
		json + "  search_url: https://s/?k=${UNSET}":   ":4: json.search_url needs UNSET, which is not set",
		json + "  batch_size: 0":                       ":4: json.batch_size must be from 1 to 200",
		json + "  headers:\n    A: b\n    C: ${UNSET}": ":6: json.headers.C needs UNSET",
		json + "  headers:\n    X-Key: ${TWO_LINES}":   ":5: json.headers.X-Key holds a line break",
		json + "  headers:\n    X-Key: ${hush":         ":5: json.headers.X-Key has a ${ that is not",
		json + "  headers:\n    Bearer hush: x":        "json.headers has a name that is not",
		json + "  fields:\n    cost: price":            `:5: unknown key "cost"`,
		json + "  fields:\n    isbn: ''":               ":5: json.fields.isbn is needed",

		json + "  stock_words: {in_stock: [ja], sold_out: [JA]}":                       `:4: json.stock_words lists "JA" twice`,
		"offers: woocommerce\nwoocommerce:\n  url: https://s.example":                  "woocommerce.key and woocommerce.secret are both needed",
		"offers: woocommerce\nwoocommerce: {url: 'http://s', key: hush, secret: hush}": ":2: woocommerce.url must start with https://",

		shopify: "shopify.client_id and shopify.client_secret are both needed",
		shopify + "  token: hush\n  client_id: hush":     ":4: shopify.token cannot be used together",
		shopify + "  token: hush\n  match: gtin":         `:5: shopify.match is "gtin"; choose one of barcode, sku`,
		shopify + "  token: hush\n  api_version: latest": ":5: shopify.api_version must be",
	} {
		_, err := supplierFrom(t, text)
		if err == nil || !strings.Contains(err.Error(), "supplier.yaml:") || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hush") {
			t.Errorf("%q gave %v; want %q", text, err, want)
		}
		checkTranslated(t, err)
	}
}

func TestAnEmptySupplierSectionKeepsItsDefaults(t *testing.T) {
	got, err := supplierFrom(t, "offers: json\ndetails: [openlibrary]\nopenlibrary:\njson:\n  url: https://s/{isbn}\n  fields:\n  headers: {}\n")
	if err != nil || got.JSON.Fields != DefaultSupplier().JSON.Fields || got.OpenLibrary.URL != "https://openlibrary.org" {
		t.Errorf("got %+v, %v", got, err)
	}
}
