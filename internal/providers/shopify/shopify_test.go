package shopify_test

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
	"shelftalker/app/bookapi"
	"shelftalker/config"
	"shelftalker/internal/providers/fake"
	"shelftalker/internal/providers/provider"
)

func TestStock(t *testing.T) {
	untracked := fake.Object{"id": "gid://shopify/InventoryItem/1", "tracked": false}
	for _, c := range []struct {
		variant fake.Object
		want    book.Availability
	}{
		{fake.Object{"inventoryQuantity": 0}, book.SoldOut},
		{fake.Object{"inventoryQuantity": -2}, book.SoldOut},
		{fake.Object{"inventoryQuantity": -2, "inventoryPolicy": "CONTINUE"}, book.OnOrder},
		{fake.Object{"inventoryQuantity": -2, "inventoryItem": untracked}, book.InStock},
		{fake.Object{"inventoryQuantity": 9, "inventoryItem": untracked}, book.InStock},
		{fake.Object{"inventoryQuantity": nil, "availableForSale": false}, book.SoldOut},
	} {
		got, _ := fake.FetchOne(t, fake.Shopify().Source(t, func(w http.ResponseWriter, _ *http.Request) {
			fake.WriteJSON(w, fake.ShopifyPage("", fake.With(fake.ShopifyVariant(fake.Books()[0]), c.variant)))
		}), fake.Emma)
		if got.Err != nil || got.Book.Stock != c.want || got.Book.Count != 0 {
			t.Errorf("%v gave %+v", c.variant, got)
		}
	}
}

func TestPagingSkipsDraftsAndPartialMatches(t *testing.T) {
	draft := fake.With(fake.ShopifyVariant(fake.Books()[1]), fake.Object{"product": fake.With(fake.ShopifyProduct(fake.Books()[1]), fake.Object{"status": "DRAFT"})})
	nearMiss := fake.With(fake.ShopifyVariant(fake.Books()[1]), fake.Object{"barcode": "BOX-" + fake.Persuasion})
	got, err := fake.Shopify().Source(t, func(w http.ResponseWriter, r *http.Request) {
		fake.WriteJSON(w, map[string]fake.Object{
			"": fake.ShopifyPage("next", draft, nearMiss), "next": fake.ShopifyPage("", fake.ShopifyVariant(fake.Books()[0])),
		}[fake.ReadGraphQL(r).Variables.After])
	}).Fetch(t.Context(), []book.ISBN{fake.Emma, fake.Persuasion})
	if err != nil || len(got) != 1 || !slices.Equal(got[fake.Emma].Refs, []string{"inventory:271878346596884015", "product:788032119674292922"}) {
		t.Errorf("got %+v, %v", got, err)
	}
	endless, _ := fake.FetchOne(t, fake.Shopify().Source(t, func(w http.ResponseWriter, _ *http.Request) { fake.WriteJSON(w, fake.ShopifyPage("again")) }), fake.Emma)
	fake.WantError(t, endless.Err, "more than 10 pages")
}

func TestErrorsInsideA200(t *testing.T) {
	got, _ := fake.FetchOne(t, fake.Shopify().Source(t, fake.Reply(200, `{"errors": [{"extensions": {"code": "THROTTLED"}}],
		"extensions": {"cost": {"requestedQueryCost": 300, "throttleStatus": {"currentlyAvailable": 50, "restoreRate": 100}}}}`)), fake.Emma)
	if busy, ok := errors.AsType[*bookapi.BusyError](got.Err); !ok || busy.RetryAfter != 2500*time.Millisecond {
		t.Errorf("got %#v", got.Err)
	}
	got, _ = fake.FetchOne(t, fake.Shopify().Source(t, func(w http.ResponseWriter, _ *http.Request) {
		fake.WriteJSON(w, fake.With(fake.ShopifyPage("", fake.ShopifyVariant(fake.Books()[0])), fake.Object{"errors": []fake.Object{{"extensions": fake.Object{"code": "ACCESS_DENIED"}}}}))
	}), fake.Emma)
	fake.WantError(t, got.Err, "read_inventory")
}

// tokenShop issues numbered tokens, and accepts those whose number is at least oldest.
type tokenShop struct{ issued, oldest atomic.Int64 }

func (s *tokenShop) serve(w http.ResponseWriter, r *http.Request) {
	var number int64
	_, _ = fmt.Sscanf(r.Header.Get("X-Shopify-Access-Token"), "shpat_%d", &number) // no token is number 0
	switch {
	case r.URL.Path != "/admin/oauth/access_token" && number >= max(1, s.oldest.Load()):
		fake.WriteJSON(w, fake.ShopifyPage("", fake.ShopifyVariant(fake.Books()[0])))
	case r.URL.Path != "/admin/oauth/access_token":
		fake.Reply(401, fmt.Sprintf(`{"errors": "shpat_%d is not valid"}`, number))(w, r)
	case r.PostFormValue("grant_type") == "client_credentials" && r.PostFormValue("client_id") == "app-id" && r.PostFormValue("client_secret") == fake.APIKey:
		fake.WriteJSON(w, fake.Object{"access_token": fmt.Sprint("shpat_", s.issued.Add(1)), "expires_in": 86399})
	default:
		fake.Reply(400, `{"error": "invalid_client"}`)(w, r)
	}
}

func TestTheTokenIsRenewedOnlyWhenExpiredOrRejected(t *testing.T) {
	var shop tokenShop
	now := fake.Now()
	source := fake.Shopify().Source(t, shop.serve, fake.WithClientSecret(fake.APIKey), func(_ *config.Supplier, o *bookapi.Options) { o.Now = func() time.Time { return now } })
	fetchConcurrently := func(when string, tokens int64) {
		t.Helper()
		var callers sync.WaitGroup
		for range 8 {
			callers.Go(func() {
				if got, _ := fake.FetchOne(t, source, fake.Emma); got.Book.Price != fake.Euros(1250) {
					t.Errorf("%s: got %+v", when, got)
				}
			})
		}
		callers.Wait()
		if shop.issued.Load() != tokens {
			t.Errorf("%s: %d tokens were issued; want %d", when, shop.issued.Load(), tokens)
		}
	}
	fetchConcurrently("at first", 1)
	now = now.Add(20 * time.Hour)
	fetchConcurrently("after 20 hours", 1)
	now = now.Add(3 * time.Hour)
	fetchConcurrently("near its end", 2)
	shop.oldest.Store(3)
	fetchConcurrently("once revoked", 3)

	shop.oldest.Store(99)
	got, _ := fake.FetchOne(t, source, fake.Emma)
	fake.WantError(t, got.Err, "401 Unauthorized ([secret] is not valid)")
	if shop.issued.Load() != 4 {
		t.Errorf("a shop that refuses every token issued %d", shop.issued.Load())
	}
}

func TestCheckHidesTheToken(t *testing.T) {
	var shop tokenShop
	var out strings.Builder
	if err := fake.Shopify().Connect(t, shop.serve, fake.WithClientSecret(fake.APIKey)).Check(t.Context(), fake.Emma, &out); err != nil || strings.Contains(out.String(), "shpat_") {
		t.Errorf("got %v and %s", err, &out)
	}
	fake.WantError(t, fake.Shopify().Connect(t, shop.serve, fake.WithClientSecret("mistyped")).Check(t.Context(), fake.Emma, &out), "shopify.client_secret is wrong")
}

func TestAnISBNThatIsASecondBarcode(t *testing.T) {
	shop := func(hasBarcodes bool) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			asked, variant := fake.ReadGraphQL(r), fake.With(fake.ShopifyVariant(fake.Books()[0]), fake.Object{"barcode": "036000291452"})
			if strings.Contains(asked.Query, "barcodes(") {
				if !hasBarcodes || !strings.Contains(r.URL.Path, "/2026-10/") {
					fake.WriteJSON(w, fake.Object{"errors": []fake.Object{{"message": "no such field"}}})
					return
				}
				variant["barcodes"] = fake.Object{"nodes": []fake.Object{{"value": variant["barcode"]}, {"value": fake.Emma}}}
			}
			variants := []fake.Object{variant}
			if strings.Contains(asked.Variables.Q, string(fake.Persuasion)) {
				variants = append(variants, fake.ShopifyVariant(fake.Books()[1]))
			}
			fake.WriteJSON(w, fake.ShopifyPage("", variants...))
		}
	}
	asked := []book.ISBN{fake.Emma, fake.Persuasion, fake.UnknownISBN}
	for _, version := range []string{"2026-04", "2026-10"} {
		got, err := fake.Shopify().Source(t, shop(true), func(s *config.Supplier, _ *bookapi.Options) { s.Shopify.APIVersion = version }).Fetch(t.Context(), asked)
		if err != nil || len(got) != 2 || got[fake.Emma].Book.Price != fake.Euros(1250) || got[fake.Emma].Book.ISBN != fake.Emma {
			t.Errorf("%s gave %+v, %v", version, got, err)
		}
	}
	got, err := fake.Shopify().Source(t, shop(false)).Fetch(t.Context(), asked)
	fake.WantError(t, got[fake.Emma].Err, "shopify.api_version")
	if err != nil || got[fake.Persuasion].Book.Price != fake.Euros(800) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAnErrorAboutOneVariantFailsOneBook(t *testing.T) {
	got, err := fake.Shopify().Source(t, func(w http.ResponseWriter, _ *http.Request) {
		fake.WriteJSON(w, fake.With(fake.ShopifyPage("", fake.Map(fake.Books(), fake.ShopifyVariant)...),
			fake.Object{"errors": []fake.Object{{"message": "no image", "path": []any{"productVariants", "nodes", 0, "product"}}}}))
	}).Fetch(t.Context(), []book.ISBN{fake.Emma, fake.Persuasion})
	fake.WantError(t, got[fake.Emma].Err, "no image")
	if err != nil || got[fake.Persuasion].Book.Price != fake.Euros(800) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAPriceWithoutTaxIsWarnedOf(t *testing.T) {
	for _, c := range []struct {
		currency                string
		included, taxable, want bool
	}{{"EUR", false, true, true}, {"EUR", true, true, false}, {"EUR", false, false, false}, {"USD", false, true, false}} {
		notes := ""
		ctx := provider.WithTracer(t.Context(), provider.Tracer{OnExchange: func(provider.Exchange) {}, OnNote: func(note string) { notes += note }})
		answers, err := fake.Shopify().Source(t, func(w http.ResponseWriter, _ *http.Request) {
			page := fake.ShopifyPage("", fake.With(fake.ShopifyVariant(fake.Books()[0]), fake.Object{"taxable": c.taxable}))
			page["data"].(fake.Object)["shop"] = fake.Object{"currencyCode": c.currency, "taxesIncluded": c.included}
			fake.WriteJSON(w, page)
		}).Fetch(ctx, []book.ISBN{fake.Emma})
		if err != nil || strings.Contains(notes, "without tax") != c.want || answers[fake.Emma].WithoutTax != c.want {
			t.Errorf("%+v gave %q, %v", c, notes, err)
		}
	}
}
