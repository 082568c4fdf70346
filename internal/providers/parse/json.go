// Package parse reads the values that services send: JSON replies, prices, stock counts, HTML text and book details. It
// makes no requests, and its errors can be translated. Start at LenientJSON for replies, Price for prices and CleanDetails
// for text.
package parse

import (
	"bytes"
	"encoding/json"
	"path"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/lang"
)

// trimReply removes white space and byte order marks from both ends. A PHP site can send several marks, one for each source
// file.
func trimReply(body []byte) []byte { return bytes.Trim(body, "\ufeff \t\r\n") }

// JSON parses a body that must be JSON and nothing else. If it is not, the error says what it is.
func JSON(body []byte) (gjson.Result, error) {
	body = trimReply(body)
	switch {
	case len(body) == 0:
		return gjson.Result{}, lang.Error("reply_error.empty")
	case IsWebPage(body):
		return gjson.Result{}, pageError(body)
	case !json.Valid(body): // unlike gjson's own check, this one limits the depth of nesting
		return gjson.Result{}, lang.Error("reply_error.invalid_json")
	}
	return gjson.ParseBytes(body), nil
}

// Scalar returns a string, trimmed, or a number exactly as it was written, so that ids and prices lose no digits to a float.
// Any other value gives "".
func Scalar(value gjson.Result) string {
	switch value.Type {
	case gjson.String:
		return strings.TrimSpace(value.Str)
	case gjson.Number:
		return value.Raw
	}
	return ""
}

// ISBNs reads values that are each an ISBN or a list of them, and skips whatever is not a valid ISBN.
func ISBNs(values ...gjson.Result) []book.ISBN {
	var isbns []book.ISBN
	for _, value := range values {
		for _, item := range value.Array() {
			if isbn, err := book.ParseISBN(Scalar(item)); err == nil {
				isbns = append(isbns, isbn)
			}
		}
	}
	return isbns
}

// Refs turns ids, given as 123 or as "gid://shopify/Product/123", into refs such as "product:123". It skips invalid and
// repeated ids.
func Refs(kind string, ids ...gjson.Result) []string {
	var named []string
	for _, value := range ids {
		id := path.Base(Scalar(value))
		if digitsOnly.MatchString(id) && id != "0" && len(id) <= 30 && !slices.Contains(named, kind+":"+id) {
			named = append(named, kind+":"+id)
		}
	}
	return named
}

// WithKeys adds to problem the first 20 keys that value has, to help someone correct a path that found nothing in it.
func WithKeys(problem error, value gjson.Result) error {
	if value.IsArray() {
		return lang.Error("reply_error.found_list", "Problem", problem)
	}
	var keys []string
	if value.IsObject() {
		value.ForEach(func(key, _ gjson.Result) bool {
			keys = append(keys, key.Str)
			return len(keys) < 20
		})
	}
	if len(keys) == 0 {
		return lang.Error("reply_error.found_no_keys", "Problem", problem)
	}
	return lang.Error("reply_error.found_keys", "Problem", problem, "Keys", strings.Join(keys, ", "))
}
