package provider

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"slices"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
)

const maxNoticeISBNs = 10_000

// NoticeJSON parses the body of a notice, which must be a JSON object.
func NoticeJSON(body []byte) (gjson.Result, error) {
	document, err := parse.JSON(body)
	if err != nil || !document.IsObject() {
		return gjson.Result{}, errors.New("the notice is not a JSON object")
	}
	return document, nil
}

// NoticeExcerpt shortens a sender's error text to one line, for use in a Notice's Fault.
func NoticeExcerpt(text string) string { return book.Clip(parse.OneLine(text), 100) }

// NewNotice returns a Notice with repeated ISBNs removed, or an error if there are too many.
func NewNotice(isbns []book.ISBN, refs []string) (Notice, error) {
	seen := map[book.ISBN]bool{}
	isbns = slices.DeleteFunc(isbns, func(isbn book.ISBN) bool {
		repeated := seen[isbn]
		seen[isbn] = true
		return repeated
	})
	if len(isbns) > maxNoticeISBNs {
		return Notice{}, fmt.Errorf("the notice names %d books, and the limit is %d", len(isbns), maxNoticeISBNs)
	}
	return Notice{ISBNs: isbns, Refs: refs}, nil
}

// ValidSignature checks the signature that WooCommerce, Shopify and Square use: the body's HMAC-SHA256, in base64. It includes
// no timestamp, so a notice can be replayed. That is harmless, since a notice only causes a fetch.
func ValidSignature(secret, signature string, body []byte) bool {
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write(body)
	return hmac.Equal([]byte(signature), []byte(base64.StdEncoding.EncodeToString(mac.Sum(nil))))
}
