package fake

import (
	"net/http"
	"strings"

	"shelftalker/config"
)

// WooCommerce imitates the REST API's routes for products and the currency.
func WooCommerce() Provider {
	return Provider{
		Name: "woocommerce", Offers: true,
		Configure: func(s *config.Supplier, url string) {
			s.WooCommerce.URL, s.WooCommerce.Key, s.WooCommerce.Secret = url, "ck_1234", APIKey
		},
		authorise: func(r *http.Request) int {
			key, secret, _ := r.BasicAuth()
			return statusFor(r.URL.Path == "/wp-json/wc/v3/products" || IsCurrencyRequest(r), key == "ck_1234" && secret == APIKey)
		},
		readQuery: func(r *http.Request) ([]string, string) {
			return strings.Split(r.FormValue("sku"), ","), r.FormValue("search")
		},
		Reply: func(r *http.Request, books []Book) any {
			if IsCurrencyRequest(r) {
				return Object{"code": "EUR", "name": "Euro", "symbol": "&euro;"}
			}
			return Map(books, WooCommerceProduct)
		},
	}
}

// WooCommerceProduct returns a simple product that is in stock.
func WooCommerceProduct(b Book) Object {
	return Object{
		"id": 7, "parent_id": 0, "type": "simple", "status": "publish", "name": b.Title, "description": description, "sku": b.ISBN,
		"permalink": "https://shop.example/buy", "images": []Object{{"src": "https://img.example/c.jpg"}},
		"price": b.Price, "manage_stock": true, "stock_quantity": 3, "stock_status": "instock", "backorders": "no",
	}
}

// IsCurrencyRequest reports whether r asks for a WooCommerce shop's currency.
func IsCurrencyRequest(r *http.Request) bool {
	return r.URL.Path == "/wp-json/wc/v3/data/currencies/current"
}

// WithCurrencyRoute answers WooCommerce's currency route with EUR, and passes other requests to products.
func WithCurrencyRoute(products http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if IsCurrencyRequest(r) {
			WriteJSON(w, Object{"code": "EUR"})
			return
		}
		products(w, r)
	}
}

// PHPWarning is output that a faulty plugin prints before a reply.
const PHPWarning = "<br />\n<b>Warning</b>:  Undefined array key [0] in <b>/srv/plugin.php</b> on line <b>9</b><br />\n"
