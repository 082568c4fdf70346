package bookapi

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/config"
)

func TestShopifyStock(t *testing.T) {
	untracked := object{"id": "gid://shopify/InventoryItem/1", "tracked": false}
	for _, c := range []struct {
		variant object
		want    book.Availability
	}{
		{object{"inventoryQuantity": 0}, book.SoldOut},
		{object{"inventoryQuantity": -2}, book.SoldOut},
		{object{"inventoryQuantity": -2, "inventoryPolicy": "CONTINUE"}, book.OnOrder},
		{object{"inventoryQuantity": -2, "inventoryItem": untracked}, book.InStock},
		{object{"inventoryQuantity": 9, "inventoryItem": untracked}, book.InStock},
		{object{"inventoryQuantity": nil, "availableForSale": false}, book.SoldOut},
	} {
		got, _ := one(t, fakeShopify().source(t, func(w http.ResponseWriter, _ *http.Request) {
			writeJSON(w, shopifyPage("", with(shopifyVariant(shelf()[0]), c.variant)))
		}), emma)
		if got.Err != nil || got.Book.Stock != c.want || got.Book.Count != 0 {
			t.Errorf("%v gave %+v", c.variant, got)
		}
	}
}

func TestShopifyPagesPastDraftsAndNearMisses(t *testing.T) {
	draft := with(shopifyVariant(shelf()[1]), object{"product": with(shopifyProduct(shelf()[1]), object{"status": "DRAFT"})})
	nearMiss := with(shopifyVariant(shelf()[1]), object{"barcode": persuasion + "-signed"})
	got, err := fakeShopify().source(t, func(w http.ResponseWriter, r *http.Request) {
		writeJSON(w, map[string]object{
			"": shopifyPage("next", draft, nearMiss), "next": shopifyPage("", shopifyVariant(shelf()[0])),
		}[readGraphQL(r).Variables.After])
	}).Fetch(t.Context(), []book.ISBN{emma, persuasion})
	if err != nil || len(got) != 1 || !slices.Equal(got[emma].Refs, []string{"inventory:271878346596884015", "product:788032119674292922"}) {
		t.Errorf("got %+v, %v", got, err)
	}
	endless, _ := one(t, fakeShopify().source(t, func(w http.ResponseWriter, _ *http.Request) { writeJSON(w, shopifyPage("again")) }), emma)
	wantError(t, endless.Err, "more than 10 pages")
}

func TestShopifyFailuresInsideA200(t *testing.T) {
	got, _ := one(t, fakeShopify().source(t, replying(200, `{"errors": [{"extensions": {"code": "THROTTLED"}}],
		"extensions": {"cost": {"requestedQueryCost": 300, "throttleStatus": {"currentlyAvailable": 50, "restoreRate": 100}}}}`)), emma)
	if busy, ok := errors.AsType[*BusyError](got.Err); !ok || busy.RetryAfter != 2500*time.Millisecond {
		t.Errorf("got %#v", got.Err)
	}
	got, _ = one(t, fakeShopify().source(t, func(w http.ResponseWriter, _ *http.Request) {
		writeJSON(w, with(shopifyPage("", shopifyVariant(shelf()[0])), object{"errors": []object{{"extensions": object{"code": "ACCESS_DENIED"}}}}))
	}), emma)
	wantError(t, got.Err, "read_inventory")
}

// tokenShop gives out numbered tokens, and accepts those from oldest on.
type tokenShop struct{ issued, oldest atomic.Int64 }

func (s *tokenShop) serve(w http.ResponseWriter, r *http.Request) {
	var number int64
	_, _ = fmt.Sscanf(r.Header.Get("X-Shopify-Access-Token"), "shpat_%d", &number) // no token is number 0
	switch {
	case r.URL.Path != "/admin/oauth/access_token" && number >= max(1, s.oldest.Load()):
		writeJSON(w, shopifyPage("", shopifyVariant(shelf()[0])))
	case r.URL.Path != "/admin/oauth/access_token":
		replying(401, fmt.Sprintf(`{"errors": "shpat_%d is not valid"}`, number))(w, r)
	case r.PostFormValue("grant_type") == "client_credentials" && r.PostFormValue("client_id") == "app-id" && r.PostFormValue("client_secret") == apiKey:
		writeJSON(w, object{"access_token": fmt.Sprint("shpat_", s.issued.Add(1)), "expires_in": 86399})
	default:
		replying(400, `{"error": "invalid_client"}`)(w, r)
	}
}

func withClientSecret(secret string) func(*config.Supplier, *Options) {
	return func(s *config.Supplier, _ *Options) {
		s.Shopify.Token, s.Shopify.ClientID, s.Shopify.ClientSecret = "", "app-id", secret
	}
}

func TestShopifyRenewsItsTokenOnlyWhenItMust(t *testing.T) {
	var shop tokenShop
	now := testTime()
	source := fakeShopify().source(t, shop.serve, withClientSecret(apiKey), func(_ *config.Supplier, o *Options) { o.Now = func() time.Time { return now } })
	crowd := func(when string, tokens int64) {
		t.Helper()
		var callers sync.WaitGroup
		for range 8 {
			callers.Go(func() {
				if got, _ := one(t, source, emma); got.Book.Price != euros(1250) {
					t.Errorf("%s: got %+v", when, got)
				}
			})
		}
		if callers.Wait(); shop.issued.Load() != tokens {
			t.Errorf("%s: %d tokens were issued; want %d", when, shop.issued.Load(), tokens)
		}
	}
	crowd("at first", 1)
	now = now.Add(20 * time.Hour)
	crowd("after 20 hours", 1)
	now = now.Add(3 * time.Hour)
	crowd("near its end", 2)
	shop.oldest.Store(3)
	crowd("once revoked", 3)

	shop.oldest.Store(99)
	got, _ := one(t, source, emma)
	if wantError(t, got.Err, "401 Unauthorized ([secret] is not valid)"); shop.issued.Load() != 4 {
		t.Errorf("a shop that refuses every token issued %d", shop.issued.Load())
	}
}

func TestCheckShowsNoShopifyToken(t *testing.T) {
	var shop tokenShop
	var out strings.Builder
	if err := fakeShopify().connect(t, shop.serve, withClientSecret(apiKey)).Check(t.Context(), emma, &out); err != nil || strings.Contains(out.String(), "shpat_") {
		t.Errorf("got %v and %s", err, &out)
	}
	wantError(t, fakeShopify().connect(t, shop.serve, withClientSecret("mistyped")).Check(t.Context(), emma, &out), "shopify.client_secret is wrong")
}
