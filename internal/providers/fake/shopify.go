package fake

import (
	"encoding/json"
	"net/http"
	"strings"

	"shelftalker/app/bookapi"
	"shelftalker/config"
)

// Shopify imitates the Admin GraphQL API, with a fixed token.
func Shopify() Provider {
	return Provider{
		Name: "shopify", Offers: true,
		Configure: func(s *config.Supplier, url string) { s.Shopify.URL, s.Shopify.Token = url, APIKey },
		authorise: func(r *http.Request) int {
			return statusFor(r.Method == http.MethodPost && r.URL.Path == "/admin/api/2026-04/graphql.json", r.Header.Get("X-Shopify-Access-Token") == APIKey)
		},
		readQuery: func(r *http.Request) ([]string, string) {
			q := ReadGraphQL(r).Variables.Q
			return strings.Split(strings.TrimPrefix(q, "barcode:"), " OR barcode:"), q
		},
		Reply: func(r *http.Request, books []Book) any {
			if strings.Contains(ReadGraphQL(r).Query, "productVariants(") {
				return ShopifyPage("", Map(books, ShopifyVariant)...)
			}
			return Object{"data": Object{"shop": Object{"currencyCode": "EUR"}, "products": Object{"nodes": Map(books, func(b Book) Object {
				product := ShopifyProduct(b)
				product["variants"] = Object{"nodes": []Object{ShopifyVariant(b)}}
				return product
			})}}}
		},
	}
}

// GraphQLRequest is the body of a request to Shopify.
type GraphQLRequest struct {
	Query     string
	Variables struct{ Q, After string }
}

// ReadGraphQL parses a request's body, and restores it so that it can be read again.
func ReadGraphQL(r *http.Request) (asked GraphQLRequest) {
	_ = json.Unmarshal([]byte(ReadJSON(r).Raw), &asked) // an invalid body gives an empty request, which fails the test
	return asked
}

// ShopifyProduct returns an active product.
func ShopifyProduct(b Book) Object {
	return Object{
		"id": "gid://shopify/Product/788032119674292922", "status": "ACTIVE", "title": b.Title, "descriptionHtml": description,
		"onlineStoreUrl": "https://shop.example/buy",
		"featuredMedia":  Object{"preview": Object{"image": Object{"url": "https://img.example/c.jpg"}}},
	}
}

// ShopifyVariant returns a variant that is in stock, with its product.
func ShopifyVariant(b Book) Object {
	return Object{
		"id": "gid://shopify/ProductVariant/" + b.ISBN, "barcode": b.ISBN, "sku": nil, "price": b.Price, "availableForSale": true, "inventoryQuantity": 3, "inventoryPolicy": "DENY",
		"inventoryItem": Object{"id": "gid://shopify/InventoryItem/271878346596884015", "tracked": true}, "product": ShopifyProduct(b),
	}
}

// ShopifyPage returns one page of variants. next is the cursor of the next page, or "" for the last.
func ShopifyPage(next string, variants ...Object) Object {
	return Object{"data": Object{
		"shop":            Object{"currencyCode": "EUR"},
		"productVariants": Object{"nodes": append([]Object{}, variants...), "pageInfo": Object{"hasNextPage": next != "", "endCursor": next}},
	}}
}

// WithClientSecret makes Shopify's settings use a client id and secret instead of a fixed token.
func WithClientSecret(secret string) func(*config.Supplier, *bookapi.Options) {
	return func(s *config.Supplier, _ *bookapi.Options) {
		s.Shopify.Token, s.Shopify.ClientID, s.Shopify.ClientSecret = "", "app-id", secret
	}
}
