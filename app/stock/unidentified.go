package stock

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/words"
	"shelftalker/internal/tabular"
)

// A book that a full file leaves out is marked as sold out. But it may be in a row whose ISBN cannot be read, because it was
// mistyped or a spreadsheet rounded it to 9.78014E+12. This file remembers such rows, and a stored book that may match one of them
// is left unchanged.

// unidentified holds the clues from the rows whose ISBNs cannot be read.
type unidentified struct {
	titles map[string]bool // folded
	// pieces has the first 8 and the last 5 digits of each mistyped ISBN without a title. One slip leaves one of them right.
	pieces map[string]bool
	// roundings has the leading digits of each rounded ISBN, by their length: 9.78014E+12 is stored as roundings[6][978014].
	roundings map[int]map[uint64]bool
	anyBook   bool // a row has neither digits nor a title

	// These are of the rows whose cells have moved. Without an ISBN there is only the title, and that may be cut at a comma.
	untrustedISBNs  map[book.ISBN]bool
	untrustedTitles []string

	// spoilt counts the rows that a spreadsheet has harmed. The till's own file would have them right.
	spoilt   int
	firstRow int
}

// spoiltCell matches what a spreadsheet makes of an ISBN: 9.78848E+12, ######## or #VALUE!.
var spoiltCell = regexp.MustCompile(`^(?:(?:9[.,][78]\d*[eE]\+?12|1(?:[.,]0*)?[eE]\+?13)|#{3,}|#\pL+[!?])$`)

// add notes a row whose code shows that it is a book's. It returns the reason to give for skipping it.
func (u *unidentified) add(number int, code, title string, reason error) error {
	spoilt := errors.Is(reason, tabular.ErrRounded) || spoiltCell.MatchString(code)
	if u.titles == nil {
		u.titles = map[string]bool{}
		u.pieces = map[string]bool{}
		u.roundings = map[int]map[uint64]bool{}
	}
	title = words.Fold(title)
	if title != "" {
		u.titles[title] = true
	}
	mantissa, _, _ := strings.Cut(strings.ToUpper(code), "E")
	digits := tabular.OnlyDigits(mantissa)
	switch {
	case spoilt && strings.HasPrefix(digits, "9") && len(digits) <= 13:
		u.addRounded(strings.TrimRight(digits, "0"))
	case len(digits) >= 11 && title == "":
		u.pieces[digits[:8]], u.pieces[digits[len(digits)-5:]] = true, true
	case title == "":
		u.anyBook = true
	}
	if !spoilt {
		return reason
	}
	u.spoilt++
	u.firstRow = cmp.Or(u.firstRow, number)
	return errSpoilt
}

// maxUntrustedTitles bounds the work of isUntrusted.
const maxUntrustedTitles = 200

func (u *unidentified) addUntrusted(isbn book.ISBN, title string) {
	if u.untrustedISBNs == nil {
		u.untrustedISBNs = map[book.ISBN]bool{}
	}
	if isbn != "" {
		u.untrustedISBNs[isbn] = true
	} else if title != "" && len(u.untrustedTitles) < maxUntrustedTitles {
		u.untrustedTitles = append(u.untrustedTitles, strings.Clone(title))
	}
}

// isUntrusted reports whether a stored listing may be in a row whose cells have moved.
func (u *unidentified) isUntrusted(item *models.StockItem) bool {
	if isbn := isbnOf(item); isbn != "" {
		return u.untrustedISBNs[isbn]
	}
	return slices.ContainsFunc(u.untrustedTitles, func(title string) bool { return strings.HasPrefix(item.Title, title) })
}

func (u *unidentified) addRounded(digits string) {
	if u.roundings[len(digits)] == nil {
		u.roundings[len(digits)] = map[uint64]bool{}
	}
	value, _ := strconv.ParseUint(digits, 10, 64) // it is up to thirteen digits
	u.roundings[len(digits)][value] = true
}

// mayBe reports whether a stored book may be in one of the rows.
func (u *unidentified) mayBe(item *models.StockItem) bool {
	isbn := string(isbnOf(item))
	if u.titles == nil || isbn == "" {
		return false
	}
	for kept, values := range u.roundings {
		start, _ := strconv.ParseUint(isbn[:kept], 10, 64) // an ISBN is digits
		if values[start] || values[start+1] {              // rounded down, or up
			return true
		}
	}
	return u.anyBook || u.pieces[isbn[:8]] || u.pieces[isbn[8:]] || u.titles[words.Fold(item.Title)]
}
