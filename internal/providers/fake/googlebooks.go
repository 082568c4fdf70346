package fake

import (
	"net/http"
	"strings"

	"shelftalker/config"
)

// GoogleBooks imitates the volumes route of the Google Books API.
func GoogleBooks() Provider {
	return Provider{
		Name:      "googlebooks",
		Configure: func(s *config.Supplier, url string) { s.GoogleBooks.URL, s.GoogleBooks.Key = url, APIKey },
		authorise: func(r *http.Request) int {
			return statusFor(r.URL.Path == "/books/v1/volumes", r.FormValue("key") == APIKey)
		},
		readQuery: func(r *http.Request) ([]string, string) {
			return []string{strings.TrimPrefix(r.FormValue("q"), "isbn:")}, r.FormValue("q")
		},
		Reply: func(_ *http.Request, books []Book) any {
			if len(books) == 0 {
				return Object{"kind": "books#volumes", "totalItems": 0}
			}
			return Object{"kind": "books#volumes", "totalItems": len(books), "items": Map(books, func(b Book) Object {
				return Object{
					"saleInfo": Object{"retailPrice": Object{"amount": 4.99, "currencyCode": "EUR"}, "buyLink": "https://play.example/"},
					"volumeInfo": Object{
						"title": b.Title, "authors": []string{"Jane Austen"}, "description": description, "publishedDate": "2003-05-06",
						"industryIdentifiers": []Object{{"type": "ISBN_13", "identifier": b.ISBN}},
						"imageLinks":          Object{"thumbnail": "https://img.example/c.jpg"},
					},
				}
			})}
		},
	}
}
