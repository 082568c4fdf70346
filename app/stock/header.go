package stock

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"shelftalker/app/book"
	"shelftalker/internal/tabular"
)

// headerRows is how many rows, from the top of a file, may be its header.
const headerRows = 50

// header is the row that names a table's columns, with what lies around it.
type header struct {
	row    int        // from 1; 0 if there is none
	names  []string   // all empty if there is no header
	above  []string   // the text of the rows above it
	sample [][]string // the first rows below it

	// The evidence that this is the header, and that the rows were split at the right separator.
	known int // names that are recognised
	isbns int // rows of the sample in which a whole cell is an ISBN
}

// findHeader takes, among the rows before the first book, the one with most recognised names. If no row has any, it
// takes the last that has words in more than one cell.
func findHeader(rows [][]string) (h header) {
	firstBook := slices.IndexFunc(rows, hasISBNCell)
	if firstBook < 0 {
		firstBook = len(rows)
	}
	for i, cells := range rows[:min(firstBook, headerRows)] {
		known, worded, numbers := 0, 0, 0
		for _, cell := range cells {
			switch {
			case recognise(cell).role != unknownRole:
				known, worded = known+1, worded+1
			case strings.ContainsFunc(cell, unicode.IsLetter):
				worded++
			case tabular.HasContent(cell):
				numbers++
			}
		}
		// A title such as "Stock" is recognised too, so a lone name counts only over a table of one column.
		if worded == 1 && firstBook < len(rows) && filledCells(rows[firstBook]) > 1 && len(cells) < len(rows[firstBook]) {
			continue
		}
		if known > h.known || known == h.known && worded > 1 && numbers == 0 && (known == 0 || worded > filledCells(h.names)) {
			h.row = i + 1
			h.names = cells
			h.known = known
		}
	}

	for _, cells := range rows[:max(0, h.row-1)] {
		h.above = append(h.above, strings.Join(cells, " "))
	}
	h.sample = rows[h.row:]
	for _, cells := range h.sample {
		if hasISBNCell(cells) {
			h.isbns++
		}
	}
	if h.row == 0 && firstBook < len(rows) {
		h.names = make([]string, len(rows[firstBook]))
	}
	h.names = slices.Clone(h.names)
	for i, name := range h.names {
		h.names[i] = book.Clip(tabular.OneLine(tabular.CleanText(name)), maxName)
	}
	return h
}

func (h header) betterThan(other header) bool {
	return cmp.Or(h.known-other.known, h.isbns-other.isbns, len(h.names)-len(other.names)) > 0
}

// key is the same for all files with these headers.
func (h header) key() string { return strings.ToLower(strings.Join(h.names, "\n")) }

// values returns the filled cells of a column of the sample. It leaves out totals and other rows that are not books,
// unless the sample has no book.
func (h header) values(column int) (cells []string) {
	for _, row := range h.sample {
		if cell := cellAt(row, column); cell != "" && (h.isbns == 0 || hasISBNCell(row)) {
			cells = append(cells, cell)
		}
	}
	return cells
}

func hasISBNCell(cells []string) bool { return slices.ContainsFunc(cells, isISBN) }

func filledCells(cells []string) (count int) {
	for _, cell := range cells {
		if tabular.HasContent(cell) {
			count++
		}
	}
	return count
}

// cellAt returns "" for a column that the row does not have, such as none.
func cellAt(cells []string, column int) string {
	if column < 0 || column >= len(cells) {
		return ""
	}
	return strings.TrimSpace(cells[column])
}

// none is the number of a column that a file lacks.
const none = -1

var (
	dateWords   = regexp.MustCompile(`(?i)stock|invent|bestand|export|extraction|as (?:of|at)\b|\bstand\b|voorraad`)
	writtenDate = regexp.MustCompile(`\b(?:(\d{4})-(\d\d)-(\d\d)|(\d\d?)([./])(\d\d?)[./](\d{4}))\b`)
)

// statedDay returns the start of the day that the rows above the header give as the date of the stock. It returns zero
// if they give none, several, or one that Europeans and Americans would read differently.
func (h header) statedDay(zone *time.Location) time.Time {
	text := strings.Join(h.above, " ")
	dates := writtenDate.FindAllStringSubmatch(text, 2)
	if len(dates) != 1 || !dateWords.MatchString(text) {
		return time.Time{}
	}
	d := dates[0]
	parse := func(year, month, day string) time.Time {
		t, _ := time.ParseInLocation("2006-1-2", year+"-"+month+"-"+day, zone) // zero if there is no such day
		return t
	}
	if d[1] != "" {
		return parse(d[1], d[2], d[3])
	}
	european := parse(d[7], d[6], d[4])
	american := parse(d[7], d[4], d[6])
	switch {
	case d[5] == "." || strings.Contains(strings.ToLower(text), " du ") || american.IsZero() || american.Equal(european):
		return european
	case european.IsZero():
		return american
	}
	return time.Time{}
}
