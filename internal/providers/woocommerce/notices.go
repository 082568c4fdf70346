package woocommerce

import (
	"cmp"
	"fmt"
	"html"
	"net/http"
	"regexp"
	"strings"
	"time"

	"github.com/tidwall/gjson"

	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// pingBody matches the unsigned request that WooCommerce sends when a webhook is saved. It must be answered with a 200.
var pingBody = regexp.MustCompile(`^webhook_id=\d{1,20}$`)

// noticeReader returns a reader for WooCommerce's product webhooks.
func noticeReader(secret string) provider.NoticeReader {
	return func(header http.Header, body []byte, _ time.Time) (provider.Notice, error) {
		if pingBody.Match(body) {
			return provider.Notice{}, nil
		}
		// WooCommerce decodes HTML entities in its secret before it signs.
		signature := header.Get("X-WC-Webhook-Signature")
		if !provider.ValidSignature(secret, signature, body) && !provider.ValidSignature(html.UnescapeString(secret), signature, body) {
			return provider.Notice{}, fmt.Errorf("%w: its X-WC-Webhook-Signature is missing or does not match", provider.ErrUnverified)
		}
		if !strings.HasPrefix(header.Get("X-WC-Webhook-Topic"), "product.") {
			return provider.Notice{}, nil
		}
		product, err := provider.NoticeJSON(body)
		if err != nil {
			return provider.Notice{}, err
		}
		if fault := noticeFault(product); fault != nil {
			return provider.Notice{Fault: fault}, nil //nolint:nilerr // the notice was read; the fault is its content
		}
		// The product's ref finds the book after a deletion, whose notice has only an id, or after its ISBN was removed. The
		// parent's ref finds a book whose ISBN is on a variable product, since its price depends on the variations.
		return provider.NewNotice(
			parse.ISBNs(product.Get("sku"), product.Get("global_unique_id")),
			parse.Refs("product", product.Get("id"), product.Get("parent_id")),
		)
	}
}

// noticeFault explains a notice that holds an error instead of a product, or returns nil. WooCommerce reads the product with
// the rights of the user who made the webhook, and sends the result even if it is an error.
func noticeFault(body gjson.Result) error {
	if body.Get("id").Exists() || !isWordPressError(body) && !parse.ReportsError(body) {
		return nil
	}
	code := provider.NoticeExcerpt(cmp.Or(parse.Scalar(body.Get("code")), parse.Scalar(body.Get("errors.0.code")), parse.ErrorMessage(body)))
	if status := body.Get("data.status").Int(); status == http.StatusUnauthorized || status == http.StatusForbidden || strings.Contains(code, "cannot_") {
		return lang.Error("notice_fault.woocommerce_user", "Detail", code)
	}
	return lang.Error("notice_fault.woocommerce", "Detail", code)
}
