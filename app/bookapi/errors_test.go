package bookapi_test

import (
	"fmt"
	"strings"
	"testing"

	"shelftalker/internal/providers/fake"
)

func TestMessagesNameTheTrueCause(t *testing.T) {
	const blocked, home = "<html><title>403 Forbidden</title></html>", "<!doctype html><title>Quire Books</title><script>captcha([])</script>"
	google := func(reason string) string { return `{"error": {"errors": [{"reason": "` + reason + `"}]}}` }
	for _, c := range []struct {
		p           fake.Provider
		status      int
		body, cause string
	}{
		{fake.JSON(), 403, blocked, "firewall"},
		{fake.Shopify(), 403, "error code: 1020", "firewall"},
		{fake.WooCommerce(), 403, blocked, "firewall"},
		{fake.WooCommerce(), 503, "<title>Just a moment...</title>", "firewall"},
		{fake.WooCommerce(), 200, "<html><title>Captcha</title>", "firewall"},
		{fake.WooCommerce(), 200, home, "permalinks"},
		{fake.WooCommerce(), 200, "<html><h1>Down for maintenance</h1>", "maintenance"},
		{fake.WooCommerce(), 200, "<b>Fatal error</b>: out of memory", "PHP"},
		{fake.WooCommerce(), 200, fake.PHPWarning + `{"code": "rest_no_route", "data": {"status": 404}}`, "switched off"},
		{fake.OpenLibrary(), 403, "", "openlibrary.contact"},
		{fake.GoogleBooks(), 403, google("unknownLocation"), "googlebooks.country"},
		{fake.GoogleBooks(), 403, google("accessNotConfigured"), "enable it"},
		{fake.Shopify(), 402, "{}", "frozen"},
	} {
		got, _ := fake.FetchOne(t, c.p.Source(t, fake.Reply(c.status, c.body)), fake.Emma)
		fake.WantError(t, got.Err, c.cause)
		if strings.Contains(fmt.Sprint(got.Err), "key is wrong") {
			t.Errorf("the key is blamed: %v", got.Err)
		}
	}
	for body, cause := range map[string]string{
		"<title>400 - Oauth error shop_not_permitted</title>": "different Shopify organisations",
		`{"error": "app_not_installed"}`:                      "not installed in this shop",
	} {
		got, _ := fake.FetchOne(t, fake.Shopify().Source(t, fake.Reply(400, body), fake.WithClientSecret(fake.APIKey)), fake.Emma)
		fake.WantError(t, got.Err, cause)
	}
	_, err := fake.OpenLibrary().Connect(t, fake.Reply(500, "")).Search.Search(t.Context(), "Us")
	fake.WantError(t, err, "too short")
}

func TestAFailureIsNotMistakenForAnUnknownBook(t *testing.T) {
	for _, c := range []struct {
		p      fake.Provider
		status int
		body   string
		absent bool
	}{
		{fake.JSON(), 200, `{"books": [], "error": "timed out"}`, false},
		{fake.JSON(), 200, `{"books": [], "success": false}`, false},
		{fake.JSON(), 200, `{"books": [], "errors": [{"code": 7}]}`, false},
		{fake.JSON(), 200, `{"books": [], "errors": [], "error": null, "status": 200}`, true},
		{fake.JSON(), 200, `{"books": [], "errors": [{"message": "ISBN not found"}]}`, true},
		{fake.JSONWithoutBatches(), 404, `{"message": "no Route matched"}`, false},
		{fake.JSONWithoutBatches(), 404, "Closed for maintenance", false},
		{fake.JSONWithoutBatches(), 404, `{"error": "Not found"}`, true},
		{fake.GoogleBooks(), 200, `{"totalItems": 0, "error": {"message": "backend"}}`, false},
		{fake.WooCommerce(), 200, "<p>WordPress database error: [gone away]</p>[]", false},
		{fake.WooCommerce(), 200, "Back at noon\n[]", false},
		{fake.WooCommerce(), 200, fake.PHPWarning + "[]", true},
	} {
		if got, found := fake.FetchOne(t, c.p.Source(t, fake.Reply(c.status, c.body)), fake.Emma); found == c.absent || found && got.Err == nil {
			t.Errorf("%s gave %+v, found: %t", c.body, got, found)
		}
	}
}
