package config

import (
	"net/url"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestAKeyBecomesAHeader(t *testing.T) {
	for key, want := range map[string]string{
		"abc": "Authorization: Bearer abc", "user:password": "Authorization: Bearer user:password", "Basic YTpi": "Authorization: Basic YTpi",
		"X-Api-Key: 1 2": "X-Api-Key: 1 2", "": "", "\n": "", "Basic\nYTpi": "Authorization: Basic YTpi", " abc\n": "Authorization: Bearer abc",
	} {
		base := Settings{Supplier: DefaultSupplier()}
		base.Supplier.JSON.Headers = map[string]string{"Accept": "text/json", "X-Old-Key": "old"}
		s, errs := base.Override(Overrides{"supplier.json.headers": key})
		if got := s.Value("supplier.json.headers"); got != want || len(errs) > 0 || s.Supplier.JSON.Headers["Accept"] != "text/json" {
			t.Errorf("%q gives %q, %v", key, s.Supplier.JSON.Headers, errs)
		}
	}
}

func TestHideSecrets(t *testing.T) {
	for address, want := range map[string]string{
		"https://a.example/b/{isbn}?format=json":                                                          "https://a.example/b/{isbn}?format=json",
		"https://me:p@ss@a.example/?isbn={isbn}&key=1&c=12345678":                                         "https://…@a.example/?isbn={isbn}&key=…&c=…",
		"https://api2.supplier-books.example/0123456789abcdef/{isbn}?fields=price,stock&0123456789abcdef": "https://api2.supplier-books.example/…/{isbn}?fields=price,stock&…",
		"https://${HOST}/a@b?token=${TOKEN}":                                                              "https://${HOST}/a@b?token=${TOKEN}",
	} {
		if got := HideSecrets(address); got != want {
			t.Errorf("%s gives %s", address, got)
		}
	}
}

// Whatever is typed is either refused, or gives a value that can be shown and typed again with the same result.
func checkOverride(t *rapid.T) {
	key := rapid.SampledFrom([]string{
		"site.name", "site.opening_hours", "site.time_zone", "site.reservations.hold_for", "site.reservations.requests_per_day", "site.reservations.enabled",
		"supplier.timeout", "supplier.calls_per_second", "supplier.details", "supplier.json.headers", "mail.host", "mail.user", "mail.password", "mail.port",
	}).Draw(t, "key")
	text := rapid.OneOf(rapid.String(), rapid.StringMatching(`[0-9]{0,4}[.,]?[0-9]?[dhs]?`)).Draw(t, "text")
	base := Settings{Site: DefaultSite(), Supplier: DefaultSupplier(), Env: Env{MailURL: "smtp://user:password@mail.example"}}
	first, errs := base.Override(Overrides{key: text})
	if len(errs) > 0 {
		if first.Value(key) != base.Value(key) {
			t.Fatalf("a refused value is in force: %q", first.Value(key))
		}
		return
	}
	if second, errs := base.Override(Overrides{key: first.Value(key)}); len(errs) > 0 || second.Value(key) != first.Value(key) {
		t.Fatalf("%q gives %q, and then %q, %v", text, first.Value(key), second.Value(key), errs)
	}
	if address, err := url.Parse(first.Env.MailURL); key != "mail.host" && (err != nil || !strings.HasPrefix(address.Host, "mail.example")) {
		t.Fatalf("the mail server is now %q", first.Env.MailURL)
	}
}

func TestOverridesSurviveTheForm(t *testing.T) { rapid.Check(t, checkOverride) }

func FuzzOverride(f *testing.F) { f.Fuzz(rapid.MakeFuzz(checkOverride)) }

func TestAutoHTTPSSettings(t *testing.T) {
	for given, want := range map[string]string{
		"": "127.0.0.1:8080 ",
		"AUTO_HTTPS=on APP_URL=https://Bücher.example":                  ":443 xn--bcher-kva.example",
		"AUTO_HTTPS=yes APP_URL=https://a.example:8443":                 ":8443 a.example",
		"AUTO_HTTPS=on APP_URL=https://a.example APP_ADDR=10.0.0.1:444": "10.0.0.1:444 a.example",
		"AUTO_HTTPS=on":                                                   "APP_URL must be set",
		"AUTO_HTTPS=on APP_URL=http://a.example":                          "APP_URL must be set",
		"AUTO_HTTPS=on APP_URL=https://localhost":                         "needs a domain name",
		"AUTO_HTTPS=on APP_URL=https://192.0.2.1":                         "needs a domain name",
		"AUTO_HTTPS=maybe":                                                "write on or off",
		"AUTO_HTTPS=on APP_URL=https://a.example AUTO_HTTPS_HTTP_ADDR=80": "write it like :80",
	} {
		env, err := LoadEnv(t.TempDir()+"/.env", func(name string) (string, bool) {
			_, rest, set := strings.Cut(" "+given, " "+name+"=")
			return strings.Split(rest, " ")[0], set
		})
		got := env.Addr + " " + env.HTTPS.Host
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", given, got, want)
		}
	}
}
