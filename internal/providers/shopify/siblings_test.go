package shopify_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/providers/fake"
	"shelftalker/internal/providers/fake/shops"
	"shelftalker/tests/rig"
)

// splitShop lists only the new copy of Emma, as if the used one were on another page. wholeProducts answers the request for both.
func splitShop(wholeProducts http.HandlerFunc) http.HandlerFunc {
	variant := fake.ShopifyVariant(fake.Books()[0])
	fake.With(variant["product"].(fake.Object), fake.Object{"id": "gid://shopify/Product/1", "options": []fake.Object{{"name": "Condition", "values": []string{"New", "Foxed"}}}})
	variant["id"] = "gid://shopify/ProductVariant/11"
	return func(w http.ResponseWriter, r *http.Request) {
		if strings.HasPrefix(fake.ReadGraphQL(r).Variables.Q, "product_ids:") {
			wholeProducts(w, r)
			return
		}
		fake.WriteJSON(w, fake.ShopifyPage("", variant, fake.ShopifyVariant(fake.Books()[1])))
	}
}

func TestAPageReadsSiblingsThatAreOnAnotherPage(t *testing.T) {
	page, err := fake.Shopify().Connect(t, splitShop(fake.Shop(shops.Product{ID: 1, Title: "Emma", Variants: []shops.Variant{
		{ID: 11, Code: string(fake.Emma), Name: "New", Price: "12.50", Count: 2}, {ID: 12, Name: "Used", Price: "6.00", Count: 1},
	}}))).List(t.Context(), time.Time{}, "")
	rig.Check(t, err)
	got := page.Answers[fake.Emma]
	rig.Equal(t, "variants, with the later count", fake.Variants(got), "11 1250 x2, 12 600 x1 used")
	rig.Equal(t, "the used copy's address", got.Variants[1].URL, "https://shop.example/product/1?variant=12")
	rig.Equal(t, "records", page.Records, 2)
}

func TestSiblingsThatCannotBeReadFailOnlyTheirBook(t *testing.T) {
	endless := func(w http.ResponseWriter, _ *http.Request) { fake.WriteJSON(w, fake.ShopifyPage("again")) }
	for cause, fault := range map[string]http.HandlerFunc{"500": fake.Reply(500, ""), "10 pages": endless} {
		got, err := fake.Shopify().Source(t, splitShop(fault)).Fetch(t.Context(), []book.ISBN{fake.Emma, fake.Persuasion})
		rig.Check(t, err)
		fake.WantError(t, got[fake.Emma].Err, cause)
		rig.Check(t, got[fake.Persuasion].Err)
	}
}
