package bookapi

import (
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"
	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/config"
)

const (
	maxNoticeISBNs  = 10_000
	noticeTolerance = 5 * time.Minute
	secretPrefix    = "whsec_"
	minKeyBytes     = 16
)

// newNoticeReader speaks the scheme of the offers source, and Standard Webhooks too wherever the secret allows.
func newNoticeReader(settings config.Supplier, secret string) (NoticeReader, error) {
	var own NoticeReader
	switch {
	case secret == "":
		return nil, nil
	case settings.Offers == config.SourceWooCommerce:
		own = wooCommerceNotices(secret)
	case settings.Offers == config.SourceShopify:
		own = shopifyNotices(secret)
	default:
		return standardNotices(secret)
	}
	if !strings.HasPrefix(secret, secretPrefix) {
		return own, nil
	}
	standard, err := standardNotices(secret)
	if err != nil {
		return nil, err
	}
	return func(header http.Header, body []byte, now time.Time) (Notice, error) {
		if header.Get(standardwebhooks.HeaderWebhookSignature) != "" {
			return standard(header, body, now)
		}
		return own(header, body, now)
	}, nil
}

// standardNotices reads notices signed by the Standard Webhooks scheme.
func standardNotices(secret string) (NoticeReader, error) {
	encoded, prefixed := strings.CutPrefix(secret, secretPrefix)
	key, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(encoded, "="))
	if !prefixed || err != nil || len(key) < minKeyBytes {
		return nil, fmt.Errorf("WEBHOOK_SECRET must be whsec_ and then at least %d random bytes in base64; make one with: echo whsec_$(openssl rand -base64 32)", minKeyBytes)
	}
	verifier, err := standardwebhooks.NewWebhookRaw(key)
	if err != nil {
		return nil, err
	}
	return func(header http.Header, body []byte, now time.Time) (Notice, error) {
		// The library would judge the time by its own clock, not by ours.
		if err := verifier.VerifyIgnoringTimestamp(body, header); err != nil {
			return Notice{}, fmt.Errorf("%w: its webhook-signature is missing or does not match", ErrUnverified)
		}
		seconds, err := strconv.ParseInt(header.Get(standardwebhooks.HeaderWebhookTimestamp), 10, 64)
		if err != nil || now.Sub(time.Unix(seconds, 0)).Abs() > noticeTolerance {
			return Notice{}, fmt.Errorf("%w: its webhook-timestamp is more than %.0f minutes from now", ErrUnverified, noticeTolerance.Minutes())
		}
		return readStandardNotice(body)
	}, nil
}

func readStandardNotice(body []byte) (Notice, error) {
	document, err := noticeJSON(body)
	if err != nil {
		return Notice{}, err
	}
	kind, isbns := scalar(document.Get("type")), document.Get("data.isbns")
	switch {
	case kind != "" && !strings.HasPrefix(kind, "book."):
		return Notice{}, nil
	case !isbns.IsArray() && reportsError(document):
		return Notice{Fault: fmt.Errorf("The supplier sent an error (%s) in place of a change notice, so ask it to check the webhook that it keeps for this site.",
			noticeExcerpt(explanation(document)))}, nil
	case !isbns.IsArray():
		return Notice{}, errors.New("the notice has no list at data.isbns")
	}
	return newNotice(isbnsIn(isbns), nil)
}

func noticeJSON(body []byte) (gjson.Result, error) {
	document, err := parseJSON(body)
	if err != nil || !document.IsObject() {
		return gjson.Result{}, errors.New("the notice is not a JSON object")
	}
	return document, nil
}

// noticeExcerpt fits a sender's own words into a Notice's Fault.
func noticeExcerpt(text string) string { return book.Clip(oneLine(text), 100) }

// newNotice gives each ISBN once, in the order of the notice.
func newNotice(isbns []book.ISBN, refs []string) (Notice, error) {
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
