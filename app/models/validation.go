package models

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"shelftalker/lang"
)

// FieldErrors says what is wrong with a form, by the name of the field. Each error is a whole sentence.
type FieldErrors map[string]error

// Limit records an error if text has more than limit characters. label names the field at the start of a sentence.
func (e FieldErrors) Limit(field string, label *lang.Message, text string, limit int) {
	if length := utf8.RuneCountInString(text); length > limit {
		e[field] = lang.Error("invalid.too_long", "Field", label, "Length", length, "Limit", limit)
	}
}

// In translates the errors into a language.
func (e FieldErrors) In(locale *lang.Locale) Problems {
	problems := make(Problems, len(e))
	for field, err := range e {
		problems[field] = locale.Sentence(err)
	}
	return problems
}

// Err is the errors as one Refusal in English; nil if there are none.
func (e FieldErrors) Err() error { return e.In(lang.English()).Err() }

// Problems is FieldErrors translated into text, as a page shows them.
type Problems map[string]string

// List is the problems in the order of their fields' names.
func (p Problems) List() []string {
	var list []string
	for _, field := range slices.Sorted(maps.Keys(p)) {
		list = append(list, p[field])
	}
	return list
}

// Err is the problems as one Refusal; nil if there are none.
func (p Problems) Err() error {
	if len(p) == 0 {
		return nil
	}
	return Refusal(strings.Join(p.List(), " "))
}
