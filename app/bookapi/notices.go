package bookapi

import (
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

const (
	noticeTolerance = 5 * time.Minute
	secretPrefix    = "whsec_"
	minKeyBytes     = 16
)

// newNoticeReader returns the reader for the webhook route, or nil if there is no secret. ownScheme makes the reader
// for the offers provider's own signature scheme, and is nil if it has none. Standard Webhooks are accepted too
// if the secret is in their format.
func newNoticeReader(ownScheme func(secret string) provider.NoticeReader, secret string) (provider.NoticeReader, error) {
	switch {
	case secret == "":
		return nil, nil
	case ownScheme == nil:
		return standardNotices(secret)
	}
	own := ownScheme(secret)
	if !strings.HasPrefix(secret, secretPrefix) {
		return own, nil
	}
	standard, err := standardNotices(secret)
	if err != nil {
		return nil, err
	}
	return func(header http.Header, body []byte, now time.Time) (provider.Notice, error) {
		if header.Get(standardwebhooks.HeaderWebhookSignature) != "" {
			return standard(header, body, now)
		}
		return own(header, body, now)
	}, nil
}

// standardNotices returns a reader for notices that are signed as Standard Webhooks specifies.
func standardNotices(secret string) (provider.NoticeReader, error) {
	encoded, prefixed := strings.CutPrefix(secret, secretPrefix)
	key, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(encoded, "="))
	if !prefixed || err != nil || len(key) < minKeyBytes {
		return nil, fmt.Errorf("WEBHOOK_SECRET must be whsec_ and then at least %d random bytes in base64; make one with: echo whsec_$(openssl rand -base64 32)", minKeyBytes)
	}
	verifier, err := standardwebhooks.NewWebhookRaw(key)
	if err != nil {
		return nil, err
	}
	return func(header http.Header, body []byte, now time.Time) (provider.Notice, error) {
		// The library would check the timestamp against the system clock and not against now, so that is done below.
		if err := verifier.VerifyIgnoringTimestamp(body, header); err != nil {
			return provider.Notice{}, fmt.Errorf("%w: its webhook-signature is missing or does not match", ErrUnverified)
		}
		seconds, err := strconv.ParseInt(header.Get(standardwebhooks.HeaderWebhookTimestamp), 10, 64)
		if err != nil || now.Sub(time.Unix(seconds, 0)).Abs() > noticeTolerance {
			return provider.Notice{}, fmt.Errorf("%w: its webhook-timestamp is more than %.0f minutes from now", ErrUnverified, noticeTolerance.Minutes())
		}
		return readStandardNotice(body)
	}, nil
}

func readStandardNotice(body []byte) (provider.Notice, error) {
	document, err := provider.NoticeJSON(body)
	if err != nil {
		return provider.Notice{}, err
	}
	kind := parse.Scalar(document.Get("type"))
	isbns := document.Get("data.isbns")
	switch {
	case kind != "" && !strings.HasPrefix(kind, "book."):
		return provider.Notice{}, nil
	case !isbns.IsArray() && parse.ReportsError(document):
		return provider.Notice{Fault: lang.Error("notice_fault.supplier", "Detail", provider.NoticeExcerpt(parse.ErrorMessage(document)))}, nil
	case !isbns.IsArray():
		return provider.Notice{}, errors.New("the notice has no list at data.isbns")
	}
	return provider.NewNotice(parse.ISBNs(isbns), nil)
}
