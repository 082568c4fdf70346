package bookapi

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"shelftalker/config"
)

const phpWarning = "<br />\n<b>Warning</b>:  Undefined array key [0] in <b>/srv/plugin.php</b> on line <b>9</b><br />\n"

func TestMessagesNameTheTrueCause(t *testing.T) {
	const blocked, home = "<html><title>403 Forbidden</title></html>", "<!doctype html><title>Quire Books</title><script>captcha([])</script>"
	google := func(reason string) string { return `{"error": {"errors": [{"reason": "` + reason + `"}]}}` }
	for _, c := range []struct {
		p           provider
		status      int
		body, cause string
	}{
		{fakeJSON(), 403, blocked, "firewall"},
		{fakeShopify(), 403, "error code: 1020", "firewall"},
		{fakeWooCommerce(), 403, blocked, "firewall"},
		{fakeWooCommerce(), 503, "<title>Just a moment...</title>", "firewall"},
		{fakeWooCommerce(), 200, "<html><title>Captcha</title>", "firewall"},
		{fakeWooCommerce(), 200, home, "permalinks"},
		{fakeWooCommerce(), 200, "<html><h1>Down for maintenance</h1>", "maintenance"},
		{fakeWooCommerce(), 200, "<b>Fatal error</b>: out of memory", "PHP"},
		{fakeWooCommerce(), 200, phpWarning + `{"code": "rest_no_route", "data": {"status": 404}}`, "switched off"},
		{fakeOpenLibrary(), 403, "", "openlibrary.contact"},
		{fakeGoogleBooks(), 403, google("unknownLocation"), "googlebooks.country"},
		{fakeGoogleBooks(), 403, google("accessNotConfigured"), "enable it"},
		{fakeShopify(), 402, "{}", "frozen"},
	} {
		got, _ := one(t, c.p.source(t, replying(c.status, c.body)), emma)
		if wantError(t, got.Err, c.cause); strings.Contains(fmt.Sprint(got.Err), "key is wrong") {
			t.Errorf("the key is blamed: %v", got.Err)
		}
	}
	for body, cause := range map[string]string{
		"<title>400 - Oauth error shop_not_permitted</title>": "different Shopify organisations",
		`{"error": "app_not_installed"}`:                      "not installed in this shop",
	} {
		got, _ := one(t, fakeShopify().source(t, replying(400, body), withClientSecret(apiKey)), emma)
		wantError(t, got.Err, cause)
	}
	_, err := fakeOpenLibrary().connect(t, replying(500, "")).Search.Search(t.Context(), "Us")
	wantError(t, err, "too short")
}

func TestGoogleIsToldTheCountry(t *testing.T) {
	p := fakeGoogleBooks()
	got, _ := one(t, p.source(t, func(w http.ResponseWriter, r *http.Request) {
		if r.FormValue("country") == "IE" {
			p.serving(shelf())(w, r)
		}
	}, func(s *config.Supplier, _ *Options) { s.GoogleBooks.Country = "IE" }), emma)
	if got.Book.Title != "Emma" {
		t.Errorf("got %+v", got)
	}
}

func TestStrayOutputIsSkippedAndNoted(t *testing.T) {
	p := fakeWooCommerce()
	var out strings.Builder
	err := p.connect(t, func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprint(w, phpWarning)
		p.serving(shelf())(w, r)
		fmt.Fprint(w, "<!-- cached -->")
	}).Check(t.Context(), emma, &out)
	if err != nil || !strings.Contains(out.String(), "12.50 EUR") || !strings.Contains(out.String(), "stray output") {
		t.Errorf("got %v and %s", err, &out)
	}
}

func TestOnlyWholeJSONIsFoundAmongStrayOutput(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		value := rapid.SliceOfN(rapid.MapOfN(rapid.String(), rapid.SliceOfN(rapid.Int(), 0, 2), 0, 2), 0, 3).Draw(t, "value")
		whole, err := json.MarshalIndent(value, "", "")
		before := rapid.SampledFrom([]string{phpWarning, "Notice: {x} is unset\n", "\ufeffDeprecated: f()"}).Draw(t, "before")
		if got, _, failure := parseReply([]byte(before + string(whole))); err != nil || failure != nil || got.Raw != string(whole) {
			t.Fatalf("got %s, %v", got.Raw, failure)
		}
		part := whole[:rapid.IntRange(0, len(whole)-1).Draw(t, "cut")]
		if got, _, err := parseReply([]byte(before + string(part))); err == nil {
			t.Fatalf("a part gave %s", got.Raw)
		}
	})
}

func FuzzParseReply(f *testing.F) {
	f.Add([]byte(phpWarning + `[{"id": 1}]<!-- x -->`))
	f.Fuzz(func(t *testing.T, body []byte) {
		if got, _, err := parseReply(body); err == nil && !json.Valid([]byte(got.Raw)) {
			t.Errorf("got %q", got.Raw)
		}
	})
}

func TestWhatIsNoAnswerIsNotNoSuchBook(t *testing.T) {
	for _, c := range []struct {
		p      provider
		status int
		body   string
		absent bool
	}{
		{fakeJSON(), 200, `{"books": [], "error": "timed out"}`, false},
		{fakeJSON(), 200, `{"books": [], "success": false}`, false},
		{fakeJSON(), 200, `{"books": [], "errors": [{"code": 7}]}`, false},
		{fakeJSON(), 200, `{"books": [], "errors": [], "error": null, "status": 200}`, true},
		{fakeJSON(), 200, `{"books": [], "errors": [{"message": "ISBN not found"}]}`, true},
		{oneAtATime(), 404, `{"message": "no Route matched"}`, false},
		{oneAtATime(), 404, "Closed for maintenance", false},
		{oneAtATime(), 404, `{"error": "Not found"}`, true},
		{fakeGoogleBooks(), 200, `{"totalItems": 0, "error": {"message": "backend"}}`, false},
		{fakeWooCommerce(), 200, "<p>WordPress database error: [gone away]</p>[]", false},
		{fakeWooCommerce(), 200, "Back at noon\n[]", false},
		{fakeWooCommerce(), 200, phpWarning + "[]", true},
	} {
		if got, found := one(t, c.p.source(t, replying(c.status, c.body)), emma); found == c.absent || found && got.Err == nil {
			t.Errorf("%s gave %+v, found: %t", c.body, got, found)
		}
	}
}

func TestASignedErrorReportIsAFault(t *testing.T) {
	for _, c := range []struct {
		offers string
		d      delivery
		fault  string
	}{
		{"woocommerce", fromWoo(whsec(), "product.updated", `{"code": "woocommerce_rest_cannot_view"}`), "was deleted"},
		{"woocommerce", fromWoo(whsec(), "product.created", `{"code": "plugin_lock", "data": {"status": 401}}`), "was deleted"},
		{"woocommerce", fromWoo(whsec(), "product.updated", `{"code": "rest_no_route", "data": {"status": 404}}`), "(rest_no_route)"},
		{"woocommerce", fromWoo(whsec(), "product.updated", `{"id": 4, "code": "A1"}`), ""},
		{"shopify", fromShopify(whsec(), "products/update", `{"errors": "no access"}`), "(no access)"},
		{"json", standard(signingKey, 0, `{"error": "feed expired"}`), "(feed expired)"},
	} {
		settings := config.DefaultSupplier()
		settings.Offers = c.offers
		read, err := newNoticeReader(settings, whsec())
		if err != nil {
			t.Fatal(err)
		}
		if got, err := read(c.d.header, []byte(c.d.body), testTime()); err != nil || !strings.Contains(fmt.Sprint(got.Fault), c.fault) || (got.Fault == nil) != (c.fault == "") {
			t.Errorf("%s gave %+v, %v", c.d.body, got, err)
		}
	}
}
