package bookapi

import (
	"bytes"
	"encoding/json"
	"errors"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
)

// maxRetryAfter keeps one wild header from silencing a supplier for years.
const maxRetryAfter = 6 * time.Hour

// trimReply drops white space and byte order marks, of which each PHP file may add one.
func trimReply(body []byte) []byte { return bytes.Trim(body, "\ufeff \t\r\n") }

func parseJSON(body []byte) (gjson.Result, error) {
	body = trimReply(body)
	switch {
	case len(body) == 0:
		return gjson.Result{}, errors.New("the reply is empty")
	case isPage(body):
		return gjson.Result{}, pageError(body)
	case !json.Valid(body): // unlike gjson's own check, this one bounds the depth
		return gjson.Result{}, errors.New("the reply is not valid JSON, or was cut short")
	}
	return gjson.ParseBytes(body), nil
}

// RetryAfter reads the header of that name, in seconds or as a date. The wait is at most six hours.
func RetryAfter(header string, now time.Time) (wait time.Duration, asked bool) {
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
