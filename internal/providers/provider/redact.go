package provider

import (
	"errors"
	"fmt"
	"slices"

	"shelftalker/lang"
)

// redact makes an error safe to show in any language: no secrets, one line, and a bounded length.
// It returns err itself if that is safe already. Otherwise the result does not wrap err, so that
// no caller can unwrap it and print the secret. A *BusyError stays one.
func (s *Secrets) redact(err error) error {
	if err == nil {
		return nil
	}
	// Every translation is filled with the same values, so if the English has no secret then neither has any other language.
	original := err.Error()
	english := s.Excerpt(original, MaxErrorLength)
	if english == original {
		return err
	}
	redacted := &redactedError{english, s.redactMessage(err)}
	if busy, ok := errors.AsType[*BusyError](err); ok {
		return NewBusyError(busy.RetryAfter, redacted)
	}
	return redacted
}

// redactMessage copies err's message, with Excerpt applied to each of its blanks and to those of nested messages.
func (s *Secrets) redactMessage(err error) *lang.Message {
	translatable, ok := errors.AsType[lang.Translatable](err)
	if !ok {
		return Verbatim(s.Excerpt(err.Error(), MaxErrorLength))
	}
	id, blanks := translatable.Translation()
	blanks = slices.Clone(blanks)
	for i := 1; i < len(blanks); i += 2 { // names and values alternate
		switch value := blanks[i].(type) {
		case int, int64: // left as numbers, to be formatted for the language
		case error:
			blanks[i] = s.redactMessage(value)
		default:
			blanks[i] = s.Excerpt(fmt.Sprint(value), MaxErrorLength)
		}
	}
	return lang.M(id, blanks...)
}

// Verbatim returns a message that is the same text in every language.
func Verbatim(text string) *lang.Message { return lang.M("request_error.verbatim", "Text", text) }

// redactedError keeps its English apart from its message, because the English is shortened as a whole.
type redactedError struct {
	english string
	message *lang.Message
}

func (e *redactedError) Error() string { return e.english }

// Translation implements lang.Translatable.
func (e *redactedError) Translation() (string, []any) { return e.message.Translation() }
