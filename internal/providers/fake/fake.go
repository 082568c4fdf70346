// Package fake imitates each provider's service on a local server. Only tests import it. Start at Provider.
package fake

import (
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/config"
)

// The ISBNs of Books, and other values that the fakes use.
const (
	Emma       book.ISBN = "9780141439587"
	Persuasion book.ISBN = "9780141439686"
	// UnknownISBN is valid, and is not in Books.
	UnknownISBN book.ISBN = "9791090636071"

	// APIKey is the key that every fake accepts. It has characters that change when they are encoded.
	APIKey = "s3cr3t/+key"
)

// Object is a JSON object.
type Object = map[string]any

// Book is a book as the fake providers hold it.
type Book struct {
	ISBN         book.ISBN
	Title, Price string
}

// Books returns Emma and Persuasion.
func Books() []Book {
	return []Book{{Emma, "Emma", "12.50"}, {Persuasion, "Persuasion", "8.00"}}
}

const description = "<p>Handsome &amp; clever.</p>\n<p>And rich.</p>"

// Provider imitates one service, as its documentation describes it.
type Provider struct {
	Name   string // as in supplier.yaml
	Offers bool   // it gives price and stock, not only details
	// Configure points the settings at the test server.
	Configure func(settings *config.Supplier, url string)
	// authorise checks the route and the key. It returns a status.
	authorise func(r *http.Request) int
	// readQuery returns the ISBNs asked for, or else the words searched for.
	readQuery func(r *http.Request) (isbns []string, words string)
	// Reply is the body that lists books.
	Reply func(r *http.Request, books []Book) any
}

// Providers returns the fake of every provider that answers in JSON.
func Providers() []Provider {
	return []Provider{JSON(), WooCommerce(), Shopify(), OpenLibrary(), GoogleBooks(), Square()}
}

// Libraries returns the fakes of the providers that answer in XML.
func Libraries() []Provider { return []Provider{BnF(), DNB()} }

// Serve returns a handler that behaves as the service would if it had these books.
func (p Provider) Serve(books []Book) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if status := p.authorise(r); status != http.StatusOK {
			w.WriteHeader(status)
			return
		}
		isbns, words := p.readQuery(r)
		WriteJSON(w, p.Reply(r, slices.DeleteFunc(slices.Clone(books), func(b Book) bool {
			return !slices.Contains(isbns, string(b.ISBN)) && (words == "" || !strings.EqualFold(b.Title, words))
		})))
	}
}

// Now is the fixed time of the tests.
func Now() time.Time { return time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC) }

// Connect starts a server with handler, and returns sources that call it. adjust can change their settings.
func (p Provider) Connect(t *testing.T, handler http.HandlerFunc, adjust ...func(*config.Supplier, *bookapi.Options)) bookapi.Sources {
	t.Helper()
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	settings := config.DefaultSupplier()
	options := bookapi.Options{Currency: "GBP", UserAgent: "Shelftalker/test", Now: Now}
	settings.CallsPerSecond = 10_000
	if p.Offers {
		settings.Offers = p.Name
	} else {
		settings.Details = []string{p.Name}
	}
	p.Configure(&settings, server.URL)
	for _, change := range adjust {
		change(&settings, &options)
	}
	sources, err := bookapi.New(settings, options)
	if err != nil {
		t.Fatal(err)
	}
	return sources
}

// Source is Connect, but returns only the provider's source.
func (p Provider) Source(t *testing.T, handler http.HandlerFunc, adjust ...func(*config.Supplier, *bookapi.Options)) bookapi.Source {
	t.Helper()
	sources := p.Connect(t, handler, adjust...)
	if p.Offers {
		return sources.Offers
	}
	return sources.Details[0]
}
