package bookapi_test

import (
	"io"
	"regexp"
	"strings"
	"testing"

	"shelftalker/app/bookapi"
	"shelftalker/config"
	"shelftalker/internal/providers/fake"
)

func TestCheckShowsWhatWasAnsweredAndUnderstood(t *testing.T) {
	var out strings.Builder
	links := `"url": "https://s.example/?k=s3cr3t%2F%2Bkey", "cover_url": "https://s.example/c?k=s3cr3t%2F%2Bkey"`
	err := fake.JSONWithoutBatches().Connect(t, fake.EmmaWith(`"price": "12,5", "stock": 3, `+links), func(s *config.Supplier, _ *bookapi.Options) {
		s.JSON.BatchURL = strings.Replace(s.JSON.URL, "{isbn}", "?key=s3cr3t%2F%2Bkey&i={isbns}", 1)
	}).Check(t.Context(), fake.Emma, &out)
	fake.WantError(t, err, "json failed: the reply has no list at json.fields.list")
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
	fake.WantError(t, fake.JSONWithoutBatches().Connect(t, fake.EmmaWith(`"cost": 12`)).Check(t.Context(), fake.Emma, io.Discard), "set json.fields.price")
}
