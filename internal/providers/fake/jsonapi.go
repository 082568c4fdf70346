package fake

import (
	"fmt"
	"net/http"
	"strings"

	"shelftalker/config"
)

// JSON imitates a JSON API with the default field names, a batch_url and a search_url.
func JSON() Provider {
	return Provider{
		Name: "json", Offers: true,
		Configure: func(s *config.Supplier, url string) {
			s.JSON.BatchURL = url + "/books?isbn={isbns}"
			s.JSON.SearchURL = url + "/books?q={query}"
			s.JSON.Headers = map[string]string{"X-Api-Key": APIKey}
		},
		authorise: func(r *http.Request) int {
			return statusFor(r.URL.Path == "/books", r.Header.Get("X-Api-Key") == APIKey)
		},
		readQuery: func(r *http.Request) ([]string, string) {
			return strings.Split(r.FormValue("isbn"), ","), r.FormValue("q")
		},
		Reply: func(_ *http.Request, books []Book) any {
			return Object{"books": Map(books, func(b Book) Object {
				return Object{
					"isbn": b.ISBN, "title": b.Title, "authors": []string{"Jane Austen"}, "description": description, "year": 2003,
					"cover_url": "https://img.example/c.jpg", "url": "https://shop.example/buy", "price": b.Price, "currency": "EUR", "stock": 3,
				}
			})}
		},
	}
}

// JSONWithoutBatches is JSON with only a url.
func JSONWithoutBatches() Provider {
	p := JSON()
	p.Configure = func(s *config.Supplier, url string) { s.JSON.URL = url + "/books/{isbn}" }
	return p
}

// EmmaWith replies with Emma's ISBN and title, and with more fields, given as JSON text.
func EmmaWith(fields string) http.HandlerFunc {
	return Reply(200, fmt.Sprintf(`{"isbn": "0-14-143958-0", "title": "Emma", %s}`, fields))
}
