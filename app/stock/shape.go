package stock

import (
	"slices"
	"strconv"
	"strings"

	"shelftalker/internal/tabular"
)

// This file judges the shape of a text file's rows: whether one has lost or gained cells, and whether the last is whole.

// shape is what a file's sample shows about the width of its rows.
type shape struct {
	ragged     bool // it leaves out empty cells at the end of a row
	padded     bool // it ends rows with a separator that the header lacks
	lastFilled bool // its last column always has a value
	books      int
}

func shapeOf(h header) shape {
	s, short := shape{lastFilled: true}, 0
	rows := h.sample[:max(0, len(h.sample)-1)] // the last may be the one that is cut
	for _, cells := range rows {
		if !hasISBNCell(cells) {
			continue
		}
		s.books++
		switch {
		case len(cells) < len(h.names):
			short++
		case len(cells) > len(h.names):
			s.padded = s.padded || filledCells(cells[len(h.names):]) == 0 && !slices.ContainsFunc(cells[1:], startsWithSpace)
		case cells[len(cells)-1] == "":
			s.lastFilled = false
		}
	}
	s.ragged = short > 0 && (short == s.books || short > 1 && 5*short > s.books)
	return s
}

func startsWithSpace(cell string) bool { return strings.HasPrefix(cell, " ") }

// isTooLong reports whether cells have moved right, as when a title's comma was not quoted.
func (p *reading) isTooLong(cells []string) bool {
	width := len(p.Headers)
	return len(cells) > width && (filledCells(cells[width:]) > 0 || !p.shape.padded && slices.ContainsFunc(cells[1:], startsWithSpace))
}

// isTooShort reports whether a book's row has lost cells, and has not just left out a blank at its end.
func (p *reading) isTooShort(cells []string) bool {
	lacksNumber := len(cells) <= max(p.column(FieldPrice), p.column(FieldQuantity))
	return len(cells) < len(p.Headers) && !p.shape.ragged && (lacksNumber || p.shape.lastFilled && p.shape.books > 1) && hasISBNCell(cells)
}

// swallowsRows reports whether two stray quotes have made one cell of several rows.
func (p *reading) swallowsRows(cells []string) bool {
	separator := string(p.table.separator)
	return slices.ContainsFunc(cells, func(cell string) bool {
		if !strings.Contains(cell, "\n") || strings.Count(cell, separator) < len(p.Headers)-1 {
			return false
		}
		parts := strings.Split(strings.ReplaceAll(cell, "\n", separator), separator)
		return slices.ContainsFunc(parts, func(part string) bool { return !startsWithSpace(part) && isISBN(part) }) &&
			strings.Count(cell, separator) >= strings.Count(cell, "\n")*(len(p.Headers)-1)
	})
}

// isCut reports whether the file stops in the middle of its last row. Many whole files lack a final line end, so that
// alone proves nothing, and a cut inside the last cell of such a file cannot be seen.
func (p *reading) isCut(row tabular.Row) bool {
	cells := row.Cells
	short := len(cells) < len(p.Headers)
	if row.OpenQuote && (row.Unended || short) {
		return true
	}
	if hasISBNCell(cells) {
		lostLastCell := row.Unended && p.shape.books >= 5 && p.shape.lastFilled && !p.shape.padded && cells[len(cells)-1] == ""
		return p.isTooShort(cells) || short && row.Unended && !p.shape.ragged || lostLastCell
	}

	code := strings.ReplaceAll(strings.Trim(p.field(cells, FieldISBN), `"=' `), "-", "")
	switch {
	case len(cells) == 1 && code == strconv.Itoa(p.itemRows): // some tills end with the number of rows
		return false
	case len(cells) == p.column(FieldISBN)+1 && tabular.IsDigits(code) && (len(p.Headers) > len(cells) || row.Unended && len(code) < 13):
		return !p.isFooter(cells) || strings.HasPrefix(code, "97") // it stops inside the ISBN
	case p.isFooter(cells):
		return false
	case p.column(FieldISBN) == 0: // what is left of an item's row would start with its code
		return short && row.Unended && tabular.IsDigits(code)
	}
	return short && (row.Unended || p.openQuote)
}
