package woocommerce_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/config"
	"shelftalker/internal/providers/fake"
)

func emmaProduct(changes fake.Object) fake.Object {
	return fake.With(fake.WooCommerceProduct(fake.Books()[0]), changes)
}

func TestStock(t *testing.T) {
	for _, c := range []struct {
		product fake.Object
		stock   book.Availability
		count   int
	}{
		{fake.Object{"manage_stock": 1, "stock_quantity": "4"}, book.InStock, 4},
		{fake.Object{"manage_stock": "parent"}, book.InStock, 3},
		{fake.Object{"manage_stock": false, "stock_quantity": -1}, book.InStock, 0},
		{fake.Object{"stock_quantity": nil}, book.InStock, 0},
		{fake.Object{"stock_quantity": 0, "backorders": "notify"}, book.OnOrder, 0},
		{fake.Object{"stock_quantity": 0}, book.SoldOut, 0},
		{fake.Object{"stock_status": "onbackorder"}, book.OnOrder, 0},
		{fake.Object{"stock_status": "outofstock"}, book.SoldOut, 0},
		{fake.Object{"stock_status": "ask-us"}, book.Unknown, 0},
	} {
		got, _ := fake.FetchOne(t, fake.WooCommerce().Source(t, fake.WithCurrencyRoute(func(w http.ResponseWriter, _ *http.Request) {
			fake.WriteJSON(w, []fake.Object{emmaProduct(c.product)})
		})), fake.Emma)
		if got.Err != nil || got.Book.Stock != c.stock || got.Book.Count != c.count {
			t.Errorf("%v gave %+v", c.product, got)
		}
	}
}

func TestPagingByGTINWithTheKeyInTheQuery(t *testing.T) {
	source := fake.WooCommerce().Source(t, fake.WithCurrencyRoute(func(w http.ResponseWriter, r *http.Request) {
		if r.FormValue("global_unique_id") != "9780141439587,0141439580,9780141439686,0141439688,9791090636071" || r.FormValue("sku") != "" ||
			r.FormValue("status") != "publish" || r.FormValue("consumer_secret") != fake.APIKey || r.Header.Get("Authorization") != "" {
			t.Errorf("the request was %s", r.URL)
		}
		w.Header().Set("X-WP-TotalPages", "2")
		fake.WriteJSON(w, map[string][]fake.Object{
			"1": {emmaProduct(fake.Object{"global_unique_id": "0141439580"}), emmaProduct(fake.Object{"global_unique_id": fake.UnknownISBN, "status": "draft"})},
			"2": {emmaProduct(fake.Object{"global_unique_id": fake.Persuasion, "id": 8, "price": ""})},
		}[r.FormValue("page")])
	}), func(s *config.Supplier, _ *bookapi.Options) {
		s.WooCommerce.Match, s.WooCommerce.KeyInQuery = config.MatchGTIN, true
	})
	got, err := source.Fetch(t.Context(), []book.ISBN{fake.Emma, fake.Persuasion, fake.UnknownISBN})
	if err != nil || len(got) != 2 || got[fake.Emma].Book.Price != fake.Euros(1250) || got[fake.Persuasion].Book.Price.Known() || !slices.Equal(got[fake.Persuasion].Refs, []string{"product:8"}) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAVariationUsesItsParentsDetailsAndStatus(t *testing.T) {
	for _, status := range []string{"publish", "draft"} {
		got, found := fake.FetchOne(t, fake.WooCommerce().Source(t, fake.WithCurrencyRoute(func(w http.ResponseWriter, r *http.Request) {
			if r.FormValue("include") == "7" {
				fake.WriteJSON(w, []fake.Object{emmaProduct(fake.Object{"sku": "", "status": status, "description": "[vc_row]A novel [sic].[/vc_row]"})})
				return
			}
			fake.WriteJSON(w, []fake.Object{emmaProduct(fake.Object{"id": 9, "parent_id": 7, "type": "variation", "name": "Hardback", "images": []fake.Object{}, "price": 20})})
		})), fake.Emma)
		if status == "draft" {
			if found {
				t.Errorf("a draft's variation gave %+v", got)
			}
		} else if b := got.Book; b.Title != "Emma" || b.Description != "A novel [sic]." || b.CoverURL == "" || b.Price != fake.Euros(2000) ||
			!slices.Equal(got.Refs, []string{"product:7", "product:9"}) {
			t.Errorf("got %+v", got)
		}
	}
}

func TestTheCurrencyIsCachedForAnHour(t *testing.T) {
	replies := make(chan http.HandlerFunc, 3)
	replies <- fake.Reply(500, "")
	replies <- fake.Reply(200, `{"code": "CHF"}`)
	replies <- fake.Reply(403, "{}")
	p, now := fake.WooCommerce(), fake.Now()
	source := p.Source(t, func(w http.ResponseWriter, r *http.Request) {
		if fake.IsCurrencyRequest(r) {
			(<-replies)(w, r)
			return
		}
		p.Serve(fake.Books())(w, r)
	}, func(_ *config.Supplier, o *bookapi.Options) { o.Now = func() time.Time { return now } })
	got, _ := fake.FetchOne(t, source, fake.Emma)
	fake.WantError(t, got.Err, "the shop's currency")
	for i, want := range []string{"CHF", "CHF", "GBP"} {
		if got, _ := fake.FetchOne(t, source, fake.Emma); got.Book.Price.Currency != want {
			t.Errorf("fetch %d gave %+v; want %s", i, got, want)
		}
		now = now.Add(40 * time.Minute)
	}
}

func TestStrayOutputIsSkippedAndNoted(t *testing.T) {
	p := fake.WooCommerce()
	var out strings.Builder
	err := p.Connect(t, func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprint(w, fake.PHPWarning)
		p.Serve(fake.Books())(w, r)
		fmt.Fprint(w, "<!-- cached -->")
	}).Check(t.Context(), fake.Emma, &out)
	if err != nil || !strings.Contains(out.String(), "12.50 EUR") || !strings.Contains(out.String(), "stray output") {
		t.Errorf("got %v and %s", err, &out)
	}
}
