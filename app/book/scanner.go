package book

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"shelftalker/internal/listings/facts"

	"golang.org/x/text/unicode/norm"
)

// A barcode scanner acts as a keyboard and presses the keys of the number row. If the scanner and the computer are set to
// different keyboard layouts, the computer receives other characters in place of the digits.

// numberRow holds the characters that one such mismatch gives for the digits 0 to 9, in lower case.
type numberRow []rune

var numberRows = []numberRow{
	// The scanner is set to US English, and the computer needs Shift for digits.
	numberRow(`à&é"'(-è_ç`), // French AZERTY
	numberRow(`à&é"'(§è!ç`), // Belgian AZERTY, and French on a Mac
	numberRow(`»àéèê()‘’«`), // French AZERTY of the AFNOR standard
	numberRow(`é+ěščřžýáí`), // Czech
	numberRow(`é+ľščťžýáí`), // Slovak
	// The scanner is set to AZERTY, so it presses Shift on a computer that does not need it.
	numberRow(`)!@#$%^&*(`), // US English
	numberRow(`)!"£$%^&*(`), // British
	numberRow(`=!"§$%&/()`), // German
}

// startsScan reports whether r stands for 9, the first digit of every ISBN-13, in any of numberRows.
func startsScan(r rune) bool {
	return r == '(' || r == ')' || r >= utf8.RuneSelf && strings.ContainsRune("çÇ«íÍ", r)
}

// minScan is the shortest run of characters that is decoded. It is below 13 so that a partial scan can be reported.
const minScan = 9

// DecodeScans replaces with digits every ISBN in text that a scanner typed in the wrong keyboard layout.
//
// To leave ordinary words alone, it decodes only two things: a run of one layout's number keys that gives 978 or 979 and at
// least six more digits, and a text that as a whole gives a valid ISBN-10 or a code of the shop's own.
func DecodeScans(text string) string {
	if code := decodeCode(strings.TrimSpace(text)); code != "" {
		return code
	}
	if utf8.RuneCountInString(text) != len(text) {
		composed := norm.NFC.String(text)
		if digits := decodeISBN10(strings.TrimSpace(composed)); digits != "" {
			return digits
		}
		if decoded := decodeISBN13s(composed); decoded != composed {
			return decoded
		}
		return text
	}
	return decodeISBN13s(text)
}

func decodeISBN13s(text string) string {
	var decoded strings.Builder
	copied := 0
	for at := 0; at < len(text); {
		next := strings.IndexFunc(text[at:], startsScan)
		if next < 0 {
			break
		}
		at += next
		digits, size := scanAt(text, at)
		if digits == "" {
			_, size = utf8.DecodeRuneInString(text[at:])
		} else {
			decoded.WriteString(text[copied:at] + digits)
			copied = at + size
		}
		at += size
	}
	if copied == 0 {
		return text
	}
	return decoded.String() + text[copied:]
}

// scanAt decodes a scan that starts at text[at], using the layout that gives the most digits. size is in bytes.
func scanAt(text string, at int) (digits string, size int) {
	first, _ := utf8.DecodeRuneInString(text[at:])
	for _, row := range numberRows {
		if row[9] != unicode.ToLower(first) {
			continue
		}
		if prefix, _ := row.read(text[at:], 3); prefix != "978" && prefix != "979" {
			continue
		}
		read, n := row.read(text[at:], len(text))
		if len(read) == 14 && endsEnclosure(text[:at], text[at:at+n]) {
			read, n = row.read(text[at:], 13)
		}
		if len(read) >= minScan && len(read) > len(digits) {
			digits, size = read, n
		}
	}
	return digits, size
}

// endsEnclosure reports whether a run's last character closes a quote or bracket that opened just before the run.
func endsEnclosure(before, run string) bool {
	open, _ := utf8.DecodeLastRuneInString(before)
	last, _ := utf8.DecodeLastRuneInString(run)
	return slices.Contains([]string{`""`, `''`, `()`, `“”`, `‘’`}, string(open)+string(last))
}

// decodeISBN10 returns the ISBN-10 that text stands for, or "". An ISBN-10 has no fixed prefix, so at least four different
// digits are required: otherwise a line of ten dashes would decode to a valid one.
func decodeISBN10(text string) string {
	if utf8.RuneCountInString(text) != 10 {
		return ""
	}
	for _, row := range numberRows {
		digits, size := row.read(text, 10)
		if strings.EqualFold(text[size:], "x") {
			digits += "X"
		}
		if len(digits) == 10 && validISBN10(digits) && len(slices.Compact(slices.Sorted(slices.Values([]byte(digits))))) >= 4 {
			return digits
		}
	}
	return ""
}

func decodeCode(text string) string {
	if utf8.RuneCountInString(text) != 13 {
		return ""
	}
	for _, row := range numberRows {
		digits, _ := row.read(text, 13)
		if len(digits) == 13 && facts.IsCode(digits) && CompleteISBN(digits[:12]) == ISBN(digits) {
			return digits
		}
	}
	return ""
}

// read decodes the start of text, up to limit digits, and says how many bytes that took.
func (row numberRow) read(text string, limit int) (digits string, size int) {
	var read []byte
	for at, r := range text {
		digit := slices.Index(row, unicode.ToLower(r)) // Caps Lock gives É for é
		if digit < 0 {
			digit = slices.Index(row, straightQuote(r))
		}
		if digit < 0 || len(read) == limit {
			return string(read), at
		}
		read = append(read, byte('0'+digit))
	}
	return string(read), len(text)
}

// straightQuote undoes the curly quotes that word processors and phones substitute during typing.
func straightQuote(r rune) rune {
	switch r {
	case '‘', '’':
		return '\''
	case '“', '”':
		return '"'
	}
	return r
}
