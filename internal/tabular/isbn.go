package tabular

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"shelftalker/app/book"
	"shelftalker/lang"
)

// ErrRounded is the error for a number whose last digits a spreadsheet has lost.
var ErrRounded = lang.Error("list_skip.rounded")

var (
	scientific = regexp.MustCompile(`^(\d)(?:[.,](\d+))?[Ee]\+?(\d{1,2})$`)
	thousands  = regexp.MustCompile(`^\d{1,3}(?:[,.'’]\d{3}){2,4}$`)
	noFraction = regexp.MustCompile(`[.,]00?$`)
)

// Unwrap removes what exports put round a number to keep it as text: ="…", '… and […].
func Unwrap(cell string) string { return strings.Trim(PlainDigits(cell), "=\"'`‘’“”[] \t\n") }

// ISBN parses text as an ISBN, after undoing a spreadsheet's number formatting. With restoreZeros it also accepts an
// ISBN-10 whose leading zeros a spreadsheet has dropped.
func ISBN(text string, restoreZeros bool) (book.ISBN, error) {
	digits := text
	if !IsDigits(digits) {
		digits = noFraction.ReplaceAllString(digits, "")
		if match := scientific.FindStringSubmatch(text); match != nil {
			digits = match[1] + match[2]
			exponent, _ := strconv.Atoi(match[3])
			if len(digits) <= exponent || strings.Trim(digits[exponent+1:], "0") != "" {
				return "", ErrRounded
			}
			digits = digits[:exponent+1]
		} else if thousands.MatchString(digits) {
			digits = OnlyDigits(digits)
		}
	}
	if IsDigits(digits) {
		switch n := len(digits); {
		case n == 13 && StartsLikeISBN13(digits) && strings.HasSuffix(digits, "000000"):
			// This is a rounded 9.78014E+12 that was opened and saved again. One in ten has a valid check digit by chance.
			return "", ErrRounded
		case n == 14 && digits[0] == '0': // a GTIN-14
			digits = digits[1:]
		case n == 18 && StartsLikeISBN13(digits): // an ISBN-13 followed by the five-digit price barcode
			digits = digits[:13]
		case n >= 7 && n <= 9 && restoreZeros && !StartsLikeISBN13(digits):
			if isbn, err := book.ParseISBN(strings.Repeat("0", 10-n) + digits); err == nil {
				return isbn, nil
			}
		}
	}
	return ParseDigits(digits)
}

// ParseDigits is book.ParseISBN, but refuses the ten equal digits that tills use for a book without an ISBN.
func ParseDigits(digits string) (book.ISBN, error) {
	isbn, err := book.ParseISBN(digits)
	if err == nil && len(digits) == 10 && strings.Count(digits, digits[:1]) == 10 {
		return "", lang.M("list_skip.placeholder")
	}
	return isbn, err
}

// PlainDigits turns every kind of digit, dash and space into the ASCII one, and drops invisible marks.
func PlainDigits(text string) string {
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

// StartsLikeISBN13 reports whether the digits of text begin with 978 or 979, and are not an ISBN-10.
func StartsLikeISBN13(text string) bool {
	digits := strings.TrimPrefix(OnlyDigits(text), "0")
	return (strings.HasPrefix(digits, "978") || strings.HasPrefix(digits, "979")) && len(digits) != 10
}

// OnlyDigits drops all but the ASCII digits.
func OnlyDigits(text string) string {
	return strings.Map(func(r rune) rune {
		if !isDigit(r) {
			return -1
		}
		return r
	}, text)
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

// IsDigits reports whether text is ASCII digits and nothing else.
func IsDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return !isDigit(r) })
}
