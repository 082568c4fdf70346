package shopify

import (
	"fmt"
	"net/http"
	"strings"
	"time"

	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// noticeReader returns a reader for Shopify's product and inventory webhooks.
func noticeReader(secret string) provider.NoticeReader {
	return func(header http.Header, body []byte, _ time.Time) (provider.Notice, error) {
		if !provider.ValidSignature(secret, header.Get("X-Shopify-Hmac-Sha256"), body) {
			return provider.Notice{}, fmt.Errorf("%w: its X-Shopify-Hmac-Sha256 is missing or does not match", provider.ErrUnverified)
		}
		resource, _, _ := strings.Cut(header.Get("X-Shopify-Topic"), "/")
		document, err := provider.NoticeJSON(body)
		if parse.ReportsError(document) && !document.Get("id").Exists() && !document.Get("inventory_item_id").Exists() {
			return provider.Notice{Fault: lang.Error("notice_fault.shopify", "Detail", provider.NoticeExcerpt(parse.ErrorMessage(document)))}, nil
		}
		switch resource {
		case "products":
			if err != nil {
				return provider.Notice{}, err
			}
			return provider.NewNotice(parse.ISBNs(document.Get("variants.#.barcode"), document.Get("variants.#.sku")), parse.Refs("product", document.Get("id")))
		case "inventory_levels":
			return provider.Notice{Refs: parse.Refs("inventory", document.Get("inventory_item_id"))}, err
		case "inventory_items":
			return provider.Notice{Refs: parse.Refs("inventory", document.Get("id"))}, err
		}
		return provider.Notice{}, nil
	}
}
