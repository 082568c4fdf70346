package provider

import (
	"slices"
	"strings"

	"shelftalker/app/book"
)

// MaxPages is the most pages that one look-up reads, in case a shop always says that there is another.
const MaxPages = 10

// ISBNForms returns each ISBN and, where it has one, its ISBN-10. A web shop may store either, and its filter matches
// exactly.
func ISBNForms(isbns []book.ISBN) []string {
	var forms []string
	for _, isbn := range isbns {
		forms = append(forms, string(isbn))
		if len(isbn) == 13 && strings.HasPrefix(string(isbn), "978") {
			forms = append(forms, isbn10(string(isbn[3:12])))
		}
	}
	return forms
}

// IsFindable reports whether one of a listing's codes is among the ISBNForms of isbn. A page of the whole list may have a
// book with the code 978-0-14-143951-8. A look-up matches exactly and asks without hyphens, so it would not find that book, which
// would then count as vanished.
func IsFindable(isbn book.ISBN, codes ...string) bool {
	forms := ISBNForms([]book.ISBN{isbn})
	return slices.ContainsFunc(codes, func(code string) bool { return slices.Contains(forms, strings.ToUpper(code)) })
}

// isbn10 appends the check digit: the sum of each digit times its position (1 to 9), modulo 11, with X for 10.
func isbn10(firstNineDigits string) string {
	sum := 0
	for i, digit := range firstNineDigits {
		sum += int(digit-'0') * (i + 1)
	}
	return firstNineDigits + string("0123456789X"[sum%11])
}

// Match names the product field in which a web shop keeps a book's ISBN.
type Match string

// The fields.
const (
	MatchSKU     Match = "sku"
	MatchGTIN    Match = "gtin"
	MatchBarcode Match = "barcode"
)

// Words returns the field's name as an English sentence writes it: "SKU", "GTIN" or "barcode".
func (m Match) Words() string {
	if m == MatchBarcode {
		return "barcode"
	}
	return strings.ToUpper(string(m))
}
