package bookapi_test

import (
	"io"
	"slices"
	"testing"

	"shelftalker/app/bookapi"
	"shelftalker/config"
	"shelftalker/internal/providers/fake"
)

func TestTheDefaultsSetUpNothing(t *testing.T) {
	got, err := bookapi.New(config.DefaultSupplier(), bookapi.Options{})
	if err != nil || got.Offers != nil || got.Details != nil || got.Search != nil || got.Notices != nil || got.TrustedHosts != nil {
		t.Errorf("got %+v, %v", got, err)
	}
	fake.WantError(t, got.Check(t.Context(), fake.Emma, io.Discard), "set offers or details")
}

func TestSearchFallsBackToTheFirstDetailsSource(t *testing.T) {
	settings := config.DefaultSupplier()
	settings.Offers, settings.Details = "json", []string{"googlebooks", "openlibrary"}
	settings.JSON.URL, settings.JSON.BatchURL = "http://me:pw@Till.example/{isbn}", "http://till.example:80/?i={isbns}"
	got, err := bookapi.New(settings, bookapi.Options{})
	if first, ok := got.Search.(bookapi.Source); err != nil || !ok || first.Name() != "googlebooks" {
		t.Errorf("got %T, %v", got.Search, err)
	}
	if want := []string{"till.example:80", "www.googleapis.com:443", "openlibrary.org:443"}; !slices.Equal(got.TrustedHosts, want) {
		t.Errorf("the trusted hosts are %q", got.TrustedHosts)
	}
}
