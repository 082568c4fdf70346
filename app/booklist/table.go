package booklist

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"shelftalker/lang"
)

// grid is the cells of a file or a sheet. Its rows can be gone through more than once.
type grid struct {
	rows          iter.Seq[[]string]
	hiddenRows    map[int]bool // from 1
	hiddenColumns map[int]bool // from 0
}

// below yields the rows under a header that have something in them, with their numbers.
// It ends with the first that is past maxRows.
func (g grid) below(h header) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		row := 0
		for cells := range g.rows {
			row++
			// Printed reports repeat their header.
			if row > h.row && slices.ContainsFunc(cells, mayHoldBook) && !slices.Equal(cells, h.names) {
				if !yield(row, cells) || row > maxRows {
					return
				}
			}
		}
	}
}

// mayHoldBook differs from hasContent for a scan that arrived as punctuation alone.
func mayHoldBook(cell string) bool { return hasContent(cell) || len(readCell(cell, false)) > 0 }

// readTable reads rows by their header, and takes books from identifier columns only.
func readTable(g grid, h header) (List, error) {
	list := newCollector()
	row := 0
	for cells := range g.rows {
		if row++; row == h.row {
			break
		}
		for _, f := range isbnsIn(strings.Join(cells, "\t")) {
			list.skip(row, f.text, lang.M("list_skip.above_header"))
		}
	}
	for _, b := range h.withFoundColumns(g).blocks(g) {
		if err := b.read(g, list); err != nil {
			return List{}, err
		}
	}
	return list.List, nil
}

// read adds a block's books to list, one for each row.
func (b block) read(g grid, list *collector) error {
	books, notes, details := newIdentifier(g, b.header, list), newNoteReader(g, b.header, list), newDetailsReader(g, b.header)
	label := b.column(bookTitleColumn, titleColumn, productColumn, nameColumn)
	for row, cells := range g.below(b.header) {
		if row > maxRows {
			return errTooLong
		}
		own := cells[min(b.from, len(cells)):min(b.to, len(cells))]
		first := slices.IndexFunc(own, mayHoldBook)
		if first < 0 {
			continue
		}
		switch finds, title := books.identify(row, cells), cellAt(cells, label); {
		case hasISBN(finds):
			entry := details.read(cells)
			entry.Note = notes.read(row, cells)
			before := len(list.Entries)
			list.take(row, finds, entry)
			if name := notes.name; entry.Note != "" && len(list.Entries) > before && !slices.Contains(list.NoteColumns, name) {
				list.NoteColumns = append(list.NoteColumns, name)
			}
		case len(finds) > 0:
			list.take(row, finds, Entry{})
			if b.renamedBy(cells, notes.column) {
				notes.stop(row)
				details = detailsReader{title: -1, authors: -1}
			}
		case title != "" || b.column(handleColumn) < 0:
			list.skip(row, cmp.Or(cleanText(title), own[first]), lang.M("list_skip.row_without_isbn"))
		}
	}
	return nil
}

// renamedBy reports whether a row is the header of a second table, which has another name for a column.
func (h header) renamedBy(cells []string, column int) bool {
	return column >= 0 && roleOf(cellAt(cells, h.identifiers[0])).identifies() && roleOf(cellAt(cells, column)) != h.roles[column]
}

// spilledCell is a cell of a row typed by hand, where the commas of the last column are seldom quoted.
func (h header) spilledCell(cells []string, column int) string {
	if h.separator == 0 || column != len(h.names)-1 || len(cells) <= column {
		return cellAt(cells, column)
	}
	last := len(cells)
	for last > column && cells[last-1] == "" {
		last--
	}
	return strings.Join(cells[column:last], string(h.separator))
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

func cleanText(cell string) string {
	cell = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, cell)
	return rearm(strings.TrimSpace(norm.NFC.String(cell)))
}

// hasContent is false of empty cells, and of the dashes that people draw rules with.
func hasContent(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
}
