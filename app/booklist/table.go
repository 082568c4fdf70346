package booklist

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

// grid holds the cells of a file or a sheet. rows can be iterated more than once.
type grid struct {
	rows          iter.Seq[[]string]
	hiddenRows    map[int]bool // from 1
	hiddenColumns map[int]bool // from 0
}

// below yields the non-empty rows under a header, with their numbers. It stops after yielding the first row past maxRows, so
// that the caller can report the limit.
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

// mayHoldBook is tabular.HasContent, but is also true of a scan that a wrong keyboard layout turned into punctuation.
func mayHoldBook(cell string) bool { return tabular.HasContent(cell) || len(readCell(cell, false)) > 0 }

// readTable reads rows by their header, and takes books from identifier columns only.
func readTable(g grid, h header) (List, error) {
	list := newCollector()
	row := 0
	for cells := range g.rows {
		row++
		if row == h.row {
			break
		}
		for _, f := range isbnsIn(strings.Join(cells, "\t")) {
			list.skip(row, f.text, lang.M("list_skip.above_header"))
		}
	}
	for _, b := range h.withDetectedColumns(g).blocks(g) {
		if err := b.read(g, list); err != nil {
			return List{}, err
		}
	}
	return list.List, nil
}

// read adds a block's books to list, one for each row.
func (b block) read(g grid, list *collector) error {
	books := newISBNReader(g, b.header, list)
	notes := newNoteReader(g, b.header, list)
	details := newDetailsReader(g, b.header)
	label := b.column(bookTitleColumn, titleColumn, productColumn, nameColumn)
	for row, cells := range g.below(b.header) {
		if row > maxRows {
			return errTooManyRows
		}
		own := cells[min(b.from, len(cells)):min(b.to, len(cells))]
		first := slices.IndexFunc(own, mayHoldBook)
		if first < 0 {
			continue
		}
		findings := books.identify(row, cells)
		title := cellAt(cells, label)
		switch {
		case hasISBN(findings):
			entry := details.read(cells)
			entry.Note = notes.read(row, cells)
			before := len(list.Entries)
			list.add(row, findings, entry)
			if name := notes.name; entry.Note != "" && len(list.Entries) > before && !slices.Contains(list.NoteColumns, name) {
				list.NoteColumns = append(list.NoteColumns, name)
			}
		case len(findings) > 0:
			list.add(row, findings, Entry{})
			if b.isSecondHeader(cells, notes.column) {
				notes.stop(row)
				details = detailsReader{title: -1, authors: -1}
			}
		case title != "" || b.column(handleColumn) < 0:
			list.skip(row, cmp.Or(tabular.CleanText(title), own[first]), lang.M("list_skip.row_without_isbn"))
		}
	}
	return nil
}

// isSecondHeader reports whether a row is the header of a second table, in which column has a different role.
func (h header) isSecondHeader(cells []string, column int) bool {
	return column >= 0 && roleOf(cellAt(cells, h.identifiers[0])).identifies() && roleOf(cellAt(cells, column)) != h.roles[column]
}

// cellWithOverflow returns a cell. For the last column it rejoins any extra cells after it, because people who type CSV by
// hand seldom quote the commas in a note or a title.
func (h header) cellWithOverflow(cells []string, column int) string {
	if h.separator == 0 || column != len(h.names)-1 || len(cells) <= column {
		return cellAt(cells, column)
	}
	last := len(cells)
	for last > column && cells[last-1] == "" {
		last--
	}
	return strings.Join(cells[column:last], string(h.separator))
}
