package parse

import (
	"bytes"
	"encoding/json"
	"errors"
	"regexp"

	"github.com/tidwall/gjson"

	"shelftalker/lang"
)

// maxStrayBrackets is the most opening brackets that findJSON tries in one reply.
const maxStrayBrackets = 1000

var (
	pageMarkup = regexp.MustCompile(`(?i)<(?:!doctype|html|head|body|script|style)\b`)
	// fatalError matches output that makes the JSON untrustworthy: after a failed query, WordPress still sends an empty
	// list.
	fatalError = regexp.MustCompile(`(?i)(?:fatal|parse|database) error`)
	// harmlessOutput matches warnings and comments. An empty list is believed only if the output beside it matches.
	harmlessOutput = regexp.MustCompile(`(?i)warning|notice|deprecated|<!--`)
)

// LenientJSON is JSON, but skips stray output before or after the value, such as PHP warnings. It returns what it skipped.
func LenientJSON(body []byte) (document gjson.Result, stray string, err error) {
	document, err = JSON(body)
	if err == nil {
		return document, "", nil
	}
	start, end, found := findJSON(body)
	stray = string(body[:start]) + string(body[end:])
	switch {
	case pageMarkup.MatchString(stray):
		return gjson.Result{}, "", err
	case fatalError.MatchString(stray):
		return gjson.Result{}, "", lang.Error("reply_error.site_crashed")
	case !found, end-start == len("[]") && !harmlessOutput.MatchString(stray):
		return gjson.Result{}, "", err
	}
	return gjson.ParseBytes(body[start:end]), stray, nil
}

// findJSON returns the position of the only standalone object or list in body. It finds nothing if there are several, or if
// the only candidates are parts of damaged JSON.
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
		if isStandalone(body[:at], body[at+len(value):]) {
			if found {
				break
			}
			start = at
			end = at + len(value)
			found = true
		}
		at += len(value)
	}
	return 0, 0, false
}

// isStandalone reports whether a value between these two texts is neither inside other JSON nor in the middle of a sentence.
func isStandalone(before, after []byte) bool {
	before, rest := trimReply(before), trimReply(after)
	if len(before) > 0 && bytes.ContainsAny(before[len(before)-1:], ",:[=") {
		return false
	}
	return len(rest) == 0 || bytes.ContainsAny(after[:1], "\r\n<") && !bytes.ContainsAny(rest[:1], ",]}")
}
