package bookapi

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"strings"

	"shelftalker/config"
)

func fakeJSON() provider {
	return provider{
		name: "json", offers: true,
		configure: func(s *config.Supplier, url string) {
			s.JSON.BatchURL, s.JSON.SearchURL = url+"/books?isbn={isbns}", url+"/books?q={query}"
			s.JSON.Headers = map[string]string{"X-Api-Key": apiKey}
		},
		admits: func(r *http.Request) int {
			return admitting(r.URL.Path == "/books", r.Header.Get("X-Api-Key") == apiKey)
		},
		question: func(r *http.Request) ([]string, string) {
			return strings.Split(r.FormValue("isbn"), ","), r.FormValue("q")
		},
		reply: func(_ *http.Request, books []stocked) any {
			return object{"books": each(books, func(b stocked) object {
				return object{
					"isbn": b.isbn, "title": b.title, "authors": []string{"Jane Austen"}, "description": blurb, "year": 2003,
					"cover_url": "https://img.example/c.jpg", "url": "https://shop.example/buy", "price": b.price, "currency": "EUR", "stock": 3,
				}
			})}
		},
	}
}

func wooProduct(b stocked) object {
	return object{
		"id": 7, "parent_id": 0, "type": "simple", "status": "publish", "name": b.title, "description": blurb, "sku": b.isbn,
		"permalink": "https://shop.example/buy", "images": []object{{"src": "https://img.example/c.jpg"}},
		"price": b.price, "manage_stock": true, "stock_quantity": 3, "stock_status": "instock", "backorders": "no",
	}
}

func isWooCurrency(r *http.Request) bool {
	return r.URL.Path == "/wp-json/wc/v3/data/currencies/current"
}

func fakeWooCommerce() provider {
	return provider{
		name: "woocommerce", offers: true,
		configure: func(s *config.Supplier, url string) {
			s.WooCommerce.URL, s.WooCommerce.Key, s.WooCommerce.Secret = url, "ck_1234", apiKey
		},
		admits: func(r *http.Request) int {
			key, secret, _ := r.BasicAuth()
			return admitting(r.URL.Path == "/wp-json/wc/v3/products" || isWooCurrency(r), key == "ck_1234" && secret == apiKey)
		},
		question: func(r *http.Request) ([]string, string) {
			return strings.Split(r.FormValue("sku"), ","), r.FormValue("search")
		},
		reply: func(r *http.Request, books []stocked) any {
			if isWooCurrency(r) {
				return object{"code": "EUR", "name": "Euro", "symbol": "&euro;"}
			}
			return each(books, wooProduct)
		},
	}
}

type graphQL struct {
	Query     string
	Variables struct{ Q, After string }
}

// readGraphQL leaves the body to be read again.
func readGraphQL(r *http.Request) (asked graphQL) {
	body, _ := io.ReadAll(r.Body)
	r.Body = io.NopCloser(bytes.NewReader(body))
	_ = json.Unmarshal(body, &asked) // a bad body asks for nothing, which the test then sees
	return asked
}

func shopifyProduct(b stocked) object {
	return object{
		"id": "gid://shopify/Product/788032119674292922", "status": "ACTIVE", "title": b.title, "descriptionHtml": blurb,
		"onlineStoreUrl": "https://shop.example/buy",
		"featuredMedia":  object{"preview": object{"image": object{"url": "https://img.example/c.jpg"}}},
	}
}

func shopifyVariant(b stocked) object {
	return object{
		"barcode": b.isbn, "sku": nil, "price": b.price, "availableForSale": true, "inventoryQuantity": 3, "inventoryPolicy": "DENY",
		"inventoryItem": object{"id": "gid://shopify/InventoryItem/271878346596884015", "tracked": true}, "product": shopifyProduct(b),
	}
}

func shopifyPage(next string, variants ...object) object {
	return object{"data": object{
		"shop":            object{"currencyCode": "EUR"},
		"productVariants": object{"nodes": append([]object{}, variants...), "pageInfo": object{"hasNextPage": next != "", "endCursor": next}},
	}}
}

func fakeShopify() provider {
	return provider{
		name: "shopify", offers: true,
		configure: func(s *config.Supplier, url string) { s.Shopify.URL, s.Shopify.Token = url, apiKey },
		admits: func(r *http.Request) int {
			return admitting(r.Method == http.MethodPost && r.URL.Path == "/admin/api/2026-04/graphql.json", r.Header.Get("X-Shopify-Access-Token") == apiKey)
		},
		question: func(r *http.Request) ([]string, string) {
			q := readGraphQL(r).Variables.Q
			return strings.Split(strings.TrimPrefix(q, "barcode:"), " OR barcode:"), q
		},
		reply: func(r *http.Request, books []stocked) any {
			if strings.Contains(readGraphQL(r).Query, "productVariants(") {
				return shopifyPage("", each(books, shopifyVariant)...)
			}
			return object{"data": object{"shop": object{"currencyCode": "EUR"}, "products": object{"nodes": each(books, func(b stocked) object {
				product := shopifyProduct(b)
				product["variants"] = object{"nodes": []object{shopifyVariant(b)}}
				return product
			})}}}
		},
	}
}

func fakeOpenLibrary() provider {
	return provider{
		name: "openlibrary",
		configure: func(s *config.Supplier, url string) {
			s.OpenLibrary.URL, s.OpenLibrary.Contact = url, "jo@shop.example"
		},
		admits: func(r *http.Request) int {
			route := r.URL.Path == "/api/books.json" && r.FormValue("jscmd") == "data" || r.URL.Path == "/search.json"
			return admitting(route, r.UserAgent() == "Shelftalker/test (jo@shop.example)")
		},
		question: func(r *http.Request) ([]string, string) {
			return strings.Split(strings.TrimPrefix(r.FormValue("bibkeys"), "ISBN:"), ",ISBN:"), r.FormValue("q")
		},
		reply: func(r *http.Request, books []stocked) any {
			if r.URL.Path == "/search.json" {
				return object{"docs": each(books, func(b stocked) object {
					return object{"title": "The work", "isbn": []any{unknown, b.isbn}, "editions": object{"docs": []object{{"title": b.title, "isbn": []any{b.isbn}}}}}
				})}
			}
			records := object{}
			for _, b := range books {
				records["ISBN:"+string(b.isbn)] = object{
					"title": b.title, "authors": []object{{"name": "Jane Austen"}}, "publish_date": "May 6, 2003",
					"cover": object{"large": "https://img.example/c.jpg"},
				}
			}
			return records
		},
	}
}

func fakeGoogleBooks() provider {
	return provider{
		name:      "googlebooks",
		configure: func(s *config.Supplier, url string) { s.GoogleBooks.URL, s.GoogleBooks.Key = url, apiKey },
		admits: func(r *http.Request) int {
			return admitting(r.URL.Path == "/books/v1/volumes", r.FormValue("key") == apiKey)
		},
		question: func(r *http.Request) ([]string, string) {
			return []string{strings.TrimPrefix(r.FormValue("q"), "isbn:")}, r.FormValue("q")
		},
		reply: func(_ *http.Request, books []stocked) any {
			if len(books) == 0 {
				return object{"kind": "books#volumes", "totalItems": 0}
			}
			return object{"kind": "books#volumes", "totalItems": len(books), "items": each(books, func(b stocked) object {
				return object{
					"saleInfo": object{"retailPrice": object{"amount": 4.99, "currencyCode": "EUR"}, "buyLink": "https://play.example/"},
					"volumeInfo": object{
						"title": b.title, "authors": []string{"Jane Austen"}, "description": blurb, "publishedDate": "2003-05-06",
						"industryIdentifiers": []object{{"type": "ISBN_13", "identifier": b.isbn}},
						"imageLinks":          object{"thumbnail": "https://img.example/c.jpg"},
					},
				}
			})}
		},
	}
}
