package bookapi

import (
	"fmt"
	"net/http"
	"strings"
	"time"
)

func shopifyNotices(secret string) NoticeReader {
	return func(header http.Header, body []byte, _ time.Time) (Notice, error) {
		if !signedWith(secret, header.Get("X-Shopify-Hmac-Sha256"), body) {
			return Notice{}, fmt.Errorf("%w: its X-Shopify-Hmac-Sha256 is missing or does not match", ErrUnverified)
		}
		resource, _, _ := strings.Cut(header.Get("X-Shopify-Topic"), "/")
		document, err := noticeJSON(body)
		if reportsError(document) && !document.Get("id").Exists() && !document.Get("inventory_item_id").Exists() {
			return Notice{Fault: fmt.Errorf("Shopify sent an error (%s) in place of a change notice, so check that the app is installed with the scopes "+
				"read_products and read_inventory, and subscribe to the webhooks again.", noticeExcerpt(explanation(document)))}, nil
		}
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
