package booklist

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"shelftalker/app/book"
	"shelftalker/internal/tabular"
)

// otherProductWord matches the names of columns, such as "Upsells", that refer to products other than the row's own.
var otherProductWord = regexp.MustCompile(`\b(?:` + strings.Join(otherBookWords, "|") + `|parent|upsells?|sells|grouped|replaced|also)\b`)

// columnTally compares an unrecognised column that holds ISBN-13s with the identifier columns, row by row.
type columnTally struct {
	onlyHere      int // rows in which only this column has an ISBN
	agree, differ int // rows in which the identifier columns have the same ISBN, and a different one
}

// withDetectedColumns also treats a column as an identifier if it has ISBN-13s in rows where the named identifiers have
// none. A column that mostly disagrees with the named ones is about other books, and is left out.
func (h header) withDetectedColumns(g grid) header {
	tallies := map[int]*columnTally{}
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
			tallies[column] = cmp.Or(tallies[column], &columnTally{})
			switch named {
			case "":
				tallies[column].onlyHere++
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
		if t.onlyHere > 0 && t.differ <= t.agree && !roles[column].holdsNotes() && !otherProductWord.MatchString(fold(h.name(column))) {
			roles[column] = detectedColumn
		}
	}
	return h.withRoles(roles)
}

// namedISBN returns a row's ISBN from its identifier columns. It ignores e-books, and numbers that may be the
// shop's own codes.
func (h header) namedISBN(cells []string) book.ISBN {
	for _, column := range h.identifiers[:h.printed] {
		for _, f := range readCell(cellAt(cells, column), false) {
			if f.isbn != "" && (h.roles[column] <= isbnColumn || tabular.StartsLikeISBN13(f.text)) {
				return f.isbn
			}
		}
	}
	return ""
}

// wholeISBN13 returns the ISBN-13 in a cell that holds nothing else, or "".
func wholeISBN13(cell string) book.ISBN {
	const longest = 40 // bytes, allowing for hyphens and quotes
	if len(cell) < 13 || len(cell) > longest || cell[0] >= 'A' && cell[0] <= 'Z' {
		return ""
	}
	cell = book.DecodeScans(cell)
	if !tabular.StartsLikeISBN13(cell) {
		return ""
	}
	return readNumber(tabular.Unwrap(cell), false).isbn
}

// holdsISBN10s reports whether a column's ten-digit numbers are ISBN-10s and not the shop's own codes. One such code in
// eleven has a valid check digit by chance, so most must be valid, and the column must have at least two ISBNs.
func holdsISBN10s(g grid, h header, column int) bool {
	thirteens, valid, invalid := 0, 0, 0
	for _, cells := range g.below(h) {
		code := strings.ReplaceAll(tabular.Unwrap(cellAt(cells, column)), "-", "")
		switch {
		case len(code) == 13 && tabular.StartsLikeISBN13(code):
			thirteens++
		case len(code) != 10 || !tabular.IsDigits(code[:9]):
		case parseDigits(code, code).isbn != "":
			valid++
		default:
			invalid++
		}
	}
	return valid > invalid && valid+thirteens >= 2
}
