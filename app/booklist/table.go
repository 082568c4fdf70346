package booklist

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// table reads rows by their header, and takes books from its identifier columns only.
type table struct {
	*collector
	header      header
	title, note int // columns, or -1
	rows        int // read so far
}

func newTable(h header) *table {
	t := &table{collector: newCollector(), header: h, title: h.column(titleColumn, nameColumn), note: -1}
	// A library's notes and comments were written for its owner, not for a shop window.
	if h.column(libraryColumn) < 0 {
		t.note = h.column(noteColumn, commentColumn)
	}
	return t
}

func (t *table) add(cells []string) error {
	t.rows++
	first := slices.IndexFunc(cells, hasContent)
	switch {
	case first < 0, slices.Equal(cells, t.header.names): // printed reports repeat their header
	case t.rows > maxRows:
		return errTooLong
	case t.rows < t.header.row:
		for _, f := range scan(strings.Join(cells, "\t")) {
			if f.isbn != "" {
				t.skip(t.rows, f.text, "it is above the row that names the columns")
			}
		}
	default:
		title := cleanText(cellAt(cells, t.title))
		if finds := t.identify(cells); len(finds) > 0 {
			t.take(t.rows, finds, title, t.noteOf(cells))
		} else if title != "" || t.header.column(handleColumn) < 0 {
			t.skip(t.rows, cmp.Or(title, cells[first]), "the row has no ISBN")
		}
	}
	return nil
}

// identify returns what the most trusted sound cell holds. Only if there is
// none does it restore lost zeros, and then report the most trusted ruined cell.
func (t *table) identify(cells []string) []find {
	var ruined []find
	for _, column := range t.header.identifiers {
		finds := t.readColumn(cells, column)
		if hasISBN(finds) {
			return finds
		}
		if len(ruined) == 0 {
			ruined = finds
		}
	}
	for _, column := range t.header.identifiers {
		if t.header.roles[column] <= isbnColumn {
			if finds := readCell(cellAt(cells, column), true); hasISBN(finds) {
				return finds
			}
		}
	}
	return ruined
}

func (t *table) readColumn(cells []string, column int) []find {
	cell, r := cellAt(cells, column), t.header.roles[column]
	besideISBN := t.header.namesISBN()
	switch {
	case r == editionsColumn && besideISBN, r == editionsColumn && strings.Contains(cell, ":"):
		return firstEdition(cell)
	case r == skuColumn && len(t.header.identifiers) > 1, r >= barcodeColumn && besideISBN:
		// One in eleven of a shop's own ten-digit codes passes for an ISBN-10.
		return slices.DeleteFunc(readCell(cell, false), func(f find) bool { return !startsLikeISBN13(f.text) })
	}
	return readCell(cell, false)
}

// firstEdition reads "0141439513, 9780141439518" or "goodreads:1885,isbn:9780141439518".
func firstEdition(cell string) []find {
	for item := range strings.SplitSeq(cell, ",") {
		if scheme, _, named := strings.Cut(item, ":"); named && !strings.EqualFold(strings.TrimSpace(scheme), "isbn") {
			continue
		}
		if finds := readCell(item, false); len(finds) > 0 && finds[0].isbn != "" {
			return finds[:1]
		}
	}
	return nil
}

func (t *table) noteOf(cells []string) string {
	if t.header.separator != 0 && t.note == len(t.header.names)-1 && len(cells) > t.note {
		// In a file typed by hand, the commas of a last column are seldom quoted.
		last := len(cells)
		for last > t.note && cells[last-1] == "" {
			last--
		}
		return cleanText(strings.Join(cells[t.note:last], string(t.header.separator)))
	}
	return cleanText(cellAt(cells, t.note))
}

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
