package booklist

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"shelftalker/app/book"
	"shelftalker/lang"
)

var errRounded = lang.Error("list_skip.rounded")

var (
	scientific = regexp.MustCompile(`^(\d)(?:[.,](\d+))?[Ee]\+?(\d{1,2})$`)
	thousands  = regexp.MustCompile(`^\d{1,3}(?:[,.'’]\d{3}){2,4}$`)
	noFraction = regexp.MustCompile(`[.,]00?$`)
)

// readCell reads a cell that should hold an ISBN. With restoreZeros it also accepts an ISBN-10 whose leading
// zeros a spreadsheet has dropped.
func readCell(cell string, restoreZeros bool) []finding {
	if cell = book.DecodeScans(cell); !hasContent(cell) {
		return nil
	}
	bare := unwrap(cell)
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

// unwrap removes what exports put round a number to keep it as text: ="…", '… and […].
func unwrap(cell string) string { return strings.Trim(plainDigits(cell), "=\"'`‘’“”[] \t\n") }

// readNumber parses text as an ISBN, after undoing a spreadsheet's number formatting. If the formatting has
// lost digits, the reason is errRounded.
func readNumber(text string, restoreZeros bool) finding {
	digits := text
	if !isDigits(digits) {
		digits = noFraction.ReplaceAllString(digits, "")
		if match := scientific.FindStringSubmatch(text); match != nil {
			digits = match[1] + match[2]
			exponent, _ := strconv.Atoi(match[3])
			if len(digits) <= exponent || strings.Trim(digits[exponent+1:], "0") != "" {
				return finding{text: text, reason: errRounded}
			}
			digits = digits[:exponent+1]
		} else if thousands.MatchString(digits) {
			digits = onlyDigits(digits)
		}
	}
	if isDigits(digits) {
		switch n := len(digits); {
		case n == 13 && startsLikeISBN13(digits) && strings.HasSuffix(digits, "000000"):
			// This is a rounded 9.78014E+12 that was opened and saved again. One in ten has a valid check digit by chance.
			return finding{text: text, reason: errRounded}
		case n == 14 && digits[0] == '0': // a GTIN-14
			digits = digits[1:]
		case n == 18 && startsLikeISBN13(digits): // an ISBN-13 followed by the five-digit price barcode
			digits = digits[:13]
		case n >= 7 && n <= 9 && restoreZeros && !startsLikeISBN13(digits):
			if isbn, err := book.ParseISBN(strings.Repeat("0", 10-n) + digits); err == nil {
				return finding{text: text, isbn: isbn}
			}
		}
	}
	return parseDigits(text, digits)
}

// parseDigits parses digits as an ISBN. text is the number as it was written, for messages.
func parseDigits(text, digits string) finding {
	isbn, err := book.ParseISBN(digits)
	switch {
	case err != nil:
		return finding{text: text, reason: err}
	case len(digits) == 10 && strings.Count(digits, digits[:1]) == 10:
		return finding{text: text, reason: lang.M("list_skip.placeholder")}
	}
	return finding{text: text, isbn: isbn}
}

// plainDigits turns every kind of digit, dash and space into the ASCII one, and drops invisible marks.
func plainDigits(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r >= ' ' && r <= '~', r == '\t', r == '\n':
			return r
		case r >= '！' && r <= '～':
			return r - '！' + '!'
		case r >= '٠' && r <= '٩':
			return r - '٠' + '0'
		case r >= '۰' && r <= '۹':
			return r - '۰' + '0'
		case unicode.Is(unicode.Dash, r), r == 'ー':
			return '-'
		case unicode.IsSpace(r):
			return ' '
		case unicode.In(r, unicode.Cf, unicode.Cc):
			return -1
		}
		return r
	}, text)
}

func startsLikeISBN13(text string) bool {
	digits := strings.TrimPrefix(onlyDigits(text), "0")
	return (strings.HasPrefix(digits, "978") || strings.HasPrefix(digits, "979")) && len(digits) != 10
}

func onlyDigits(text string) string {
	return strings.Map(func(r rune) rune {
		if !isDigit(r) {
			return -1
		}
		return r
	}, text)
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

func isDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return !isDigit(r) })
}
