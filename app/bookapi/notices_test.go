package bookapi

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
	"shelftalker/config"
)

const signingKey = "twenty-four bytes of key"

func whsec() string { return "whsec_" + base64.StdEncoding.EncodeToString([]byte(signingKey)) }

func sign(key, text string) string {
	mac := hmac.New(sha256.New, []byte(key))
	mac.Write([]byte(text))
	return base64.StdEncoding.EncodeToString(mac.Sum(nil))
}

type delivery struct {
	header http.Header
	body   string
}

func delivered(body string, headers ...string) delivery {
	d := delivery{http.Header{}, body}
	for i := 0; i < len(headers); i += 2 {
		d.header.Set(headers[i], headers[i+1])
	}
	return d
}

func standard(key string, age time.Duration, body string) delivery {
	at := fmt.Sprint(testTime().Add(-age).Unix())
	return delivered(body, "webhook-id", "msg_1", "webhook-timestamp", at, "webhook-signature", "v1,b2xk v1,"+sign(key, "msg_1."+at+"."+body))
}

func fromWoo(secret, topic, body string) delivery {
	return delivered(body, "X-WC-Webhook-Topic", topic, "X-WC-Webhook-Signature", sign(secret, body))
}

func fromShopify(secret, topic, body string) delivery {
	return delivered(body, "X-Shopify-Topic", topic, "X-Shopify-Hmac-Sha256", sign(secret, body))
}

// outcome is the notice, "unverified", or the error.
func outcome(t *testing.T, offers, secret string, d delivery) string {
	t.Helper()
	settings := config.DefaultSupplier()
	settings.Offers = offers
	sources, err := New(settings, Options{WebhookSecret: secret})
	if err != nil {
		t.Fatal(err)
	}
	notice, err := sources.Notices(d.header, []byte(d.body), testTime())
	switch {
	case errors.Is(err, ErrUnverified):
		return "unverified"
	case err != nil:
		return err.Error()
	}
	return fmt.Sprint(notice.ISBNs, notice.Refs)
}

func TestNotices(t *testing.T) {
	const updated = `{"type": "book.updated", "data": {"isbns": ["0-14-143958-0", "junk", null, 9780141439686, "9780141439587"]}}`
	const both, nothing, secret = "[9780141439587 9780141439686] []", "[] []", "plain&amp;simple"
	var flood []book.ISBN
	for i := range maxNoticeISBNs + 1 {
		flood = append(flood, book.CompleteISBN(fmt.Sprintf("978%09d", i)))
	}
	for name, c := range map[string]struct {
		offers, secret string
		delivery       delivery
		want           string
	}{
		"signed":       {"json", whsec(), standard(signingKey, 5*time.Minute, updated), both},
		"no supplier":  {"none", whsec(), standard(signingKey, 0, updated), both},
		"unsigned":     {"json", whsec(), delivered(updated), "unverified"},
		"forged":       {"json", whsec(), standard("another key", 0, updated), "unverified"},
		"altered":      {"json", whsec(), delivery{standard(signingKey, 0, updated).header, updated + " "}, "unverified"},
		"stale":        {"json", whsec(), standard(signingKey, 301*time.Second, updated), "unverified"},
		"early":        {"json", whsec(), standard(signingKey, -301*time.Second, updated), "unverified"},
		"another type": {"json", whsec(), standard(signingKey, 0, `{"type": "order.paid"}`), nothing},
		"not JSON":     {"json", whsec(), standard(signingKey, 0, "hello"), "the notice is not a JSON object"},
		"no list":      {"json", whsec(), standard(signingKey, 0, `{"type": "book.updated"}`), "the notice has no list at data.isbns"},
		"stray ping":   {"json", whsec(), delivered("webhook_id=3"), "unverified"},
		"too many": {"json", whsec(), standard(signingKey, 0, `{"data": {"isbns": [`+join(flood, "", ",")+`]}}`),
			"the notice names 10001 books, and the limit is 10000"},

		"woo update": {"woocommerce", secret, fromWoo("plain&simple", "product.updated", `{"id": 9, "parent_id": 7, "sku": "A1", "global_unique_id": "9780141439587"}`),
			"[9780141439587] [product:9 product:7]"},
		"woo deletion":   {"woocommerce", whsec(), fromWoo(whsec(), "product.deleted", `{"id": 9}`), "[] [product:9]"},
		"woo ping":       {"woocommerce", secret, delivered("webhook_id=3"), nothing},
		"woo order":      {"woocommerce", secret, fromWoo(secret, "order.created", `{"id": 9}`), nothing},
		"woo forged":     {"woocommerce", secret, fromWoo("guess", "product.deleted", `{"id": 9}`), "unverified"},
		"woo unsigned":   {"woocommerce", secret, delivered(`{"id": 9}`), "unverified"},
		"woo standard":   {"woocommerce", whsec(), standard(signingKey, 0, updated), both},
		"woo, no whsec_": {"woocommerce", signingKey, standard(signingKey, 0, updated), "unverified"},

		"shopify update": {"shopify", secret, fromShopify(secret, "products/update", `{"id": 788032119674292922, "variants": [{"barcode": null}, {"barcode": "9780141439587"}]}`),
			"[9780141439587] [product:788032119674292922]"},
		"shopify stock": {"shopify", secret, fromShopify(secret, "inventory_levels/update", `{"inventory_item_id": 271878346596884015}`),
			"[] [inventory:271878346596884015]"},
		"shopify item":     {"shopify", secret, fromShopify(secret, "inventory_items/update", `{"id": 4}`), "[] [inventory:4]"},
		"shopify odd id":   {"shopify", secret, fromShopify(secret, "products/delete", `{"id": `+strings.Repeat("9", 200)+`}`), nothing},
		"shopify order":    {"shopify", secret, fromShopify(secret, "orders/paid", `{"id": 4}`), nothing},
		"shopify forged":   {"shopify", secret, fromShopify("guess", "products/delete", `{"id": 4}`), "unverified"},
		"shopify standard": {"shopify", whsec(), standard(signingKey, 0, updated), both},
	} {
		if got := outcome(t, c.offers, c.secret, c.delivery); got != c.want {
			t.Errorf("%s: got %s; want %s", name, got, c.want)
		}
	}
}

func TestAMalformedWebhookSecretStopsStartUpUnquoted(t *testing.T) {
	for _, secret := range []string{"hunter2", "whsec_", "whsec_hunter2!", "whsec_hunter22"} {
		_, err := New(config.DefaultSupplier(), Options{WebhookSecret: secret})
		if wantError(t, err, "WEBHOOK_SECRET must be whsec_"); strings.Contains(fmt.Sprint(err), "hunter2") {
			t.Errorf("the error quotes it: %v", err)
		}
	}
}
