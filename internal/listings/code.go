// Package listings has the rules for what a shop sells. A listing is something with one price and one count: the new copies of
// an ISBN, a used copy of it, or a tote bag. Its key is the ISBN or a code of the shop's own. The package makes no queries.
//
//	code.go      the shop's own codes
//	traits.go    reads "Used - very good" and "signed"; format.go and day.go read formats and release dates
//	match.go     finds a stored listing again in the next file, so that it keeps its code
//	work.go      says which books are editions of one work
package listings

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"

	"shelftalker/app/book"
	"shelftalker/internal/listings/facts"
)

// IsCode tells a code of the shop's own from an ISBN. A code must never be sent to a supplier, a library or a wholesaler.
func IsCode(key book.ISBN) bool { return facts.IsCode(string(key)) }

// LastCode sorts after every code, and before every ISBN.
const LastCode book.ISBN = "3"

// NewCode returns a code that is not taken: an EAN-13 from the range for use within a shop. It follows from seed, so that a listing
// gets the same code again after an undo or a restore. Codes are scattered, because tills count their own up from 2000000000008.
func NewCode(seed string, taken func(book.ISBN) bool) book.ISBN {
	for try := 0; ; try++ {
		sum := sha256.Sum256([]byte(seed + "\n" + strconv.Itoa(try)))
		// It starts with 20. Many tills read a price or a weight out of the codes from 21 to 29.
		code := book.CompleteISBN(fmt.Sprintf("20%010d", binary.BigEndian.Uint64(sum[:])%10_000_000_000))
		if !taken(code) {
			return code
		}
	}
}

// SeatsCode is the code of the seats at the event whose post has a token.
func SeatsCode(token string) book.ISBN {
	return NewCode("seats "+token, func(book.ISBN) bool { return false })
}

// ParseKey is book.ParseISBN, and also takes a code.
func ParseKey(written string) (book.ISBN, error) {
	digits := strings.TrimSpace(book.DecodeScans(written))
	isNumber := len(digits) == 13 && strings.Trim(digits, "0123456789") == ""
	if isNumber && IsCode(book.ISBN(digits)) && book.CompleteISBN(digits[:12]) == book.ISBN(digits) {
		return book.ISBN(digits), nil
	}
	return book.ParseISBN(written)
}

// ISBNOf returns the ISBN of a listing's book, or "" if it has none.
func ISBNOf(c book.Copy) book.ISBN {
	if IsCode(c.ISBN) {
		return c.Of
	}
	return c.ISBN
}

// OneOff reports that the shop can sell only the copies that it has of a listing, and cannot order more.
func OneOff(c book.Copy) bool { return IsCode(c.ISBN) || c.Listing.Special() }
