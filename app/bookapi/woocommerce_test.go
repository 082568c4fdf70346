package bookapi

import (
	"maps"
	"net/http"
	"slices"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/config"
)

// wooShop answers the currency itself, and leaves the products to the test.
func wooShop(products http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if isWooCurrency(r) {
			writeJSON(w, object{"code": "EUR"})
			return
		}
		products(w, r)
	}
}

func with(base, changes object) object {
	maps.Copy(base, changes)
	return base
}

func wooEmma(changes object) object { return with(wooProduct(shelf()[0]), changes) }

func TestWooCommerceStock(t *testing.T) {
	for _, c := range []struct {
		product object
		stock   book.Availability
		count   int
	}{
		{object{"manage_stock": 1, "stock_quantity": "4"}, book.InStock, 4},
		{object{"manage_stock": "parent"}, book.InStock, 3},
		{object{"manage_stock": false, "stock_quantity": -1}, book.InStock, 0},
		{object{"stock_quantity": nil}, book.InStock, 0},
		{object{"stock_quantity": 0, "backorders": "notify"}, book.OnOrder, 0},
		{object{"stock_quantity": 0}, book.SoldOut, 0},
		{object{"stock_status": "onbackorder"}, book.OnOrder, 0},
		{object{"stock_status": "outofstock"}, book.SoldOut, 0},
		{object{"stock_status": "ask-us"}, book.Unknown, 0},
	} {
		got, _ := one(t, fakeWooCommerce().source(t, wooShop(func(w http.ResponseWriter, _ *http.Request) {
			writeJSON(w, []object{wooEmma(c.product)})
		})), emma)
		if got.Err != nil || got.Book.Stock != c.stock || got.Book.Count != c.count {
			t.Errorf("%v gave %+v", c.product, got)
		}
	}
}

func TestWooCommercePagesByGTINWithTheKeyInTheQuery(t *testing.T) {
	source := fakeWooCommerce().source(t, wooShop(func(w http.ResponseWriter, r *http.Request) {
		if r.FormValue("global_unique_id") != "9780141439587,0141439580,9780141439686,0141439688,9791090636071" || r.FormValue("sku") != "" ||
			r.FormValue("status") != "publish" || r.FormValue("consumer_secret") != apiKey || r.Header.Get("Authorization") != "" {
			t.Errorf("the request was %s", r.URL)
		}
		w.Header().Set("X-WP-TotalPages", "2")
		writeJSON(w, map[string][]object{
			"1": {wooEmma(object{"global_unique_id": "0141439580"}), wooEmma(object{"global_unique_id": unknown, "status": "draft"})},
			"2": {wooEmma(object{"global_unique_id": persuasion, "id": 8, "price": ""})},
		}[r.FormValue("page")])
	}), func(s *config.Supplier, _ *Options) {
		s.WooCommerce.Match, s.WooCommerce.KeyInQuery = config.MatchGTIN, true
	})
	got, err := source.Fetch(t.Context(), []book.ISBN{emma, persuasion, unknown})
	if err != nil || len(got) != 2 || got[emma].Book.Price != euros(1250) || got[persuasion].Book.Price.Known() || !slices.Equal(got[persuasion].Refs, []string{"product:8"}) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAWooCommerceVariationFollowsItsParent(t *testing.T) {
	for _, status := range []string{"publish", "draft"} {
		got, found := one(t, fakeWooCommerce().source(t, wooShop(func(w http.ResponseWriter, r *http.Request) {
			if r.FormValue("include") == "7" {
				writeJSON(w, []object{wooEmma(object{"sku": "", "status": status, "description": "[vc_row]A novel [sic].[/vc_row]"})})
				return
			}
			writeJSON(w, []object{wooEmma(object{"id": 9, "parent_id": 7, "type": "variation", "name": "Hardback", "images": []object{}, "price": 20})})
		})), emma)
		if status == "draft" {
			if found {
				t.Errorf("a draft's variation gave %+v", got)
			}
		} else if b := got.Book; b.Title != "Emma" || b.Description != "A novel [sic]." || b.CoverURL == "" || b.Price != euros(2000) ||
			!slices.Equal(got.Refs, []string{"product:9", "product:7"}) {
			t.Errorf("got %+v", got)
		}
	}
}

func TestWooCommerceAsksForItsCurrencyOnceAnHour(t *testing.T) {
	replies := make(chan http.HandlerFunc, 3)
	replies <- replying(500, "")
	replies <- replying(200, `{"code": "CHF"}`)
	replies <- replying(403, "{}")
	p, now := fakeWooCommerce(), testTime()
	source := p.source(t, func(w http.ResponseWriter, r *http.Request) {
		if isWooCurrency(r) {
			(<-replies)(w, r)
			return
		}
		p.serving(shelf())(w, r)
	}, func(_ *config.Supplier, o *Options) { o.Now = func() time.Time { return now } })
	got, _ := one(t, source, emma)
	wantError(t, got.Err, "the shop's currency")
	for i, want := range []string{"CHF", "CHF", "GBP"} {
		if got, _ := one(t, source, emma); got.Book.Price.Currency != want {
			t.Errorf("fetch %d gave %+v; want %s", i, got, want)
		}
		now = now.Add(40 * time.Minute)
	}
}
