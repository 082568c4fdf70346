package booklist

import (
	"strings"
	"unicode"

	"shelftalker/app/book"
	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

// readCell reads a cell that should hold an ISBN. With restoreZeros it also accepts an ISBN-10 whose leading
// zeros a spreadsheet has dropped.
func readCell(cell string, restoreZeros bool) []finding {
	cell = book.DecodeScans(cell)
	if !tabular.HasContent(cell) {
		return nil
	}
	bare := tabular.Unwrap(cell)
	whole := readNumber(bare, restoreZeros)
	if whole.isbn != "" {
		return []finding{whole}
	}
	// The cell may say more: "0141439513 (pbk.)", or two ISBNs.
	if findings := scan("ISBN " + bare); hasISBN(findings) {
		return findings
	}
	if !strings.ContainsFunc(bare, unicode.IsDigit) {
		whole.reason = lang.M("list_skip.not_isbn")
	}
	return []finding{whole}
}

// readNumber is tabular.ISBN as a finding.
func readNumber(text string, restoreZeros bool) finding {
	isbn, err := tabular.ISBN(text, restoreZeros)
	return finding{text: text, isbn: isbn, reason: err}
}

// parseDigits parses digits as an ISBN. text is the number as it was written, for messages.
func parseDigits(text, digits string) finding {
	isbn, err := tabular.ParseDigits(digits)
	return finding{text: text, isbn: isbn, reason: err}
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }
