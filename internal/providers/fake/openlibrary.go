package fake

import (
	"net/http"
	"strings"

	"shelftalker/config"
)

// OpenLibrary imitates Open Library's books and search APIs.
func OpenLibrary() Provider {
	return Provider{
		Name: "openlibrary",
		Configure: func(s *config.Supplier, url string) {
			s.OpenLibrary.URL, s.OpenLibrary.Contact = url, "jo@shop.example"
		},
		authorise: func(r *http.Request) int {
			route := r.URL.Path == "/api/books.json" && r.FormValue("jscmd") == "data" || r.URL.Path == "/search.json"
			return statusFor(route, r.UserAgent() == "Shelftalker/test (jo@shop.example)")
		},
		readQuery: func(r *http.Request) ([]string, string) {
			return strings.Split(strings.TrimPrefix(r.FormValue("bibkeys"), "ISBN:"), ",ISBN:"), r.FormValue("q")
		},
		Reply: func(r *http.Request, books []Book) any {
			if r.URL.Path == "/search.json" {
				return Object{"docs": Map(books, func(b Book) Object {
					return Object{"title": "The work", "isbn": []any{UnknownISBN, b.ISBN}, "editions": Object{"docs": []Object{{"title": b.Title, "isbn": []any{b.ISBN}}}}}
				})}
			}
			records := Object{}
			for _, b := range books {
				records["ISBN:"+string(b.ISBN)] = Object{
					"title": b.Title, "authors": []Object{{"name": "Jane Austen"}}, "publish_date": "May 6, 2003",
					"cover": Object{"large": "https://img.example/c.jpg"},
				}
			}
			return records
		},
	}
}
