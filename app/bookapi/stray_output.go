package bookapi

import (
	"bytes"
	"encoding/json"
	"errors"
	"regexp"

	"github.com/tidwall/gjson"
)

// maxStrayBrackets bounds the places at which JSON is looked for in one reply.
const maxStrayBrackets = 1000

var (
	wholePage = regexp.MustCompile(`(?i)<(?:!doctype|html|head|body|script|style)\b`)
	// After a failed query, WordPress goes on to send an empty list.
	crash = regexp.MustCompile(`(?i)(?:fatal|parse|database) error`)
	// harmless is output that says nothing against the JSON beside it.
	harmless = regexp.MustCompile(`(?i)warning|notice|deprecated|<!--`)
)

// parseReply reads a reply's JSON, even with stray output before or after it, such as PHP's warnings. It returns that output too.
func parseReply(body []byte) (document gjson.Result, stray string, err error) {
	if document, err = parseJSON(body); err == nil {
		return document, "", nil
	}
	start, end, found := findJSON(body)
	stray = string(body[:start]) + string(body[end:])
	switch {
	case wholePage.MatchString(stray):
		return gjson.Result{}, "", err
	case crash.MatchString(stray):
		return gjson.Result{}, "", errors.New("the reply holds a PHP or database error from the site; its own error log has the cause")
	case !found, end-start == len("[]") && !harmless.MatchString(stray):
		return gjson.Result{}, "", err
	}
	return gjson.ParseBytes(body[start:end]), stray, nil
}

// findJSON finds the one object or list that stands alone in body. A part of damaged JSON does not stand alone.
func findJSON(body []byte) (start, end int, found bool) {
	at := 0
	for range maxStrayBrackets {
		next := bytes.IndexAny(body[at:], "[{")
		if next < 0 {
			return start, end, found
		}
		at += next
		var value json.RawMessage
		err := json.NewDecoder(bytes.NewReader(body[at:])).Decode(&value)
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			at += max(1, int(syntax.Offset)-1)
			continue
		} else if err != nil {
			break // cut short
		}
		if standsAlone(body[:at], body[at+len(value):]) {
			if found {
				break
			}
			start, end, found = at, at+len(value), true
		}
		at += len(value)
	}
	return 0, 0, false
}

// standsAlone reports whether a value between these two texts is neither inside other JSON nor in the middle of a sentence.
func standsAlone(before, after []byte) bool {
	before, rest := trimReply(before), trimReply(after)
	if len(before) > 0 && bytes.ContainsAny(before[len(before)-1:], ",:[=") {
		return false
	}
	return len(rest) == 0 || bytes.ContainsAny(after[:1], "\r\n<") && !bytes.ContainsAny(rest[:1], ",]}")
}
