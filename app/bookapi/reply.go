package bookapi

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
)

// maxRetryAfter keeps one wild header from silencing a supplier for years.
const maxRetryAfter = 6 * time.Hour

func parseJSON(body []byte) (gjson.Result, error) {
	body = bytes.TrimSpace(bytes.TrimPrefix(body, []byte("\ufeff")))
	switch {
	case len(body) == 0:
		return gjson.Result{}, errors.New("the reply is empty")
	case body[0] == '<':
		return gjson.Result{}, errors.New("the reply is a web page, not JSON; the address may be wrong, or the site down for maintenance")
	case !json.Valid(body): // unlike gjson's own check, this one bounds the depth
		return gjson.Result{}, errors.New("the reply is not valid JSON, or was cut short")
	}
	return gjson.ParseBytes(body), nil
}

// statusError is a reply other than 200.
type statusError struct {
	status int
	cause  string
	body   gjson.Result
	isPage bool // HTML: a proxy or a web server answered, not the API
}

func (e *statusError) Error() string { return e.cause }

func hasStatus(err error, statuses ...int) bool {
	refusal, ok := errors.AsType[*statusError](err)
	return ok && slices.Contains(statuses, refusal.status)
}

func (c *client) refusal(got reply) error {
	cause := strings.TrimSpace(fmt.Sprintf("it answered %d %s", got.status, http.StatusText(got.status)))
	body, _ := parseJSON(got.body) // a refusal need not be JSON
	if message := explanation(body); message != "" {
		cause += fmt.Sprintf(" (%s)", c.secrets.excerpt(message, 200))
	}
	wait, asked := retryAfter(got.header.Get("Retry-After"), c.now())
	switch {
	case got.status == http.StatusTooManyRequests, got.status == http.StatusServiceUnavailable && asked:
		return &BusyError{RetryAfter: wait, Cause: cause}
	case got.status == http.StatusUnauthorized, got.status == http.StatusForbidden:
		cause += ": the key is wrong, missing or not allowed to read this"
	case got.status == http.StatusNotFound:
		cause += ": the address in supplier.yaml has the wrong path"
	}
	return &statusError{got.status, cause, body, bytes.HasPrefix(bytes.TrimSpace(got.body), []byte("<"))}
}

// explanation finds the message of an error reply, in the places where APIs tend to put it.
func explanation(document gjson.Result) string {
	var parts []string
	for _, path := range []string{"error", "error_description", "error.message", "error.errors.0.reason", "errors", "errors.0.message", "message"} {
		if value := document.Get(path); value.Type == gjson.String {
			parts = append(parts, value.Str)
		}
	}
	return strings.Join(parts, "; ")
}

func retryAfter(header string, now time.Time) (wait time.Duration, asked bool) {
	if seconds, err := strconv.ParseFloat(header, 64); err == nil && seconds >= 0 {
		return secondsToWait(seconds), true
	}
	if date, err := http.ParseTime(header); err == nil {
		return secondsToWait(date.Sub(now).Seconds()), true
	}
	return 0, false
}

func secondsToWait(seconds float64) time.Duration {
	return time.Duration(max(0, min(seconds, maxRetryAfter.Seconds())) * float64(time.Second))
}

// scalar is a string or a number as it was written, so that no id or price passes through a float.
func scalar(value gjson.Result) string {
	switch value.Type {
	case gjson.String:
		return strings.TrimSpace(value.Str)
	case gjson.Number:
		return value.Raw
	}
	return ""
}

// isbnsIn reads one ISBN or a list of them, and passes over whatever is not one.
func isbnsIn(values ...gjson.Result) []book.ISBN {
	var isbns []book.ISBN
	for _, value := range values {
		for _, item := range value.Array() {
			if isbn, err := book.ParseISBN(scalar(item)); err == nil {
				isbns = append(isbns, isbn)
			}
		}
	}
	return isbns
}

// keysOf names what an object does hold, for the message about a path that found nothing in it.
func keysOf(value gjson.Result) string {
	if value.IsArray() {
		return `it is a list, whose path is "@this"`
	}
	var keys []string
	if value.IsObject() {
		value.ForEach(func(key, _ gjson.Result) bool {
			keys = append(keys, key.Str)
			return len(keys) < 20
		})
	}
	if len(keys) == 0 {
		return "it has no keys"
	}
	return "its keys are " + strings.Join(keys, ", ")
}
