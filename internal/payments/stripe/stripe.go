// Package stripe is the payments.Provider for Stripe Checkout, through Stripe's own library. Start at Client.Open, in sessions.go.
package stripe

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/stripe/stripe-go/v85"

	"shelftalker/internal/checkout"
	"shelftalker/internal/payments"
	"shelftalker/lang"
)

// pageSize is the most that Stripe puts on a page of a list.
const pageSize = 100

// Client calls one account.
type Client struct {
	api      *stripe.Client
	settings checkout.StripeSettings
}

// New returns a provider for the settings, or nil if they have no key. It connects to nothing yet.
func New(settings checkout.StripeSettings) payments.Provider {
	if settings.SecretKey == "" {
		return nil
	}
	backends := stripe.NewBackendsWithConfig(&stripe.BackendConfig{
		URL:               stripe.String(settings.URL),
		HTTPClient:        &http.Client{Timeout: 30 * time.Second},
		MaxNetworkRetries: stripe.Int64(2), // which also waits out the other request of a double click
		EnableTelemetry:   stripe.Bool(false),
		LeveledLogger:     &stripe.LeveledLogger{Level: stripe.LevelNull},
	})
	return &Client{stripe.NewClient(settings.SecretKey, stripe.WithBackends(backends)), settings}
}

// callError says why a call failed, without the key. It may wrap one of the errors of package payments.
type callError struct {
	message *lang.Message
	kind    error
}

func (e callError) Error() string { return e.message.Error() }
func (e callError) Unwrap() error { return e.kind }

// Translation implements lang.Translatable.
func (e callError) Translation() (string, []any) { return e.message.Translation() }

// explain turns the library's error into a callError. A key that is refused may be mended, so that is no payments.ErrRefused.
func (c *Client) explain(err error) error {
	if err == nil {
		return nil
	}
	reply, answered := errors.AsType[*stripe.Error](err)
	if !answered {
		if errors.Is(err, context.DeadlineExceeded) {
			return callError{message: lang.M("payment_error.silent")}
		}
		return callError{message: lang.M("payment_error.unreachable", "Reason", c.withoutKey(err.Error()))}
	}
	failure := callError{message: lang.M("payment_error.said", "Reason", c.withoutKey(reply.Msg))}
	switch status := reply.HTTPStatusCode; {
	case status == http.StatusUnauthorized:
		failure.message = lang.M("payment_error.wrong_key")
	case status == http.StatusConflict, status == http.StatusTooManyRequests:
	case reply.Code == stripe.ErrorCodeAmountTooSmall:
		failure.kind = errors.Join(payments.ErrRefused, payments.ErrTooSmall)
	case status < http.StatusInternalServerError:
		failure.kind = payments.ErrRefused
	case reply.LastResponse != nil && reply.LastResponse.Header.Get("Idempotent-Replayed") == "true":
		failure.kind = payments.ErrKeySpent
	}
	return failure
}

func (c *Client) withoutKey(text string) string {
	return strings.ReplaceAll(text, c.settings.SecretKey, "…")
}

// readAll reads a list to its end.
func readAll[T, Report any](ctx context.Context, c *Client, list *stripe.V1List[T], report func(T) Report) (reports []Report, err error) {
	for item, err := range list.All(ctx) {
		if err != nil {
			return nil, c.explain(err)
		}
		reports = append(reports, report(item))
	}
	return reports, nil
}

func since(at time.Time) *stripe.RangeQueryParams {
	return &stripe.RangeQueryParams{GreaterThanOrEqual: at.Unix()}
}

func timeOf(seconds int64) time.Time {
	if seconds == 0 {
		return time.Time{}
	}
	return time.Unix(seconds, 0).UTC()
}

func idOf(intent *stripe.PaymentIntent) string {
	if intent == nil {
		return ""
	}
	return intent.ID
}

// Notice implements payments.Provider. It reads only the id, so the event may be of any version of the API. The library would judge the
// signature's age by the system's clock, and so that is done here.
func (c *Client) Notice(signature string, body []byte, now time.Time) (string, error) {
	if c.settings.WebhookSecret == "" {
		return "", payments.ErrNoWebhook
	}
	event, err := stripe.ConstructEvent(body, signature, c.settings.WebhookSecret, stripe.WithIgnoreTolerance(), stripe.WithIgnoreAPIVersionMismatch())
	if err != nil {
		return "", err
	}
	for part := range strings.SplitSeq(signature, ",") {
		if written, isTime := strings.CutPrefix(part, "t="); isTime {
			seconds, _ := strconv.ParseInt(written, 10, 64) // the library has read it
			if age := now.Sub(timeOf(seconds)); age > stripe.WebhookDefaultTolerance {
				return "", fmt.Errorf("the signature is %s old", age.Round(time.Second))
			}
		}
	}
	if event.Data == nil {
		return "", nil
	}
	id, _ := event.Data.Object["id"].(string)
	return id, nil
}
