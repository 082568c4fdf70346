package shopify_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"shelftalker/app/bookapi"
	"shelftalker/internal/providers/fake"
	"shelftalker/tests/rig"
)

func TestAPollFindsASaleThatMovesOnlyTheProductsDate(t *testing.T) {
	draft := fake.ShopifyVariant(fake.Books()[1])
	fake.With(draft["product"].(fake.Object), fake.Object{"id": "gid://shopify/Product/9", "status": "DRAFT"})
	var asked []string
	sources := fake.Shopify().Connect(t, func(w http.ResponseWriter, r *http.Request) {
		asked = append(asked, fake.ReadGraphQL(r).Variables.Q)
		if strings.HasPrefix(asked[len(asked)-1], "product_ids:") {
			fake.WriteJSON(w, fake.ShopifyPage("", fake.With(fake.ShopifyVariant(fake.Books()[0]), fake.Object{"inventoryQuantity": 2})))
			return
		}
		reply := fake.ShopifyPage("", draft)
		reply["data"].(fake.Object)["products"] = fake.Object{
			"nodes":    []fake.Object{{"id": "gid://shopify/Product/7", "updatedAt": "2026-03-01T12:01:00Z"}, {"id": "gid://shopify/Product/9", "hasOnlyDefaultVariant": true}},
			"pageInfo": fake.Object{"hasNextPage": true, "endCursor": "P"},
		}
		fake.WriteJSON(w, reply)
	})
	page, err := sources.Changes(t.Context(), fake.Now(), "")
	rig.Check(t, err)
	rig.Equal(t, "queries", fmt.Sprint(asked), "[updated_at:>'2026-03-01T12:00:00Z' product_ids:7]")
	rig.Equal(t, "the page", fmt.Sprint(page.Answers[fake.Emma].Book.Count, len(page.Answers), page.GoneRefs, page.Next), "2 1 [product:9]after=&productsAfter=P")
}

func TestAPassGoesOnPastShopifysLimitOnPaging(t *testing.T) {
	var asked []string
	sources := fake.Shopify().Connect(t, func(w http.ResponseWriter, r *http.Request) {
		asked = append(asked, fmt.Sprint(fake.ReadGraphQL(r).Variables))
		fake.WriteJSON(w, fake.ShopifyPage("C", slices.Repeat([]fake.Object{{"id": "gid://shopify/ProductVariant/55"}}, 10_000)...))
	})
	cursor := ""
	for range 4 {
		page, err := sources.List(t.Context(), time.Time{}, cursor)
		rig.Check(t, err)
		cursor = page.Next
	}
	rig.Equal(t, "filters and cursors", fmt.Sprint(asked), "[{ } { C} {id:>55 } {id:>55 C}]")
}

func TestAnInvalidCursorIsRecognised(t *testing.T) {
	_, err := fake.Shopify().Connect(t, fake.Reply(200, `{"errors": [{"message": "Invalid cursor for current pagination sort."}]}`)).List(t.Context(), time.Time{}, "after=x")
	rig.Equal(t, "refused", bookapi.IsRefusedPosition(err, "after=x"), true)
}
