package setting

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"shelftalker/lang"
)

// Error is a mistake in a YAML file. It is located by its line or, when that is not known, by its key.
type Error struct {
	Line  int    // from 1
	Key   string // a path such as "probability.steps[1].after"
	Cause error  // a lang.Message
}

func (e *Error) Error() string { return e.Cause.Error() }
func (e *Error) Unwrap() error { return e.Cause }

// LineError returns an Error at a line.
func LineError(line int, cause error) error { return &Error{Line: line, Cause: cause} }

// KeyError returns an Error for a key.
func KeyError(key string, cause error) error { return &Error{Key: key, Cause: cause} }

// CheckChoice returns an error unless value is one of choices.
func CheckChoice[T ~string](key string, value T, choices ...T) error {
	if slices.Contains(choices, value) {
		return nil
	}
	if value != "" && !PlainKey.MatchString(string(value)) {
		value = Ellipsis // a value of several words may include a secret from the next line
	}
	listed := strings.ReplaceAll(strings.Trim(fmt.Sprint(choices), "[]"), " ", ", ")
	return KeyError(key, lang.M("settings_value.not_choice", "Key", key, "Value", Escaped(string(value)), "Choices", listed))
}

// Escaped is text as %q writes it, without the quotes: each language's message has its own.
func Escaped(text string) string {
	quoted := strconv.Quote(text)
	return quoted[1 : len(quoted)-1]
}

// Ellipsis replaces a value in a message, when the value is secret or does not matter.
const Ellipsis = "…"

// PlainKey matches keys that are safe to show in a message. Anything else may be a pasted secret.
var PlainKey = regexp.MustCompile(`^[\pL\d_.-]{1,30}$`)

// Quote makes text a double-quoted YAML string. Go's escapes are all valid in YAML.
func Quote(text string) string { return strconv.QuoteToGraphic(text) }
