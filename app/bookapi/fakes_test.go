package bookapi

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/config"
)

const (
	emma       book.ISBN = "9780141439587"
	persuasion book.ISBN = "9780141439686"
	unknown    book.ISBN = "9791090636071"

	apiKey = "s3cr3t/+key"
)

type object = map[string]any

// stocked is a book as the fake providers hold it.
type stocked struct {
	isbn         book.ISBN
	title, price string
}

func shelf() []stocked {
	return []stocked{{emma, "Emma", "12.50"}, {persuasion, "Persuasion", "8.00"}}
}

const blurb = "<p>Handsome &amp; clever.</p>\n<p>And rich.</p>"

// provider imitates one service, as its documentation describes it.
type provider struct {
	name      string
	offers    bool
	configure func(settings *config.Supplier, url string)
	// admits checks the route and the key. It returns a status.
	admits func(r *http.Request) int
	// question returns the ISBNs asked for, or else the words searched for.
	question func(r *http.Request) (isbns []string, words string)
	reply    func(r *http.Request, books []stocked) any
}

func providers() []provider {
	return []provider{fakeJSON(), fakeWooCommerce(), fakeShopify(), fakeOpenLibrary(), fakeGoogleBooks()}
}

func (p provider) serving(books []stocked) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if status := p.admits(r); status != http.StatusOK {
			w.WriteHeader(status)
			return
		}
		isbns, words := p.question(r)
		writeJSON(w, p.reply(r, slices.DeleteFunc(slices.Clone(books), func(b stocked) bool {
			return !slices.Contains(isbns, string(b.isbn)) && (words == "" || !strings.EqualFold(b.title, words))
		})))
	}
}

func testTime() time.Time { return time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC) }

// connect starts a server, and returns the sources that talk to it.
func (p provider) connect(t *testing.T, handler http.HandlerFunc, adjust ...func(*config.Supplier, *Options)) Sources {
	t.Helper()
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	settings, options := config.DefaultSupplier(), Options{Currency: "GBP", UserAgent: "Shelftalker/test", Now: testTime}
	settings.CallsPerSecond = 10_000
	if p.offers {
		settings.Offers = p.name
	} else {
		settings.Details = []string{p.name}
	}
	p.configure(&settings, server.URL)
	for _, change := range adjust {
		change(&settings, &options)
	}
	sources, err := New(settings, options)
	if err != nil {
		t.Fatal(err)
	}
	return sources
}

func (p provider) source(t *testing.T, handler http.HandlerFunc, adjust ...func(*config.Supplier, *Options)) Source {
	t.Helper()
	sources := p.connect(t, handler, adjust...)
	if p.offers {
		return sources.Offers
	}
	return sources.Details[0]
}

func writeJSON(w http.ResponseWriter, value any) {
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(value) // a client that has left is no fault of the server's
}

func replying(status int, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(status)
		_, _ = w.Write([]byte(body))
	}
}

func admitting(route, key bool) int {
	switch {
	case !route:
		return http.StatusNotFound
	case !key:
		return http.StatusUnauthorized
	}
	return http.StatusOK
}

func each(books []stocked, render func(stocked) object) []object {
	list := []object{}
	for _, b := range books {
		list = append(list, render(b))
	}
	return list
}

// one fetches a book, and folds the two ways of failing into one.
func one(t *testing.T, source Source, isbn book.ISBN) (answer Answer, found bool) {
	t.Helper()
	answers, err := source.Fetch(t.Context(), []book.ISBN{isbn})
	if err != nil {
		return Answer{Err: err}, true
	}
	answer, found = answers[isbn]
	return answer, found
}

func wantError(t *testing.T, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("got the error %v; want one with %q", err, cause)
	}
}

func euros(minor int64) book.Money { return book.Money{Minor: minor, Currency: "EUR"} }
