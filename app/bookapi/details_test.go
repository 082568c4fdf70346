package bookapi_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"shelftalker/app/bookapi"
	"shelftalker/config"
	"shelftalker/internal/listings"
	"shelftalker/internal/providers/fake"
	"shelftalker/tests/rig"
)

func TestDetailsSourcesGiveTheReleaseDay(t *testing.T) {
	for _, p := range []fake.Provider{fake.OpenLibrary(), fake.GoogleBooks()} {
		got, _ := fake.FetchOne(t, p.Source(t, p.Serve(fake.Books())), fake.Emma)
		rig.Equal(t, p.Name, got.Book.ReleaseDay, "2003-05-06")
	}
	firstOfMonth := fake.Reply(200, `{"ISBN:9780141439587": {"title": "Emma", "publish_date": "Dec 01, 2008"}}`)
	got, _ := fake.FetchOne(t, fake.OpenLibrary().Source(t, firstOfMonth), fake.Emma)
	rig.Equal(t, "the first of a month", got.Book.ReleaseDay, "")
	rig.Equal(t, "its year", got.Book.Year, 2008)
}

func TestTheJSONSupplierMapsFormatAndReleaseDate(t *testing.T) {
	var out strings.Builder
	reply := fake.EmmaWith(`"stock": 1, "binding": {"name": "Reli&eacute;"}, "dates": {"on_sale": 20270504}`)
	rig.Check(t, fake.JSONWithoutBatches().Connect(t, reply, func(s *config.Supplier, _ *bookapi.Options) {
		s.JSON.Fields.Format = "binding"
		s.JSON.Fields.ReleaseDate = "dates.on_sale"
	}).Check(t.Context(), fake.Emma, &out))
	if !strings.Contains(out.String(), "release_date 2027-05-04\n  format       Relié\n") {
		t.Errorf("got %s", &out)
	}

	reply = fake.EmmaWith(`"release_date": "2027-05", "format": "` + strings.Repeat("é", 100) + `"`)
	got, _ := fake.FetchOne(t, fake.JSONWithoutBatches().Source(t, reply), fake.Emma)
	rig.Equal(t, "a month", got.Book.ReleaseDay, "")
	rig.Equal(t, "the length of a long format", utf8.RuneCountInString(got.Book.Format), listings.MaxFormat)
}
