package bookapi_test

import (
	"errors"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/config"
	"shelftalker/internal/providers/fake"
	"shelftalker/lang"
)

func translate(t *testing.T, tag string, err error) string {
	t.Helper()
	locale, loadErr := lang.New(tag, time.UTC)
	if loadErr != nil {
		t.Fatal(loadErr)
	}
	return locale.Text(err)
}

// englishWords matches words of the English messages that no French or German one has, and a blank that was not filled.
var englishWords = regexp.MustCompile(`\b(?:the|it|its|is|has|reply|answered|asking)\b|<no value>`)

// wantTranslated checks that err has a French and a German text with no English left, and that Error is its English text.
func wantTranslated(t *testing.T, err error) {
	t.Helper()
	if err == nil {
		t.Fatal("there is no error")
	}
	if english := translate(t, "en", err); english != err.Error() {
		t.Errorf("the English text is %q, and Error gives %q", english, err)
	}
	for _, tag := range []string{"fr", "de"} {
		if text := translate(t, tag, err); text == err.Error() || englishWords.MatchString(text) {
			t.Errorf("in %s: %s", tag, text)
		}
	}
}

func TestFetchAndSearchErrorsAreTranslated(t *testing.T) {
	handlers := []http.HandlerFunc{fake.Reply(403, "<title>Captcha</title>"), fake.Reply(503, "<h1>Back soon</h1>")}
	for _, status := range []int{400, 401, 402, 403, 404, 423, 429, 500} {
		handlers = append(handlers, fake.Reply(status, "{}"))
	}
	for _, body := range []string{"", "null", `{"a": `, "<html>", "<title>Captcha</title>", "Fatal error", `{"error": "E17"}`, `{"success": false}`} {
		handlers = append(handlers, fake.Reply(200, body))
	}
	for _, p := range fake.Providers() {
		t.Run(p.Name, func(t *testing.T) {
			for _, handler := range handlers {
				got, _ := fake.FetchOne(t, p.Source(t, handler), fake.Emma)
				wantTranslated(t, got.Err)
				_, err := p.Connect(t, handler).Search.Search(t.Context(), "Emma")
				wantTranslated(t, err)
			}
		})
	}
}

func TestPriceErrorsAreTranslated(t *testing.T) {
	for _, text := range []string{"free", "-5", "1,234", "12.3456", "99999999999"} {
		_, err := bookapi.ParsePrice(text, "EUR")
		wantTranslated(t, err)
	}
	_, err := bookapi.ParsePrice("1", "EURO")
	wantTranslated(t, err)
}

// Each service repeats the key in its reply. Most of these errors have it in a nested message.
func TestSecretsAreHiddenInFrench(t *testing.T) {
	priced := fake.Reply(200, `{"books": [{"isbn": "9780141439587", "price": 5, "currency": "`+fake.APIKey+`"}]}`)
	variations := fake.WithCurrencyRoute(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, "/variations") {
			fake.Reply(500, `{"message": "`+url.QueryEscape(fake.APIKey)+`"}`)(w, r)
			return
		}
		fake.WriteJSON(w, []fake.Object{fake.With(fake.WooCommerceProduct(fake.Books()[0]), fake.Object{"type": "variable"})})
	})
	for want, source := range map[string]bookapi.Source{
		"la réponse signale une erreur ([secret])":                                                fake.GoogleBooks().Source(t, fake.Reply(200, `{"error": "s3cr3t\/+key"}`)),
		"la devise «\u00a0[secret]\u00a0» n’est pas":                                              fake.JSON().Source(t, priced),
		"n’ont pas pu être lues\u00a0: le serveur a répondu 500 Internal Server Error ([secret])": fake.WooCommerce().Source(t, variations),
		"la demande de jeton a échoué\u00a0: le serveur a répondu 429 Too Many Requests ([secret])": fake.Shopify().Source(t,
			fake.Reply(429, `{"error": "`+fake.APIKey+`"}`), fake.WithClientSecret(fake.APIKey)),
	} {
		got, _ := fake.FetchOne(t, source, fake.Emma)
		wantTranslated(t, got.Err)
		if french := translate(t, "fr", got.Err); !strings.Contains(french, want) || strings.Contains(french+got.Err.Error(), "s3cr3t") {
			t.Errorf("got %q and %q; want %q and no key", french, got.Err, want)
		}
	}
}

func TestABusyErrorIsTranslatedAndKeepsItsFields(t *testing.T) {
	_, err := fake.GoogleBooks().Source(t, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", "7")
		w.WriteHeader(http.StatusTooManyRequests)
	}, func(s *config.Supplier, _ *bookapi.Options) { s.GoogleBooks.Key = "" }).Fetch(t.Context(), []book.ISBN{fake.Emma})
	busy, ok := errors.AsType[*bookapi.BusyError](err)
	if !ok || busy.RetryAfter != 7*time.Second || busy.Cause != "it answered 429 Too Many Requests: calls without a key have no quota, so set googlebooks.key" {
		t.Fatalf("got %#v", err)
	}
	wantTranslated(t, busy)
	if got := translate(t, "fr", &bookapi.BusyError{Cause: "slow down"}); got != "slow down" {
		t.Errorf("an error with only a Cause gave %q", got)
	}
}

func TestABusyErrorComesFromSearchAndFromOneBookOfABatch(t *testing.T) {
	_, searchErr := fake.JSON().Connect(t, fake.Reply(429, "")).Search.Search(t.Context(), "Emma")
	got, err := fake.WooCommerce().Source(t, fake.WithCurrencyRoute(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, "/variations") {
			w.WriteHeader(http.StatusTooManyRequests)
			return
		}
		products := fake.Map(fake.Books(), fake.WooCommerceProduct)
		products[0]["type"] = "variable"
		fake.WriteJSON(w, products)
	})).Fetch(t.Context(), []book.ISBN{fake.Emma, fake.Persuasion})
	if err != nil {
		t.Fatal(err)
	}
	for _, err := range []error{searchErr, got[fake.Emma].Err} {
		if _, busy := errors.AsType[*bookapi.BusyError](err); !busy {
			t.Errorf("got %#v", err)
		}
	}
}
