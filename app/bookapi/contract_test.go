package bookapi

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
	"shelftalker/config"
)

// TestContract holds every source to the same promises.
func TestContract(t *testing.T) {
	for name, promise := range map[string]func(*testing.T, provider){
		"reads a book":                    readsABook,
		"leaves out an unknown book":      leavesOutAnUnknownBook,
		"takes a batch":                   takesABatch,
		"searches":                        searches,
		"takes no fault for an answer":    takesNoFaultForAnAnswer,
		"refuses another book":            refusesAnotherBook,
		"fails one book for a bad price":  failsOneBookForABadPrice,
		"says when the source is busy":    saysWhenTheSourceIsBusy,
		"gives up on a source that hangs": givesUpOnASourceThatHangs,
		"keeps its key out of errors":     keepsItsKeyOutOfErrors,
		"keeps its key from other hosts":  keepsItsKeyFromOtherHosts,
		"paces its calls":                 pacesItsCalls,
	} {
		for _, p := range providers() {
			t.Run(p.name+" "+name, func(t *testing.T) {
				t.Parallel()
				promise(t, p)
			})
		}
	}
}

func readsABook(t *testing.T, p provider) {
	source := p.source(t, p.serving(shelf()))
	got, _ := one(t, source, emma)
	if got.Err != nil || source.Name() != p.name || got.Book.ISBN != emma || got.Book.Title != "Emma" || !strings.HasPrefix(got.Book.CoverURL, "https://img.example/c.jpg") {
		t.Fatalf("got %+v", got)
	}
	if p.name != "openlibrary" && got.Book.Description != "Handsome & clever.\n\nAnd rich." {
		t.Errorf("the description is %q", got.Book.Description)
	}
	if p.name != "woocommerce" && p.name != "shopify" && (got.Book.Byline() != "Jane Austen" || got.Book.Year != 2003) {
		t.Errorf("the details are %+v", got.Book.Details)
	}
	var want book.Offer
	if p.offers {
		want = book.Offer{Price: euros(1250), Stock: book.InStock, Count: 3, URL: "https://shop.example/buy"}
	}
	if got.Book.Offer != want {
		t.Errorf("the offer is %+v; want %+v", got.Book.Offer, want)
	}
}

func leavesOutAnUnknownBook(t *testing.T, p provider) {
	if got, found := one(t, p.source(t, p.serving(shelf())), unknown); found {
		t.Errorf("got %+v", got)
	}
}

func takesABatch(t *testing.T, p provider) {
	source := p.source(t, p.serving(shelf()))
	_, err := source.Fetch(t.Context(), slices.Repeat([]book.ISBN{emma}, source.BatchSize()+1))
	wantError(t, err, "a batch holds")
	if source.BatchSize() == 1 {
		return
	}
	got, err := source.Fetch(t.Context(), []book.ISBN{persuasion, unknown, emma})
	if err != nil || len(got) != 2 || got[emma].Book.Title != "Emma" || got[persuasion].Book.Title != "Persuasion" {
		t.Errorf("got %+v, %v", got, err)
	}
}

func searches(t *testing.T, p provider) {
	got, err := p.connect(t, p.serving(shelf())).Search.Search(t.Context(), " Persuasion\n")
	if err != nil || len(got) != 1 || got[0].ISBN != persuasion || got[0].Title != "Persuasion" || got[0].Price.Known() != p.offers {
		t.Errorf("got %+v, %v", got, err)
	}
	_, err = p.connect(t, replying(200, "{}")).Search.Search(t.Context(), "Persuasion")
	wantError(t, err, "the reply")
}

func takesNoFaultForAnAnswer(t *testing.T, p provider) {
	faults := map[string]http.HandlerFunc{
		"500 Internal Server Error": replying(500, "{}"),
		"503 Service Unavailable":   replying(503, "<h1>Back soon</h1>"),
		"the key is wrong":          replying(401, ""),
		"the wrong path":            replying(404, "{}"),
		"204":                       replying(204, ""),
		"a web page":                replying(200, "\n<!doctype html><p>Log in"),
		"empty":                     replying(200, ""),
		"not valid JSON":            replying(200, `{"books": [{"isbn": "978`),
		"valid JSON":                replying(200, strings.Repeat("[", 1_000_000)),
		"the reply":                 replying(200, `{"error": "try later"}`),
		"reply":                     replying(200, "null"),
		"over the limit of 8 MB":    replying(200, strings.Repeat(" ", maxReplyBytes)+"{}"),
		"cut short": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Length", "100")
			fmt.Fprint(w, "{}")
		},
	}
	if p.name != "openlibrary" { // which has no other way to say that it knows none of the books
		faults["no keys"] = replying(200, "{}")
	}
	for cause, handler := range faults {
		got, err := p.source(t, handler).Fetch(t.Context(), []book.ISBN{emma})
		wantError(t, err, cause)
		if _, busy := errors.AsType[*BusyError](err); busy || got != nil {
			t.Errorf("%s gave %+v, %#v", cause, got, err)
		}
	}
}

func refusesAnotherBook(t *testing.T, p provider) {
	source := p.source(t, func(w http.ResponseWriter, r *http.Request) { writeJSON(w, p.reply(r, shelf()[1:])) })
	if got, _ := one(t, source, emma); got.Err == nil || got.Book.Title != "" {
		t.Errorf("got %+v", got)
	}
}

func failsOneBookForABadPrice(t *testing.T, p provider) {
	if !p.offers {
		return
	}
	books := shelf()
	books[0].price = "-1.00"
	got, err := p.source(t, p.serving(books)).Fetch(t.Context(), []book.ISBN{emma, persuasion})
	if err != nil || got[persuasion].Book.Price != euros(800) {
		t.Errorf("got %+v, %v", got, err)
	}
	wantError(t, got[emma].Err, "negative")
}

func saysWhenTheSourceIsBusy(t *testing.T, p provider) {
	for _, c := range []struct {
		status int
		header string
		want   time.Duration
	}{
		{429, "", 0}, {429, "soon", 0}, {429, "2.0", 2 * time.Second}, {503, "120", 2 * time.Minute}, {429, "99999999999999", 6 * time.Hour},
		{503, "Sun, 01 Mar 2026 12:00:30 GMT", 30 * time.Second}, {429, "Sun, 01 Mar 2026 11:00:00 GMT", 0},
	} {
		got, _ := one(t, p.source(t, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Retry-After", c.header)
			w.WriteHeader(c.status)
		}), emma)
		if busy, ok := errors.AsType[*BusyError](got.Err); !ok || busy.RetryAfter != c.want {
			t.Errorf("%d with Retry-After %q gave %#v", c.status, c.header, got.Err)
		}
	}
}

func givesUpOnASourceThatHangs(t *testing.T, p provider) {
	for _, midReply := range []bool{false, true} {
		got, _ := one(t, p.source(t, func(w http.ResponseWriter, r *http.Request) {
			_, _ = io.Copy(io.Discard, r.Body) // the server notices a client leave only once the body is read
			if midReply {
				w.(http.Flusher).Flush()
			}
			<-r.Context().Done()
		}, func(s *config.Supplier, _ *Options) { s.Timeout = config.Duration(30 * time.Millisecond) }), emma)
		wantError(t, got.Err, "timeout of 30ms")
		if !errors.Is(got.Err, context.DeadlineExceeded) {
			t.Errorf("%v is not a deadline", got.Err)
		}
	}
}

func keepsItsKeyOutOfErrors(t *testing.T, p provider) {
	echo := func(status int) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			w.WriteHeader(status)
			sent := fmt.Sprint(r.URL.RawQuery, r.Header["X-Api-Key"], r.Header["Authorization"], r.Header["X-Shopify-Access-Token"])
			sent = sent[max(0, len(sent)-100):]
			writeJSON(w, object{"message": sent, "errors": []object{{"message": sent}}, sent: 1})
		}
	}
	hangUp := func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }
	for _, handler := range []http.HandlerFunc{echo(200), echo(401), echo(429), echo(500), hangUp} {
		var out strings.Builder
		err := p.connect(t, handler).Check(t.Context(), emma, &out)
		if said := fmt.Sprint(err, out.String()); err == nil || strings.Contains(said, "s3cr3t") || strings.Contains(said, "Y2tfMTIzNDpz") {
			t.Errorf("it said %s", said)
		}
	}
}

func keepsItsKeyFromOtherHosts(t *testing.T, p provider) {
	elsewhere := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("the redirect was followed") }))
	defer elsewhere.Close()
	got, _ := one(t, p.source(t, func(w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, elsewhere.URL+r.URL.RequestURI(), http.StatusTemporaryRedirect)
	}), emma)
	wantError(t, got.Err, "redirects to "+elsewhere.URL+", which is not followed")
}

func pacesItsCalls(t *testing.T, p provider) {
	source := p.source(t, replying(500, ""), func(s *config.Supplier, _ *Options) { s.CallsPerSecond = 0.01 })
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	_, err := source.Fetch(ctx, []book.ISBN{emma})
	wantError(t, err, "500")
	_, err = source.Fetch(ctx, []book.ISBN{emma}) // its turn is 100 seconds away, so it gives up at once
	wantError(t, err, "calls_per_second")
}
