package bookapi

import (
	"cmp"
	"errors"
	"fmt"
	"html"
	"net/http"
	"regexp"
	"strings"
	"time"

	"github.com/tidwall/gjson"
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
		if fault := wooNoticeFault(product); fault != "" {
			return Notice{Fault: errors.New(fault)}, nil
		}
		// The ref covers a deletion, which has only an id, and the book whose ISBN was just edited away.
		// The parent's covers the book that is listed on a variable product, whose price follows its variations.
		return newNotice(
			isbnsIn(product.Get("sku"), product.Get("global_unique_id")),
			refs("product", product.Get("id"), product.Get("parent_id")),
		)
	}
}

// wooNoticeFault explains a notice that holds an error in place of a product. WooCommerce reads
// the product as the user who made the webhook, and signs and sends whatever comes back.
func wooNoticeFault(body gjson.Result) string {
	if body.Get("id").Exists() || !isWordPressError(body) && !reportsError(body) {
		return ""
	}
	code := noticeExcerpt(cmp.Or(scalar(body.Get("code")), scalar(body.Get("errors.0.code")), explanation(body)))
	if status := body.Get("data.status").Int(); status == http.StatusUnauthorized || status == http.StatusForbidden || strings.Contains(code, "cannot_") {
		return fmt.Sprintf("WooCommerce's change notices hold an error (%s) because the user who made its webhooks was deleted or may not read products, "+
			"so sign in as an administrator, then delete the webhooks and add them again under WooCommerce > Settings > Advanced > Webhooks.", code)
	}
	return fmt.Sprintf("WooCommerce sent an error (%s) in place of a change notice because it could not read the product, so if it happens again, "+
		"check for a plugin that blocks the REST API and add the webhooks again under WooCommerce > Settings > Advanced > Webhooks.", code)
}
