package googlebooks_test

import (
	"net/http"
	"testing"

	"shelftalker/app/bookapi"
	"shelftalker/config"
	"shelftalker/internal/providers/fake"
)

func TestTheCountryIsSent(t *testing.T) {
	p := fake.GoogleBooks()
	got, _ := fake.FetchOne(t, p.Source(t, func(w http.ResponseWriter, r *http.Request) {
		if r.FormValue("country") == "IE" {
			p.Serve(fake.Books())(w, r)
		}
	}, func(s *config.Supplier, _ *bookapi.Options) { s.GoogleBooks.Country = "IE" }), fake.Emma)
	if got.Book.Title != "Emma" {
		t.Errorf("got %+v", got)
	}
}
