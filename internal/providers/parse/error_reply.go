package parse

import (
	"regexp"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/lang"
)

// ErrorMessage returns the text of an error reply, from the keys that APIs commonly use for it.
func ErrorMessage(document gjson.Result) string {
	var parts []string
	for _, path := range []string{"error", "error_description", "error.message", "error.errors.0.reason", "errors", "errors.0", "errors.0.message", "message"} {
		if value := document.Get(path); value.Type == gjson.String {
			parts = append(parts, value.Str)
		}
	}
	return strings.Join(parts, "; ")
}

var failedStatus = regexp.MustCompile(`(?i)^(?:error|fail(?:ed|ure)?|maintenance|40[13]|429|5\d\d)$`)

// ReportsError is true if a body says that the request failed, as with {"error": "..."} or {"success": false}.
func ReportsError(document gjson.Result) bool {
	isSet := func(key string) bool {
		value := document.Get(key)
		if value.Type == gjson.JSON {
			return value.Get("@values.#").Int() > 0
		}
		return value.Type == gjson.True || !slices.Contains([]string{"", "0", "ok", "none", "false"}, strings.ToLower(Scalar(value)))
	}
	return isSet("error") || isSet("errors") || isSet("maintenance") || failedStatus.MatchString(Scalar(document.Get("status"))) ||
		document.Get("success").Type == gjson.False || document.Get("ok").Type == gjson.False
}

// ReportedError returns the failure that a body reports, or nil. Check it before treating an empty list as "no such book".
func ReportedError(document gjson.Result) error {
	if !ReportsError(document) {
		return nil
	}
	if message := ErrorMessage(document); message != "" {
		return lang.Error("reply_error.reported", "Detail", message)
	}
	return WithKeys(lang.Error("reply_error.reported_without_detail"), document)
}
