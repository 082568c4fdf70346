package jsonapi_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"shelftalker/app/bookapi"
	"shelftalker/config"
	"shelftalker/internal/providers/fake"
	"shelftalker/tests/rig"
)

func withLists(s *config.Supplier, _ *bookapi.Options) {
	base, _, _ := strings.Cut(s.JSON.BatchURL, "?")
	s.JSON.ListURL, s.JSON.ChangesURL = base+"?key=long-secret", base+"?since={since}"
}

func TestLinksToTheNextPage(t *testing.T) {
	for next, want := range map[string]string{
		`null`: "", `""`: "", `false`: "",
		`"?page=2"`:                    "/books?page=2&key=long-secret",
		`"http://HOST/more?key=other"`: "/more?key=other",
		`"//elsewhere.example/books"`:  "leads to another host, http://elsewhere.example,",
		`"http://127.0.0.1:1/books"`:   "leads to another host",
		`"file:///books"`:              "leads to another host",
		`2`:                            "is not an address",
		`"token"`:                      "is not an address",
	} {
		got := ""
		sources := fake.JSON().Connect(t, func(w http.ResponseWriter, r *http.Request) {
			got = r.URL.RequestURI()
			fmt.Fprintf(w, `{"books": [], "next": %s}`, strings.ReplaceAll(next, "HOST", r.Host))
		}, withLists)
		page, err := sources.List(t.Context(), time.Time{}, "")
		got = ""
		if err != nil {
			got = err.Error()
		} else if page.Next != "" {
			_, err = sources.List(t.Context(), time.Time{}, page.Next)
			rig.Check(t, err)
		}
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s gave %q, want %q", next, got, want)
		}
	}
}

func TestABookThatIsListedTwice(t *testing.T) {
	sources := fake.JSON().Connect(t, fake.Reply(200, `{"books": [{"isbn": "9780141439587", "price": 5, "stock": 1}, {"isbn": "0141439580", "price": 9, "stock": 1}]}`), withLists)
	page, err := sources.List(t.Context(), time.Time{}, "")
	rig.Check(t, err)
	rig.Equal(t, "the list's price", page.Answers[fake.Emma].Book.Price.Minor, 500)
	page, err = sources.Changes(t.Context(), fake.Now(), "")
	rig.Check(t, err)
	rig.Equal(t, "ambiguous in a feed", page.Answers[fake.Emma].Ambiguous, true)
}

func TestWaysToSayThatNothingHasChanged(t *testing.T) {
	for _, reply := range []http.HandlerFunc{fake.Reply(200, `{"books": []}`), fake.Reply(200, `{"books": null}`), fake.Reply(204, "")} {
		page, err := fake.JSON().Connect(t, reply, withLists).Changes(t.Context(), fake.Now(), "")
		rig.Check(t, err)
		rig.Equal(t, "records, and whether the clock is unknown", fmt.Sprint(page.Records, page.Clock.IsZero()), "0 false")
	}
}

func TestAPageThatComesWithAnErrorIsNotUsed(t *testing.T) {
	_, err := fake.JSON().Connect(t, fake.Reply(200, `{"books": [], "error": "index rebuilding for long-secret"}`), withLists).List(t.Context(), time.Time{}, "")
	fake.WantError(t, err, "index rebuilding for [secret]")
}
