// Package contact reads e-mail addresses and phone numbers as people type and paste them, and tells whether two are the same.
// Start at Parse.
package contact

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// maxTyped is the longest contact that is looked at, in bytes. It leaves room for a name before the longest address.
const maxTyped = 1000

// Parse reads one e-mail address or one phone number, and returns it cleaned. Both results are "" if it is neither.
func Parse(typed string) (email, phone string) {
	if len(typed) > maxTyped {
		return "", ""
	}
	if strings.Contains(Clean(typed), "@") {
		return Email(typed), ""
	}
	return "", parsePhone(typed)
}

// Clean removes what a paste brings along unseen, such as marks of direction and spaces of no width. It also turns
// full-width letters and the digits of any script into plain ones.
func Clean(typed string) string {
	plain := strings.Map(func(r rune) rune {
		switch {
		case unicode.In(r, unicode.Cf, unicode.Variation_Selector):
			return -1
		case unicode.IsControl(r):
			return ' '
		case unicode.IsDigit(r):
			return plainDigit(r)
		}
		return r
	}, typed)
	return strings.Join(strings.Fields(norm.NFKC.String(plain)), " ")
}

// plainDigit relies on Unicode's rule that each script's digits stand in a row, from 0 to 9.
func plainDigit(digit rune) rune {
	first := digit
	for unicode.IsDigit(first - 1) {
		first--
	}
	return '0' + (digit-first)%10
}

// cutScheme removes the "mailto:" or "tel:" of a copied link.
func cutScheme(text, scheme string) string {
	if len(text) > len(scheme) && strings.EqualFold(text[:len(scheme)], scheme) {
		return strings.TrimSpace(text[len(scheme):])
	}
	return text
}
