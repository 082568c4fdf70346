// Package book defines the values that the other packages share: ISBN, Details, Offer (a book's price and stock) and Copy
// (the shop's stored record of a book, not a physical copy). Of Shelftalker's packages it imports only facts.
//
// Start at Book in book.go, then read Copy. ParseISBN reads what people type or scan.
package book

import (
	"strconv"
	"strings"
	"unicode"
)

// ISBN is a valid ISBN-13: thirteen digits and nothing else. As the key of a listing it may also be a code of the shop's own,
// which starts with 2.
type ISBN string

// ParseISBN reads an ISBN-10 or ISBN-13 as people write it: with any dashes or
// spaces, an "ISBN" label, a small x or full-width digits. It also reads a scan made
// in the wrong keyboard layout (see DecodeScans). The error does not repeat the input.
func ParseISBN(written string) (ISBN, error) {
	digits, err := isbnDigits(DecodeScans(written))
	if err != nil {
		return "", err
	}
	if x := strings.IndexByte(digits, 'X'); x >= 0 && (x != 9 || len(digits) != 10) {
		return "", errMisplacedX
	}
	switch len(digits) {
	case 10:
		if !validISBN10(digits) {
			return "", errCheckDigit
		}
		return CompleteISBN("978" + digits[:9]), nil
	case 13:
		if !strings.HasPrefix(digits, "978") && !strings.HasPrefix(digits, "979") {
			return "", errPrefix
		}
		if CompleteISBN(digits[:12]) != ISBN(digits) {
			return "", errCheckDigit
		}
		return ISBN(digits), nil
	}
	return "", lengthError(len(digits))
}

// CompleteISBN adds the check digit to the first twelve digits of an ISBN-13.
func CompleteISBN(twelve string) ISBN {
	sum := 0
	for i, digit := range twelve {
		sum += int(digit-'0') * (1 + 2*(i%2))
	}
	return ISBN(twelve + strconv.Itoa((10-sum%10)%10))
}

// isbnDigits strips the label, dashes and spaces from an ISBN. Any other character but a digit or an X is an error.
func isbnDigits(written string) (string, error) {
	text := strings.ToUpper(strings.TrimSpace(written))
	for _, label := range []string{"ISBN-13:", "ISBN-10:", "ISBN13:", "ISBN10:", "ISBN-13 ", "ISBN-10 ", "ISBN:", "ISBN"} {
		text = strings.TrimPrefix(text, label)
	}
	var digits strings.Builder
	digits.Grow(13)
	for _, r := range text {
		switch {
		case r >= '0' && r <= '9', r == 'X':
			digits.WriteRune(r)
		case r >= '０' && r <= '９':
			digits.WriteRune(r - '０' + '0')
		case unicode.IsSpace(r), unicode.In(r, unicode.Dash, unicode.Cf):
		default:
			return "", characterError(r)
		}
	}
	return digits.String(), nil
}

// validISBN10 reports whether the ten digits, weighted 10 down to 1, add up to a multiple of 11. X stands for 10.
func validISBN10(digits string) bool {
	sum := 0
	for i, digit := range digits {
		value := int(digit - '0')
		if digit == 'X' {
			value = 10
		}
		sum += value * (10 - i)
	}
	return sum%11 == 0
}
