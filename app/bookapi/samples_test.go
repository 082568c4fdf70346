package bookapi_test

import (
	"errors"
	"fmt"
	"net/http"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/internal/providers/fake"
	"shelftalker/tests/rig"
)

// sample reads a recording of a real service.
func sample(t *testing.T, name string) string {
	t.Helper()
	recorded, err := os.ReadFile(rig.Sample(t, "samples", name+".json"))
	if err != nil {
		t.Fatal(err)
	}
	return string(recorded)
}

func providerOf(name string) fake.Provider {
	for _, p := range fake.Providers() {
		if strings.HasPrefix(name, p.Name+"/") {
			return p
		}
	}
	panic("no provider has the sample " + name)
}

func TestRecordedLookUps(t *testing.T) {
	for _, c := range []struct {
		name string
		isbn book.ISBN
		want string // title|authors|publisher|year|cover
	}{
		{"openlibrary/books-two-isbn13", "9780980200447", "Slow reading|John Miedema|Litwin Books|2009|https://covers.openlibrary.org/b/id/5546156-L.jpg?default=false"},
		{"openlibrary/books-no-authors-no-date", "9780734418227", "Wundersmith: The Calling of Morrigan Crow||Lothian Children's Books|0|https://"},
		{"googlebooks/isbn-two-results", "9789646736344", "Raz-egole sorkh|S. Sepehri|"},
		{"googlebooks/isbn-no-cover", "9780521339056", "Low-dimensional Topology and Kleinian Groups: Warwick and Durham, 1984|D. B. A. Epstein, "},
		{"googlebooks/search-for-sale", "9780795331893", "The Mayo Clinic Breast Cancer Book|Mayo Clinic|RosettaBooks|2012|https://books.google.com/"},
		{"googlebooks/isbn-hit-without-isbn", "9783856735227", ""},
		{"googlebooks/isbn-not-found", fake.Emma, ""},
	} {
		answer, found := fake.FetchOne(t, providerOf(c.name).Source(t, fake.Reply(200, sample(t, c.name))), c.isbn)
		b := answer.Book
		got := fmt.Sprintf("%s|%s|%s|%d|%s", b.Title, b.Byline(), b.Publisher, b.Year, b.CoverURL)
		if answer.Err != nil || found != (c.want != "") || !strings.HasPrefix(got, c.want) || b.Offer != (book.Offer{}) {
			t.Errorf("%s gave %s, %+v, %v", c.name, got, b.Offer, answer.Err)
		}
	}
}

func TestRecordedSearches(t *testing.T) {
	for name, want := range map[string]string{
		"openlibrary/search-with-isbn-field": "3 9780425043769 Dune",
		"googlebooks/search-for-sale":        "4 9780795331893 The Mayo Clinic Breast Cancer Book",
	} {
		books, err := providerOf(name).Connect(t, fake.Reply(200, sample(t, name))).Search.Search(t.Context(), "words")
		if err != nil || len(books) == 0 || fmt.Sprint(len(books), " ", books[0].ISBN, " ", books[0].Title) != want || books[0].Price.Known() {
			t.Errorf("%s gave %+v, %v", name, books, err)
		}
	}
}

func TestRecordedFailures(t *testing.T) {
	for _, c := range []struct {
		name   string
		status int
		cause  string
		busy   bool
		wait   time.Duration
	}{
		{"googlebooks/error-400-bad-key", 400, "keyInvalid): googlebooks.key is probably wrong", false, 0},
		{"googlebooks/error-429-quota", 429, "Quota exceeded", true, 0},
		{"googlebooks/error-429-quota", 403, "quota of googlebooks.key", true, 0},
		{"googlebooks/error-503", 503, "temporarily unavailable", false, 0},
		{"openlibrary/error-429", 429, "Too Many Requests", true, 0},
		{"openlibrary/books-olid-key", 200, "something else", false, 0},
		{"woocommerce/error-401", 401, "woocommerce.key_in_query", false, 0},
		{"woocommerce/v3-products-null-stock", 200, "ignored the filter", false, 0},
		{"shopify/error-access-denied", 200, "needs the scopes", false, 0},
		{"shopify/error-internal", 200, "Internal error", false, 0},
		{"shopify/error-throttled", 200, "THROTTLED", true, 1720 * time.Millisecond},
	} {
		got, _ := fake.FetchOne(t, providerOf(c.name).Source(t, fake.Reply(c.status, sample(t, c.name))), fake.Emma)
		fake.WantError(t, got.Err, c.cause)
		if busy, ok := errors.AsType[*bookapi.BusyError](got.Err); ok != c.busy || ok && busy.RetryAfter != c.wait {
			t.Errorf("%s gave %#v", c.name, got.Err)
		}
	}
}

// asObject makes a recorded product editable, so that a test can give it an ISBN. None of them is a book.
func asObject(value gjson.Result) fake.Object { return value.Value().(fake.Object) }

func TestRecordedWooCommerceProducts(t *testing.T) {
	for _, c := range []struct{ name, path, want string }{
		{"v3-product-plugin-altered-types", "@this", "Book the Green Room {1700 EUR} in_stock 0 [product:282]"},
		{"v3-products-backorder-empty-price", "1", "Dymo LabelWriter 4XL {21600 EUR} on_order 0 [product:208]"},
		{"v3-products-backorder-empty-price", "2", "Woo Singles {0 } in_stock 0 [product:81]"},
		{"v3-products-null-stock", "1", "Test T-Shirt {2500 EUR} in_stock 0 [product:13]"},
		{"v3-sku-hit-is-variation", "0", "Chocolate bars {2200 EUR} in_stock 7774 [product:2783 product:846]"},
		{"v3-variations", "1", "M {2499 EUR} in_stock 0 [product:13 product:15]"},
	} {
		product := fake.With(asObject(gjson.Get(sample(t, "woocommerce/"+c.name), c.path)), fake.Object{"sku": fake.Emma})
		got, _ := fake.FetchOne(t, fake.WooCommerce().Source(t, fake.WithCurrencyRoute(func(w http.ResponseWriter, _ *http.Request) { fake.WriteJSON(w, []fake.Object{product}) })), fake.Emma)
		if b := got.Book; fmt.Sprintf("%s %v %s %d %v", b.Title, b.Price, b.Stock, b.Count, got.Refs) != c.want || strings.Contains(b.Description, "<p>") {
			t.Errorf("%s gave %+v", c.name, got)
		}
	}
}

func TestRecordedShopifyVariants(t *testing.T) {
	products := gjson.Get(sample(t, "shopify/products-variants-stock"), "data.products.edges.#.node").Array()
	for i, want := range []string{"72995 in_stock 100", "78595 in_stock 10", "", "88595 sold_out 0", ""} {
		variant := fake.With(asObject(products[i].Get("variants.edges.0.node")), fake.Object{"barcode": fake.Emma, "product": asObject(products[i])})
		got, found := fake.FetchOne(t, fake.Shopify().Source(t, func(w http.ResponseWriter, _ *http.Request) { fake.WriteJSON(w, fake.ShopifyPage("", variant)) }), fake.Emma)
		if b := got.Book; found != (want != "") || found && fmt.Sprintf("%d %s %d", b.Price.Minor, b.Stock, b.Count) != want {
			t.Errorf("%s gave %+v", products[i].Get("title"), got)
		}
	}
}

// The recordings have had their signatures removed, so the test signs them again.
func TestRecordedNotices(t *testing.T) {
	for name, want := range map[string]string{
		"woocommerce/webhook-product-updated":     "[] [product:18]",
		"shopify/webhook-products-update":         "[] [product:788032119674292900]",
		"shopify/webhook-products-delete":         "[] [product:788032119674292900]",
		"shopify/webhook-inventory-levels-update": "[] [inventory:271878346596884000]",
	} {
		d := newWebhook(sample(t, name))
		for key, value := range gjson.Parse(sample(t, name+".headers")).Map() {
			d.header.Set(key, strings.Replace(value.Str, "REMOVED", sign("secret", d.body), 1))
		}
		if got := readNotice(t, providerOf(name).Name, "secret", d); got != want {
			t.Errorf("%s gave %s; want %s", name, got, want)
		}
	}
}
