package bookapi_test

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/config"
	"shelftalker/internal/providers/fake"
)

const signingKey = "twenty-four bytes of key"

func standardSecret() string { return "whsec_" + base64.StdEncoding.EncodeToString([]byte(signingKey)) }

func sign(key, text string) string {
	mac := hmac.New(sha256.New, []byte(key))
	mac.Write([]byte(text))
	return base64.StdEncoding.EncodeToString(mac.Sum(nil))
}

type webhook struct {
	header http.Header
	body   string
}

func newWebhook(body string, headers ...string) webhook {
	d := webhook{http.Header{}, body}
	for i := 0; i < len(headers); i += 2 {
		d.header.Set(headers[i], headers[i+1])
	}
	return d
}

func standardWebhook(key string, age time.Duration, body string) webhook {
	at := fmt.Sprint(fake.Now().Add(-age).Unix())
	return newWebhook(body, "webhook-id", "msg_1", "webhook-timestamp", at, "webhook-signature", "v1,b2xk v1,"+sign(key, "msg_1."+at+"."+body))
}

func wooCommerceWebhook(secret, topic, body string) webhook {
	return newWebhook(body, "X-WC-Webhook-Topic", topic, "X-WC-Webhook-Signature", sign(secret, body))
}

func shopifyWebhook(secret, topic, body string) webhook {
	return newWebhook(body, "X-Shopify-Topic", topic, "X-Shopify-Hmac-Sha256", sign(secret, body))
}

// readNotice returns, as text, the notice's ISBNs and refs, "unverified", or the error.
func readNotice(t *testing.T, offers, secret string, d webhook) string {
	t.Helper()
	settings := config.DefaultSupplier()
	settings.Offers = offers
	sources, err := bookapi.New(settings, bookapi.Options{WebhookSecret: secret})
	if err != nil {
		t.Fatal(err)
	}
	notice, err := sources.Notices(d.header, []byte(d.body), fake.Now())
	switch {
	case errors.Is(err, bookapi.ErrUnverified):
		return "unverified"
	case err != nil:
		return err.Error()
	}
	return fmt.Sprint(notice.ISBNs, notice.Refs)
}

func TestNotices(t *testing.T) {
	const updated = `{"type": "book.updated", "data": {"isbns": ["0-14-143958-0", "junk", null, 9780141439686, "9780141439587"]}}`
	const both, nothing, secret = "[9780141439587 9780141439686] []", "[] []", "plain&amp;simple"
	var tooMany []string
	for i := range 10_001 {
		tooMany = append(tooMany, string(book.CompleteISBN(fmt.Sprintf("978%09d", i))))
	}
	for name, c := range map[string]struct {
		offers, secret string
		webhook        webhook
		want           string
	}{
		"signed":       {"json", standardSecret(), standardWebhook(signingKey, 5*time.Minute, updated), both},
		"no supplier":  {"none", standardSecret(), standardWebhook(signingKey, 0, updated), both},
		"unsigned":     {"json", standardSecret(), newWebhook(updated), "unverified"},
		"forged":       {"json", standardSecret(), standardWebhook("another key", 0, updated), "unverified"},
		"altered":      {"json", standardSecret(), webhook{standardWebhook(signingKey, 0, updated).header, updated + " "}, "unverified"},
		"stale":        {"json", standardSecret(), standardWebhook(signingKey, 301*time.Second, updated), "unverified"},
		"early":        {"json", standardSecret(), standardWebhook(signingKey, -301*time.Second, updated), "unverified"},
		"another type": {"json", standardSecret(), standardWebhook(signingKey, 0, `{"type": "order.paid"}`), nothing},
		"not JSON":     {"json", standardSecret(), standardWebhook(signingKey, 0, "hello"), "the notice is not a JSON object"},
		"no list":      {"json", standardSecret(), standardWebhook(signingKey, 0, `{"type": "book.updated"}`), "the notice has no list at data.isbns"},
		"stray ping":   {"json", standardSecret(), newWebhook("webhook_id=3"), "unverified"},
		"too many": {"json", standardSecret(), standardWebhook(signingKey, 0, `{"data": {"isbns": [`+strings.Join(tooMany, ",")+`]}}`),
			"the notice names 10001 books, and the limit is 10000"},

		"woo update": {"woocommerce", secret, wooCommerceWebhook("plain&simple", "product.updated", `{"id": 9, "parent_id": 7, "sku": "A1", "global_unique_id": "9780141439587"}`),
			"[9780141439587] [product:9 product:7]"},
		"woo deletion":   {"woocommerce", standardSecret(), wooCommerceWebhook(standardSecret(), "product.deleted", `{"id": 9}`), "[] [product:9]"},
		"woo ping":       {"woocommerce", secret, newWebhook("webhook_id=3"), nothing},
		"woo order":      {"woocommerce", secret, wooCommerceWebhook(secret, "order.created", `{"id": 9}`), nothing},
		"woo forged":     {"woocommerce", secret, wooCommerceWebhook("guess", "product.deleted", `{"id": 9}`), "unverified"},
		"woo unsigned":   {"woocommerce", secret, newWebhook(`{"id": 9}`), "unverified"},
		"woo standard":   {"woocommerce", standardSecret(), standardWebhook(signingKey, 0, updated), both},
		"woo, no whsec_": {"woocommerce", signingKey, standardWebhook(signingKey, 0, updated), "unverified"},

		"shopify update": {"shopify", secret, shopifyWebhook(secret, "products/update", `{"id": 788032119674292922, "variants": [{"barcode": null}, {"barcode": "9780141439587"}]}`),
			"[9780141439587] [product:788032119674292922]"},
		"shopify stock": {"shopify", secret, shopifyWebhook(secret, "inventory_levels/update", `{"inventory_item_id": 271878346596884015}`),
			"[] [inventory:271878346596884015]"},
		"shopify item":     {"shopify", secret, shopifyWebhook(secret, "inventory_items/update", `{"id": 4}`), "[] [inventory:4]"},
		"shopify odd id":   {"shopify", secret, shopifyWebhook(secret, "products/delete", `{"id": `+strings.Repeat("9", 200)+`}`), nothing},
		"shopify order":    {"shopify", secret, shopifyWebhook(secret, "orders/paid", `{"id": 4}`), nothing},
		"shopify forged":   {"shopify", secret, shopifyWebhook("guess", "products/delete", `{"id": 4}`), "unverified"},
		"shopify standard": {"shopify", standardSecret(), standardWebhook(signingKey, 0, updated), both},
	} {
		if got := readNotice(t, c.offers, c.secret, c.webhook); got != c.want {
			t.Errorf("%s: got %s; want %s", name, got, c.want)
		}
	}
}

func TestAMalformedWebhookSecretIsRefusedWithoutBeingShown(t *testing.T) {
	for _, secret := range []string{"hunter2", "whsec_", "whsec_hunter2!", "whsec_hunter22"} {
		_, err := bookapi.New(config.DefaultSupplier(), bookapi.Options{WebhookSecret: secret})
		fake.WantError(t, err, "WEBHOOK_SECRET must be whsec_")
		if strings.Contains(fmt.Sprint(err), "hunter2") {
			t.Errorf("the error quotes it: %v", err)
		}
	}
}

func TestASignedErrorReportIsAFault(t *testing.T) {
	for _, c := range []struct {
		offers string
		d      webhook
		fault  string
	}{
		{"woocommerce", wooCommerceWebhook(standardSecret(), "product.updated", `{"code": "woocommerce_rest_cannot_view"}`), "was deleted"},
		{"woocommerce", wooCommerceWebhook(standardSecret(), "product.created", `{"code": "plugin_lock", "data": {"status": 401}}`), "was deleted"},
		{"woocommerce", wooCommerceWebhook(standardSecret(), "product.updated", `{"code": "rest_no_route", "data": {"status": 404}}`), "(rest_no_route)"},
		{"woocommerce", wooCommerceWebhook(standardSecret(), "product.updated", `{"id": 4, "code": "A1"}`), ""},
		{"shopify", shopifyWebhook(standardSecret(), "products/update", `{"errors": "no access"}`), "(no access)"},
		{"json", standardWebhook(signingKey, 0, `{"error": "feed expired"}`), "(feed expired)"},
	} {
		settings := config.DefaultSupplier()
		settings.Offers = c.offers
		sources, err := bookapi.New(settings, bookapi.Options{WebhookSecret: standardSecret()})
		if err != nil {
			t.Fatal(err)
		}
		if got, err := sources.Notices(c.d.header, []byte(c.d.body), fake.Now()); err != nil || !strings.Contains(fmt.Sprint(got.Fault), c.fault) || (got.Fault == nil) != (c.fault == "") {
			t.Errorf("%s gave %+v, %v", c.d.body, got, err)
		} else if got.Fault != nil {
			wantTranslated(t, got.Fault)
		}
	}
}
