package booklist

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"shelftalker/app/book"
)

// anotherProduct matches the words with which a web shop's export points from one product to others.
var anotherProduct = regexp.MustCompile(`\b(?:` + strings.Join(anotherBook, "|") + `|parent|upsells?|sells|grouped|replaced|also)\b`)

// tally is what is known of a column that has ISBN-13s and is not named for them.
type tally struct {
	fills         int // rows in which the named columns have no ISBN
	agree, differ int // rows in which they have the same one, and another
}

// withFoundColumns makes identifiers of the columns that have ISBN-13s in rows
// where the named ones have none. One that mostly contradicts those is about other books.
func (h header) withFoundColumns(g grid) header {
	tallies := map[int]*tally{}
	for _, cells := range g.below(h) {
		named, looked := book.ISBN(""), false
		for column, cell := range cells[:min(len(cells), len(h.roles))] {
			if h.roles[column].identifies() {
				continue
			}
			isbn := wholeISBN13(cell)
			if isbn == "" {
				continue
			}
			if !looked {
				named, looked = h.namedISBN(cells), true
			}
			tallies[column] = cmp.Or(tallies[column], &tally{})
			switch named {
			case "":
				tallies[column].fills++
			case isbn:
				tallies[column].agree++
			default:
				tallies[column].differ++
			}
		}
	}
	roles := slices.Clone(h.roles)
	for _, column := range slices.Sorted(maps.Keys(tallies)) {
		t := tallies[column]
		if t.fills > 0 && t.differ <= t.agree && !roles[column].holdsNotes() && !anotherProduct.MatchString(fold(h.name(column))) {
			roles[column] = foundColumn
		}
	}
	return h.withRoles(roles)
}

// namedISBN is a row's ISBN by its named columns, leaving aside e-books and what may be a shop's own code.
func (h header) namedISBN(cells []string) book.ISBN {
	for _, column := range h.identifiers[:h.printed] {
		for _, f := range readCell(cellAt(cells, column), false) {
			if f.isbn != "" && (h.roles[column] <= isbnColumn || startsLikeISBN13(f.text)) {
				return f.isbn
			}
		}
	}
	return ""
}

// wholeISBN13 returns the ISBN-13 that is all that a cell holds, if there is one.
func wholeISBN13(cell string) book.ISBN {
	const longest = 40 // bytes, with hyphens and wrapping
	if len(cell) < 13 || len(cell) > longest || cell[0] >= 'A' && cell[0] <= 'Z' {
		return ""
	}
	if cell = book.DecodeScans(cell); !startsLikeISBN13(cell) {
		return ""
	}
	return readNumber(unwrap(cell), false).isbn
}

// holdsISBN10s tells a column of ISBNs from one of a shop's own ten-digit codes,
// of which one in eleven passes for an ISBN-10. One number alone proves nothing.
func holdsISBN10s(g grid, h header, column int) bool {
	thirteens, valid, invalid := 0, 0, 0
	for _, cells := range g.below(h) {
		code := strings.ReplaceAll(unwrap(cellAt(cells, column)), "-", "")
		switch {
		case len(code) == 13 && startsLikeISBN13(code):
			thirteens++
		case len(code) != 10 || !isDigits(code[:9]):
		case parse(code, code).isbn != "":
			valid++
		default:
			invalid++
		}
	}
	return valid > invalid && valid+thirteens >= 2
}
