package lang

import (
	"errors"
	"strings"
	"sync"
	"time"
	"unicode"
	"unicode/utf8"
)

// Message is a message of the language files, with the values of its blanks, that is not yet in words.
// Locale.Text puts it into the shop's language. It is also an error, whose text is English, for logs and commands.
type Message struct {
	id     string
	blanks []any
}

// M returns a Message. Its arguments are those of Locale.T.
func M(id string, namesAndValues ...any) *Message { return &Message{id, namesAndValues} }

// Error returns a Message as an error. It wraps every blank that is itself an error.
func Error(id string, namesAndValues ...any) error { return M(id, namesAndValues...) }

// English is the Locale of logs and commands.
func English() *Locale { return english() }

var english = sync.OnceValue(func() *Locale {
	l, err := New("en", time.UTC)
	if err != nil {
		panic(err) // the file is embedded, and tested
	}
	return l
})

func (m *Message) Error() string { return English().Text(m) }

// Translation implements Translatable.
func (m *Message) Translation() (id string, namesAndValues []any) { return m.id, m.blanks }

// Unwrap returns the blanks that are errors.
func (m *Message) Unwrap() (errs []error) {
	for _, blank := range m.blanks {
		if err, ok := blank.(error); ok {
			errs = append(errs, err)
		}
	}
	return errs
}

// Translatable is an error that names its message in the language files. An error type of
// another package implements it to be shown in the shop's language.
type Translatable interface {
	error
	Translation() (id string, namesAndValues []any)
}

// Text puts an error or a Message into the Locale's language. If err only wraps a Translatable, the English around
// that is left out. An error that wraps none, such as one from the network, is given as it is. Nil gives "".
func (l *Locale) Text(err error) string {
	if err == nil {
		return ""
	}
	message, ok := errors.AsType[Translatable](err)
	if _, outermost := err.(Translatable); !ok || !outermost && strings.HasPrefix(l.Tag, "en") { //nolint:errorlint // the outermost error is meant
		return err.Error()
	}
	id, blanks := message.Translation()
	return l.T(id, blanks...)
}

// Sentence is Text with a capital letter and a full stop, for an error that stands alone on a page.
func (l *Locale) Sentence(err error) string {
	text := l.Text(err)
	if text == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + strings.TrimSuffix(text[size:], ".") + "."
}
