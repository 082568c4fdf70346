package square

import (
	"fmt"
	"net/http"
	"time"

	"shelftalker/internal/providers/provider"
)

// noticeReader returns a reader for Square's webhooks. address is where Square sends them, which it signs with the body.
func noticeReader(key, address string) provider.NoticeReader {
	return func(header http.Header, body []byte, _ time.Time) (provider.Notice, error) {
		if !provider.ValidSignature(key, header.Get("X-Square-Hmacsha256-Signature"), append([]byte(address), body...)) {
			return provider.Notice{}, fmt.Errorf("%w: its x-square-hmacsha256-signature is missing or does not match; "+
				"WEBHOOK_SECRET must be the subscription's signature key, and its address exactly %s", provider.ErrUnverified, address)
		}
		event, err := provider.NoticeJSON(body)
		var notice provider.Notice
		switch event.Get("type").Str {
		case "inventory.count.updated":
			for _, id := range event.Get("data.object.inventory_counts.#.catalog_object_id").Array() {
				notice.Refs = append(notice.Refs, refs(id.Str)...)
			}
		case "catalog.version.updated": // it names no object
			notice.Poll = true
		}
		return notice, err
	}
}
