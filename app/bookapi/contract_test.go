package bookapi_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/config"
	"shelftalker/internal/providers/fake"
	"shelftalker/internal/providers/provider"
)

// TestContract checks the behaviour that every provider must have.
func TestContract(t *testing.T) {
	for name, check := range map[string]func(*testing.T, fake.Provider){
		"reads a book":                       readsABook,
		"leaves out an unknown book":         leavesOutAnUnknownBook,
		"takes a batch":                      takesABatch,
		"searches":                           searches,
		"fails on a bad reply":               failsOnABadReply,
		"refuses another book":               refusesAnotherBook,
		"fails one book for a bad price":     failsOneBookForABadPrice,
		"reports a busy source":              reportsABusySource,
		"times out":                          timesOut,
		"keeps its key out of errors":        keepsItsKeyOutOfErrors,
		"refuses a redirect to another host": refusesARedirectToAnotherHost,
		"limits its rate":                    limitsItsRate,
	} {
		for _, p := range fake.Providers() {
			t.Run(p.Name+" "+name, func(t *testing.T) {
				t.Parallel()
				check(t, p)
			})
		}
	}
}

func TestLibrariesKeepTheContract(t *testing.T) {
	for _, check := range []func(*testing.T, fake.Provider){
		leavesOutAnUnknownBook, takesABatch, reportsABusySource, timesOut, refusesARedirectToAnotherHost, limitsItsRate,
	} {
		for _, p := range fake.Libraries() {
			t.Run(p.Name, func(t *testing.T) { check(t, p) })
		}
	}
}

func readsABook(t *testing.T, p fake.Provider) {
	source := p.Source(t, p.Serve(fake.Books()))
	got, _ := fake.FetchOne(t, source, fake.Emma)
	if got.Err != nil || source.Name() != p.Name || got.Book.ISBN != fake.Emma || got.Book.Title != "Emma" || !strings.HasPrefix(got.Book.CoverURL, "https://img.example/c.jpg") {
		t.Fatalf("got %+v", got)
	}
	if p.Name != "openlibrary" && got.Book.Description != "Handsome & clever.\n\nAnd rich." {
		t.Errorf("the description is %q", got.Book.Description)
	}
	if !slices.Contains([]string{"woocommerce", "shopify", "square"}, p.Name) && (got.Book.Byline() != "Jane Austen" || got.Book.Year != 2003) {
		t.Errorf("the details are %+v", got.Book.Details)
	}
	var want book.Offer
	if p.Offers {
		want = book.Offer{Price: fake.Euros(1250), Stock: book.InStock, Count: 3, URL: "https://shop.example/buy"}
	}
	if p.Name == "square" { // a till has no page to buy from
		want.URL = ""
	}
	if got.Book.Offer != want {
		t.Errorf("the offer is %+v; want %+v", got.Book.Offer, want)
	}
}

func leavesOutAnUnknownBook(t *testing.T, p fake.Provider) {
	if got, found := fake.FetchOne(t, p.Source(t, p.Serve(fake.Books())), fake.UnknownISBN); found {
		t.Errorf("got %+v", got)
	}
}

func takesABatch(t *testing.T, p fake.Provider) {
	source := p.Source(t, p.Serve(fake.Books()))
	_, err := source.Fetch(t.Context(), slices.Repeat([]book.ISBN{fake.Emma}, source.BatchSize()+1))
	fake.WantError(t, err, "a batch holds")
	if source.BatchSize() == 1 {
		return
	}
	got, err := source.Fetch(t.Context(), []book.ISBN{fake.Persuasion, fake.UnknownISBN, fake.Emma})
	if err != nil || len(got) != 2 || got[fake.Emma].Book.Title != "Emma" || got[fake.Persuasion].Book.Title != "Persuasion" {
		t.Errorf("got %+v, %v", got, err)
	}
}

func searches(t *testing.T, p fake.Provider) {
	got, err := p.Connect(t, p.Serve(fake.Books())).Search.Search(t.Context(), " Persuasion\n")
	if err != nil || len(got) != 1 || got[0].ISBN != fake.Persuasion || got[0].Title != "Persuasion" || got[0].Price.Known() != p.Offers {
		t.Errorf("got %+v, %v", got, err)
	}
	_, err = p.Connect(t, fake.Reply(200, "{}")).Search.Search(t.Context(), "Persuasion")
	fake.WantError(t, err, "the reply")
}

func failsOnABadReply(t *testing.T, p fake.Provider) {
	faults := map[string]http.HandlerFunc{
		"500 Internal Server Error": fake.Reply(500, "{}"),
		"503 Service Unavailable":   fake.Reply(503, "<h1>Back soon</h1>"),
		"the key is wrong":          fake.Reply(401, ""),
		"the wrong path":            fake.Reply(404, "{}"),
		"204":                       fake.Reply(204, ""),
		"a web page":                fake.Reply(200, "\n<!doctype html><p>Log in"),
		"empty":                     fake.Reply(200, ""),
		"not valid JSON":            fake.Reply(200, `{"books": [{"isbn": "978`),
		"valid JSON":                fake.Reply(200, strings.Repeat("[", 1_000_000)),
		"the reply":                 fake.Reply(200, `{"error": "try later"}`),
		"reply":                     fake.Reply(200, "null"),
		"over the limit of 8 MB":    fake.Reply(200, strings.Repeat(" ", 8<<20)+"{}"),
		"cut short": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Length", "100")
			fmt.Fprint(w, "{}")
		},
	}
	if p.Name != "openlibrary" { // Open Library uses {} to say that it has none of the books
		faults["no keys"] = fake.Reply(200, "{}")
	}
	for cause, handler := range faults {
		got, err := p.Source(t, handler).Fetch(t.Context(), []book.ISBN{fake.Emma})
		fake.WantError(t, err, cause)
		if _, busy := errors.AsType[*bookapi.BusyError](err); busy || got != nil {
			t.Errorf("%s gave %+v, %#v", cause, got, err)
		}
	}
}

func refusesAnotherBook(t *testing.T, p fake.Provider) {
	source := p.Source(t, func(w http.ResponseWriter, r *http.Request) { fake.WriteJSON(w, p.Reply(r, fake.Books()[1:])) })
	if got, _ := fake.FetchOne(t, source, fake.Emma); got.Err == nil || got.Book.Title != "" {
		t.Errorf("got %+v", got)
	}
}

func failsOneBookForABadPrice(t *testing.T, p fake.Provider) {
	if !p.Offers {
		return
	}
	books := fake.Books()
	books[0].Price = "-1.00"
	got, err := p.Source(t, p.Serve(books)).Fetch(t.Context(), []book.ISBN{fake.Emma, fake.Persuasion})
	if err != nil || got[fake.Persuasion].Book.Price != fake.Euros(800) {
		t.Errorf("got %+v, %v", got, err)
	}
	fake.WantError(t, got[fake.Emma].Err, "negative")
}

func reportsABusySource(t *testing.T, p fake.Provider) {
	for _, c := range []struct {
		status int
		header string
		want   time.Duration
	}{
		{429, "", 0}, {429, "soon", 0}, {429, "2.0", 2 * time.Second}, {503, "120", 2 * time.Minute}, {429, "99999999999999", 6 * time.Hour},
		{503, "Sun, 01 Mar 2026 12:00:30 GMT", 30 * time.Second}, {429, "Sun, 01 Mar 2026 11:00:00 GMT", 0},
	} {
		got, _ := fake.FetchOne(t, p.Source(t, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Retry-After", c.header)
			w.WriteHeader(c.status)
		}), fake.Emma)
		if busy, ok := errors.AsType[*bookapi.BusyError](got.Err); !ok || busy.RetryAfter != c.want {
			t.Errorf("%d with Retry-After %q gave %#v", c.status, c.header, got.Err)
		}
	}
}

func timesOut(t *testing.T, p fake.Provider) {
	for _, midReply := range []bool{false, true} {
		got, _ := fake.FetchOne(t, p.Source(t, func(w http.ResponseWriter, r *http.Request) {
			_, _ = io.Copy(io.Discard, r.Body) // the server sees a client disconnect only after it has read the body
			if midReply {
				w.(http.Flusher).Flush()
			}
			<-r.Context().Done()
		}, func(s *config.Supplier, _ *bookapi.Options) { s.Timeout = config.Duration(30 * time.Millisecond) }), fake.Emma)
		fake.WantError(t, got.Err, "timeout of 30ms")
		if !errors.Is(got.Err, context.DeadlineExceeded) {
			t.Errorf("%v is not a deadline", got.Err)
		}
	}
}

func keepsItsKeyOutOfErrors(t *testing.T, p fake.Provider) {
	echo := func(status int) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			w.WriteHeader(status)
			sent := fmt.Sprint(r.URL.RawQuery, r.Header["X-Api-Key"], r.Header["Authorization"], r.Header["X-Shopify-Access-Token"])
			sent = sent[max(0, len(sent)-100):]
			fake.WriteJSON(w, fake.Object{"message": sent, "errors": []fake.Object{{"message": sent}}, sent: 1})
		}
	}
	hangUp := func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }
	for _, handler := range []http.HandlerFunc{echo(200), echo(401), echo(429), echo(500), hangUp} {
		var out strings.Builder
		err := p.Connect(t, handler).Check(t.Context(), fake.Emma, &out)
		if output := fmt.Sprint(err, out.String()); err == nil || strings.Contains(output, "s3cr3t") || strings.Contains(output, "Y2tfMTIzNDpz") {
			t.Errorf("it said %s", output)
		}
	}
}

func refusesARedirectToAnotherHost(t *testing.T, p fake.Provider) {
	elsewhere := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("the redirect was followed") }))
	defer elsewhere.Close()
	got, _ := fake.FetchOne(t, p.Source(t, func(w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, elsewhere.URL+r.URL.RequestURI(), http.StatusTemporaryRedirect)
	}), fake.Emma)
	fake.WantError(t, got.Err, "redirects to "+elsewhere.URL+", which is not followed")
}

func limitsItsRate(t *testing.T, p fake.Provider) {
	source := p.Source(t, fake.Reply(500, ""), func(s *config.Supplier, _ *bookapi.Options) { s.CallsPerSecond = 0.01 })
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	_, err := source.Fetch(ctx, []book.ISBN{fake.Emma})
	fake.WantError(t, err, "500")
	_, err = source.Fetch(ctx, []book.ISBN{fake.Emma}) // the rate limit would delay it by 100 seconds, which is past the deadline
	fake.WantError(t, err, "calls_per_second")
}

func TestAnErrorAboutOneBookDoesNotFailTheCall(t *testing.T) {
	wantBookError := func(name string, source bookapi.Source) {
		if got, err := source.Fetch(t.Context(), []book.ISBN{fake.Emma}); err != nil || got[fake.Emma].Err == nil {
			t.Errorf("%s gave %+v, %v", name, got, err)
		}
	}
	for _, p := range fake.Providers() {
		wantBookError(p.Name, p.Source(t, func(w http.ResponseWriter, r *http.Request) { fake.WriteJSON(w, p.Reply(r, fake.Books()[1:])) }))
	}
	wantBookError("a refused ISBN", fake.JSONWithoutBatches().Source(t, fake.Reply(422, "{}")))
	wantBookError("a record with no ISBN", fake.JSONWithoutBatches().Source(t, fake.Reply(200, `{"isbn": null, "title": "Emma"}`)))
}

func TestEveryProviderHasAFake(t *testing.T) {
	for _, declared := range provider.All(&config.Supplier{}) {
		name := declared.Name
		if !slices.ContainsFunc(append(fake.Providers(), fake.Libraries()...), func(p fake.Provider) bool { return p.Name == name }) {
			t.Errorf("the contract tests do not run on %s: add its fake to fake.Providers", name)
		}
	}
}
