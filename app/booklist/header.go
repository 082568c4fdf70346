package booklist

import (
	"cmp"
	"slices"
	"strings"

	"shelftalker/app/book"
	"shelftalker/internal/tabular"
)

// headerRows is the number of rows, from the top of a file, that are searched for a header.
const headerRows = 50

// header is the row that names a table's columns. The zero value is no header.
type header struct {
	row         int // from 1
	names       []string
	roles       []role
	identifiers []int // columns, the most trusted first
	printed     int   // identifiers[:printed] are for printed books, and the rest for e-books and audiobooks
	known       int   // how many names have a role
	filled      int   // how many names are not empty
	separator   byte  // 0 in a workbook
}

// findHeader returns the likeliest header among a file's first rows. It need
// not be the first that mentions ISBNs: a title above the table may do that.
func findHeader(rows [][]string) header {
	var best, titled header
	for i, cells := range rows {
		if h := newHeader(i+1, cells); h.betterThan(best) && h.isPlausible(rows) {
			best = h
		} else if h.known > titled.known && h.filled >= 2 && len(h.identifiers) == 0 && h.titleColumn() >= 0 {
			titled = h
		}
	}
	if best.row == 0 && titled.row > 0 {
		return confirmTitled(titled, rows)
	}
	return best
}

// confirmTitled checks a possible header that names a title column but no identifier. It returns no header unless every ISBN
// in rows is below it, in a column that withDetectedColumns recognises.
func confirmTitled(titled header, rows [][]string) header {
	h := titled.withDetectedColumns(grid{rows: slices.Values(rows)})
	outside := func(cells []string) bool {
		return !slices.ContainsFunc(h.identifiers, func(c int) bool { return hasISBN(readCell(cellAt(cells, c), false)) }) && holdsISBN(cells)
	}
	if len(h.identifiers) == 0 || slices.ContainsFunc(rows[:h.row], holdsISBN) || slices.ContainsFunc(rows[h.row:], outside) {
		return header{}
	}
	return h
}

func holdsISBN(cells []string) bool {
	return hasISBN(scan(book.DecodeScans(strings.Join(cells, "\t"))))
}

func newHeader(row int, names []string) header {
	h := header{row: row, names: names, roles: make([]role, len(names))}
	for i, name := range names {
		name = strings.TrimSpace(name)
		if name != "" {
			h.filled++
		}
		h.roles[i] = roleOf(name)
		if h.roles[i] != 0 && h.roles[i] != otherNoteColumn { // any sentence may mention notes
			h.known++
		}
	}
	return h.withRoles(h.roles)
}

// withRoles ranks the identifier columns by their roles, with those of e-books and audiobooks last.
func (h header) withRoles(roles []role) header {
	h.roles, h.identifiers = roles, nil
	var digitals []int
	for i, r := range roles {
		if r.identifies() && h.isDigital(i) {
			digitals = append(digitals, i)
		} else if r.identifies() {
			h.identifiers = append(h.identifiers, i)
		}
	}
	slices.SortStableFunc(h.identifiers, func(a, b int) int { return cmp.Compare(roles[a], roles[b]) })
	h.printed = len(h.identifiers)
	h.identifiers = append(h.identifiers, digitals...)
	return h
}

func (h header) isDigital(column int) bool { return digital.MatchString(fold(h.name(column))) }

// name is a column's name on one line, short enough for a message.
func (h header) name(column int) string {
	return book.Clip(tabular.OneLine(cellAt(h.names, column)), maxColumnName)
}

// betterThan reports whether h names an identifier and has more recognised names than other or, in a tie, more names.
func (h header) betterThan(other header) bool {
	return len(h.identifiers) > 0 && cmp.Or(h.known-other.known, h.filled-other.filled) > 0
}

// isPlausible rejects a row of data, or a sentence that mentions ISBNs, as a header. A real header has no ISBN in it or
// above it in its identifier column, and at least half the later rows with an ISBN are long enough to have that column.
func (h header) isPlausible(rows [][]string) bool {
	column := slices.Min(h.identifiers)
	reach, short := 0, 0
	for i, cells := range rows {
		switch row := i + 1; {
		case row < h.row && len(cells) >= h.filled && hasISBN(readCell(cellAt(cells, column), false)):
			return false
		case row < h.row || !holdsISBN(cells):
		case row == h.row:
			return false
		case column < len(cells):
			reach++
		default:
			short++
		}
	}
	return reach >= short
}

// column returns the first column that has one of the roles, tried in order, or -1.
func (h header) column(roles ...role) int {
	for _, r := range roles {
		if i := slices.Index(h.roles, r); i >= 0 {
			return i
		}
	}
	return -1
}

func (h header) namesISBN() bool { return h.column(isbn13Column, isbnColumn) >= 0 }

func cellAt(cells []string, column int) string {
	if column < 0 || column >= len(cells) {
		return ""
	}
	return strings.TrimSpace(cells[column])
}
