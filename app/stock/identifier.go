package stock

import (
	"regexp"
	"strings"
	"unicode"

	"shelftalker/app/book"
	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

var errNotABook = lang.Error("stock_skip.not_a_book")

// markedISBN matches an ISBN-13 with letters after it, by which shops mark a signed or a used copy.
var markedISBN = regexp.MustCompile(`^(97[89][\d-]{10,14}?)[ _/-]?(\pL[\pL\d _-]{0,11})$`)

// markOf returns those letters, or "".
func markOf(cell string) string {
	if len(cell) <= len("9780141439518") || !unicode.IsDigit(rune(cell[0])) {
		return ""
	}
	if match := markedISBN.FindStringSubmatch(cell); match != nil {
		return match[2]
	}
	return ""
}

// parseIdentifier reads a cell that may hold an ISBN. An invalid cell gives errNotABook, unless it starts with 978 or 979 and so is
// probably a damaged ISBN-13. With restoreZeros it accepts an ISBN-10 whose leading zeros a spreadsheet has dropped.
func parseIdentifier(cell string, restoreZeros bool) (book.ISBN, error) {
	if len(cell) < 7 || len(cell) > 40 {
		return "", errNotABook
	}
	text := tabular.Unwrap(cell)
	if len(text) == 13 && strings.HasPrefix(text, "000") {
		text = text[3:] // an ISBN-10 in a field of 13 digits
	} else if !tabular.IsDigits(text) {
		if match := markedISBN.FindStringSubmatch(text); match != nil && len(tabular.OnlyDigits(match[1])) == 13 {
			text = match[1]
		}
	}
	isbn, err := tabular.ISBN(text, restoreZeros)
	if err != nil && !tabular.StartsLikeISBN13(text) {
		return "", errNotABook
	}
	return isbn, err
}

func isISBN(cell string) bool {
	cell = strings.TrimSpace(cell)
	if len(cell) < 10 || strings.Count(cell, " ") > 5 {
		return false
	}
	_, err := parseIdentifier(cell, false)
	return err == nil
}

// identifier reads one of a file's columns of identifiers.
type identifier struct {
	column    int
	namedISBN bool
	// One in eleven of a till's own codes of up to ten digits is a valid ISBN-10 by chance. So such numbers are
	// counted, and in a column where most are not valid, none is believed.
	distrusted           bool
	validTens, otherTens int
}

func (id *identifier) read(cells []string) (book.ISBN, error) {
	cell := cellAt(cells, id.column)
	isbn, err := parseIdentifier(cell, id.namedISBN)
	isShort := len(cell) == 10 || len(cell) == 13 && cell[:3] == "000" || id.namedISBN && len(cell) >= 7 && len(cell) < 10
	if !isShort || !tabular.IsDigits(cell[:len(cell)-1]) {
		return isbn, err
	}
	if err == nil {
		id.validTens++
	} else {
		id.otherTens++
	}
	if id.distrusted {
		return "", errNotABook
	}
	return isbn, err
}

// tookCodesForISBNs reports that the file must be read again with the column distrusted.
func (id *identifier) tookCodesForISBNs() bool {
	return !id.distrusted && id.validTens > 0 && id.otherTens > max(id.validTens, 2)
}
