package booklist

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"shelftalker/app/book"
	"shelftalker/lang"
)

// maxCompared bounds the work on a table with hundreds of identifier columns.
const maxCompared = 10

// identifier finds the one book that a row of a table is about.
type identifier struct {
	header
	list *collector
	// doubtful has the columns that may hold a shop's own codes, and whether an ISBN-10 counts in each.
	doubtful map[int]func() bool
}

func newIdentifier(g grid, h header, list *collector) identifier {
	id := identifier{h, list, map[int]func() bool{}}
	for rank, column := range h.identifiers {
		r := h.roles[column]
		if r == foundColumn || r == skuColumn && len(h.identifiers) > 1 || r >= barcodeColumn && h.namesISBN() {
			id.doubtful[column] = sync.OnceValue(func() bool { return rank < maxCompared && holdsISBN10s(g, h, column) })
		}
	}
	return id
}

// identify turns to an e-book's column only if the row says nothing of a printed book.
func (id identifier) identify(row int, cells []string) []find {
	printed, digitals := id.identifiers[:id.printed], id.identifiers[id.printed:]
	finds := id.firstSound(row, cells, printed)
	if slices.ContainsFunc(finds, func(f find) bool { return f.isbn != "" || len(onlyDigits(f.text)) > 5 }) {
		return finds
	}
	others := id.firstSound(row, cells, digitals)
	if hasISBN(others) && len(printed) > 0 {
		id.list.warnOnce(lang.M("list_warning.digital_edition", "Row", strconv.Itoa(row)))
	}
	if hasISBN(others) || len(finds) == 0 {
		return others
	}
	return finds
}

// firstSound returns what the most trusted sound cell holds. Only if there is
// none does it restore lost zeros, and then report the most trusted ruined cell.
func (id identifier) firstSound(row int, cells []string, columns []int) []find {
	var ruined []find
	for i, column := range columns {
		finds := id.readColumn(cells, column)
		if hasISBN(finds) {
			finds = id.oneEdition(row, cellAt(cells, column), finds)
			id.mentionRivals(cells, firstISBN(finds), column, columns[i+1:])
			return finds
		}
		if len(ruined) == 0 {
			ruined = finds
		}
	}
	for _, column := range columns {
		if id.roles[column] <= isbnColumn {
			if finds := readCell(cellAt(cells, column), true); hasISBN(finds) {
				return finds
			}
		}
	}
	return ruined
}

func (id identifier) readColumn(cells []string, column int) []find {
	cell, r := cellAt(cells, column), id.roles[column]
	switch {
	case r == editionsColumn && (id.namesISBN() || strings.Contains(cell, ":")):
		return firstEdition(cell)
	case id.doubtful[column] != nil:
		return slices.DeleteFunc(readCell(cell, false), func(f find) bool {
			return !startsLikeISBN13(f.text) && (f.isbn == "" || !id.doubtful[column]())
		})
	}
	return readCell(cell, false)
}

// mentionRivals warns of a column, as trusted as the one that was read, that names another book.
func (id identifier) mentionRivals(cells []string, isbn book.ISBN, read int, others []int) {
	for _, column := range others[:min(len(others), maxCompared)] {
		if id.roles[column] != id.roles[read] {
			continue
		}
		if other := firstISBN(id.readColumn(cells, column)); other != "" && other != isbn {
			id.list.warnOnce(lang.M("list_warning.several_columns", "Read", escaped(id.name(read)), "Ignored", escaped(id.name(column))))
		}
	}
}

// oneEdition keeps one of a cell's ISBNs, and any that is mistyped.
func (id identifier) oneEdition(row int, cell string, finds []find) []find {
	kept := keepPrinted(cell, finds)
	if slices.ContainsFunc(finds, func(f find) bool { return f.isbn != "" && f.isbn != firstISBN(kept) }) {
		id.list.warnOnce(lang.M("list_warning.several_isbns", "Row", strconv.Itoa(row)))
	}
	return kept
}

// keepPrinted drops every ISBN but the first that the text does not call an e-book's.
func keepPrinted(text string, finds []find) []find {
	if len(finds) < 2 {
		return finds
	}
	// A label follows its ISBN, as in "… (ebook)", unless the text starts with one and ends with none.
	labels := make([]string, 0, len(finds)+1)
	rest := plainDigits(text)
	for _, f := range finds {
		var label string
		label, rest, _ = strings.Cut(rest, f.text)
		labels = append(labels, label)
	}
	if !hasContent(labels[0]) || hasContent(rest) {
		labels = append(labels[1:], rest)
	}
	chosen := firstISBN(finds)
	for i, f := range finds {
		if f.isbn != "" && !digital.MatchString(fold(labels[i])) {
			chosen = f.isbn
			break
		}
	}
	return slices.DeleteFunc(slices.Clone(finds), func(f find) bool { return f.isbn != "" && f.isbn != chosen })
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
