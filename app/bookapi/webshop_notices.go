package bookapi

import (
	"fmt"
	"html"
	"net/http"
	"regexp"
	"strings"
	"time"
)

// wooPing is what WooCommerce sends, unsigned, when a webhook is saved. It wants a 200.
var wooPing = regexp.MustCompile(`^webhook_id=\d{1,20}$`)

func wooCommerceNotices(secret string) NoticeReader {
	return func(header http.Header, body []byte, _ time.Time) (Notice, error) {
		if wooPing.Match(body) {
			return Notice{}, nil
		}
		// WooCommerce decodes HTML entities in its secret before it signs.
		signature := header.Get("X-WC-Webhook-Signature")
		if !signedWith(secret, signature, body) && !signedWith(html.UnescapeString(secret), signature, body) {
			return Notice{}, fmt.Errorf("%w: its X-WC-Webhook-Signature is missing or does not match", ErrUnverified)
		}
		if !strings.HasPrefix(header.Get("X-WC-Webhook-Topic"), "product.") {
			return Notice{}, nil
		}
		product, err := noticeJSON(body)
		if err != nil {
			return Notice{}, err
		}
		// The ref covers a deletion, which has only an id, and the book whose ISBN was just edited away.
		// The parent's covers the book that is listed on a variable product, whose price follows its variations.
		return newNotice(
			isbnsIn(product.Get("sku"), product.Get("global_unique_id")),
			refs("product", product.Get("id"), product.Get("parent_id")),
		)
	}
}

func shopifyNotices(secret string) NoticeReader {
	return func(header http.Header, body []byte, _ time.Time) (Notice, error) {
		if !signedWith(secret, header.Get("X-Shopify-Hmac-Sha256"), body) {
			return Notice{}, fmt.Errorf("%w: its X-Shopify-Hmac-Sha256 is missing or does not match", ErrUnverified)
		}
		resource, _, _ := strings.Cut(header.Get("X-Shopify-Topic"), "/")
		document, err := noticeJSON(body)
		switch resource {
		case "products":
			if err != nil {
				return Notice{}, err
			}
			return newNotice(isbnsIn(document.Get("variants.#.barcode"), document.Get("variants.#.sku")), refs("product", document.Get("id")))
		case "inventory_levels":
			return Notice{Refs: refs("inventory", document.Get("inventory_item_id"))}, err
		case "inventory_items":
			return Notice{Refs: refs("inventory", document.Get("id"))}, err
		}
		return Notice{}, nil
	}
}
