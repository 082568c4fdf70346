package tabular

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"shelftalker/app/book"
)

var placeholder = regexp.MustCompile(`(?i)^(?:#?n/a|null|none|tb[acd]|#\w+[!?])$`)

// OneLine joins the words of text with single spaces.
func OneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// CleanText removes control characters, surrounding space and any escaping of formulas from a cell.
func CleanText(cell string) string {
	cell = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, cell)
	return unescapeFormula(strings.TrimSpace(norm.NFC.String(cell)))
}

// HasContent reports whether text has a letter or a digit. A row of dashes has neither.
func HasContent(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
}

// CleanTitle puts a title on one line and removes the final " /" that library catalogues add. It returns "" for a
// placeholder, such as "n/a" or the ISBN.
func CleanTitle(title string) string {
	title = strings.TrimSuffix(OneLine(title), " /")
	if _, err := book.ParseISBN(title); err == nil || !HasContent(title) || placeholder.MatchString(title) {
		return ""
	}
	return book.Clip(title, book.MaxTitle)
}
