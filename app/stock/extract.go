package stock

import (
	"regexp"
	"strings"

	"shelftalker/internal/tabular"
)

// The French stock extract, which tills write for the booksellers' portals, has a line such as "EXTRACTION STOCK DU 24/12/2026",
// and then 31 digits for each book: 4 for the shop, 13 for the EAN, 4 for the quantity and 10 for the price in cents.

const extractWidth = 31

var extractStart = regexp.MustCompile(`(?i)^\s*(?:extraction stock\b.*\n\s*(?:\d[^,;|\t\n]*(?:\n|$)|$)|\d{16}[\dX]\d{14} *(?:\n|$))`)

func isExtract(top string) bool {
	return extractStart.MatchString(tabular.PlainDigits(top[:min(len(top), 500)]) + "\n")
}

// asExtract turns the table's lines into rows with three named columns.
func (t *table) asExtract(top string) *table {
	t.separator = '\n'
	t.header = header{names: []string{"EAN", "Stock", "Prix"}}
	for cells := range tabular.Rows(top, t.separator) {
		if row := extractCells(cells[0]); len(row) > 1 {
			t.sample = append(t.sample, row)
		} else if len(t.sample) == 0 {
			t.row++
			t.above = append(t.above, cells[0])
		}
		if len(t.sample) == sampleRows {
			break
		}
	}
	lines := t.rows
	t.rows = func(yield func(tabular.Row, error) bool) {
		for row, err := range lines {
			if err == nil {
				row.Cells = extractCells(row.Cells[0])
			}
			if !yield(row, err) {
				return
			}
		}
	}
	return t
}

// extractCells returns a line that has the wrong length as one cell, and one that is cut after its EAN as two.
func extractCells(line string) []string {
	line = strings.Trim(tabular.PlainDigits(line), " \t")
	if len(line) != extractWidth && (len(line) < 17 || !tabular.IsDigits(line[:16])) || !tabular.IsDigits(line[:4]) {
		return []string{line}
	}
	if len(line) != extractWidth {
		return []string{line[4:17], unreadable}
	}
	return []string{line[4:17], line[17:21], line[21:29] + "." + line[29:]}
}

// unreadable stands for a quantity that cannot be located in its line.
const unreadable = "?"
