package models

import (
	"unicode/utf8"

	"shelftalker/lang"
)

// Problems lists, in English, every reason why the content cannot be saved.
//
// Deprecated: use Validate.
func (c Content) Problems() Problems { return c.Validate().In(lang.English()) }

// Limit notes a problem, in English, when text is longer than limit characters.
//
// Deprecated: use FieldErrors.Limit.
func (p Problems) Limit(field, label, text string, limit int) {
	if length := utf8.RuneCountInString(text); length > limit {
		p[field] = lang.English().T("invalid.too_long", "Field", label, "Length", length, "Limit", limit)
	}
}
