package bookapi

import (
	"io"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/time/rate"

	"shelftalker/config"
)

func TestTheDefaultsSetUpNothing(t *testing.T) {
	got, err := New(config.DefaultSupplier(), Options{})
	if err != nil || got.Offers != nil || got.Details != nil || got.Search != nil || got.Notices != nil || got.TrustedHosts != nil {
		t.Errorf("got %+v, %v", got, err)
	}
	wantError(t, got.Check(t.Context(), emma, io.Discard), "set offers or details")
}

func TestSearchFallsToTheFirstDetailsSource(t *testing.T) {
	settings := config.DefaultSupplier()
	settings.Offers, settings.Details = "json", []string{"googlebooks", "openlibrary"}
	settings.JSON.URL, settings.JSON.BatchURL = "http://me:pw@Till.example/{isbn}", "http://till.example:80/?i={isbns}"
	got, err := New(settings, Options{})
	if _, ok := got.Search.(*googleBooks); err != nil || !ok {
		t.Errorf("got %T, %v", got.Search, err)
	}
	if want := []string{"till.example:80", "www.googleapis.com:443", "openlibrary.org:443"}; !slices.Equal(got.TrustedHosts, want) {
		t.Errorf("the trusted hosts are %q", got.TrustedHosts)
	}
}

func TestOpenLibraryKeepsWithinItsOwnRate(t *testing.T) {
	for contact, want := range map[string]rate.Limit{"": 1, "jo@shop.example": 3} {
		settings := config.DefaultSupplier()
		settings.OpenLibrary.Contact = contact
		if got := newOpenLibrary(settings, Options{}).client.pace.Limit(); got != want {
			t.Errorf("with the contact %q, the rate is %v", contact, got)
		}
	}
}

func TestRedirectsMayOnlyStayOrMoveToHTTPS(t *testing.T) {
	for hop, allowed := range map[[2]string]bool{
		{"http://s.example/a", "https://s.example/a"}:      true,
		{"https://s.example/a", "https://S.example:443/b"}: true,
		{"https://s.example/a", "http://s.example/a"}:      false,
		{"https://s.example/a", "https://s.example:8443/"}: false,
		{"https://s.example/a", "https://cdn.s.example/a"}: false,
	} {
		from, _ := url.Parse(hop[0])
		to, _ := url.Parse(hop[1])
		if err := stayOnHost(&http.Request{URL: to}, []*http.Request{{URL: from}}); (err == nil) != allowed {
			t.Errorf("%v gave %v", hop, err)
		}
	}
}

func TestCheckShowsWhatWasAnsweredAndUnderstood(t *testing.T) {
	var out strings.Builder
	links := `"url": "https://s.example/?k=s3cr3t%2F%2Bkey", "cover_url": "https://s.example/c?k=s3cr3t%2F%2Bkey"`
	err := oneAtATime().connect(t, emmaWith(`"price": "12,5", "stock": 3, `+links), func(s *config.Supplier, _ *Options) {
		s.JSON.BatchURL = strings.Replace(s.JSON.URL, "{isbn}", "?key=s3cr3t%2F%2Bkey&i={isbns}", 1)
	}).Check(t.Context(), emma, &out)
	wantError(t, err, "json failed: the reply has no list at json.fields.list")
	got := regexp.MustCompile(` +`).ReplaceAllString(out.String(), " ")
	for _, want := range []string{
		"/books/9780141439587\n answered 200 OK in 0s\n reply {\"isbn\"", "title Emma\n", "authors (none at json.fields.authors)",
		"cover_url https://s.example/c?k=[secret]\n url (none", "price 12.50 GBP\n stock in stock (3)", "batch_url)", "FAILED the reply has no list",
	} {
		if !strings.Contains(got, want) || strings.Contains(got, "s3cr3t") {
			t.Errorf("want %q and no key in:\n%s", want, got)
		}
	}
}

func TestCheckFailsWhenNoOfferIsMapped(t *testing.T) {
	wantError(t, oneAtATime().connect(t, emmaWith(`"cost": 12`)).Check(t.Context(), emma, io.Discard), "set json.fields.price")
}
