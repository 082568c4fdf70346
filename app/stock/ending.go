package stock

import (
	"strings"

	"shelftalker/app/internal/tabular"
)

// ending is what is known of a file's rows, in order to judge whether the last is whole.
type ending struct {
	rows              int
	narrowest, widest int  // in cells
	endsBlank         bool // some row's last cell is empty
	openQuote         int  // the row in which a quote opened that nothing closes, or 0
}

func (e *ending) note(cells []string) {
	if e.rows++; e.rows == 1 || len(cells) < e.narrowest {
		e.narrowest = len(cells)
	}
	e.widest = max(e.widest, len(cells))
	e.endsBlank = e.endsBlank || cells[len(cells)-1] == ""
}

// isCut reports whether the file stops in the middle of its last row. Many whole files lack a final line end, so that
// alone proves nothing, and a cut inside the last cell of such a file cannot be seen.
func (p *reading) isCut(number int, row tabular.Row) bool {
	usual := len(p.Headers)
	if p.ending.rows > 0 {
		usual = min(usual, p.ending.narrowest) // some tills leave out empty cells at the end
	}
	short, isBook := len(row.Cells) < usual, hasISBNCell(row.Cells)
	switch {
	case row.OpenQuote && (row.Unended || short), p.ending.openQuote > 0 && p.ending.openQuote < number && !isBook && short && !p.isFooter(row.Cells):
		return true
	case isBook && short:
		return row.Unended || p.ending.rows > 0 && len(row.Cells) <= max(p.column(FieldPrice), p.column(FieldQuantity))
	case isBook:
		return row.Unended && p.ending.rows >= 5 && !p.ending.endsBlank && row.Cells[len(row.Cells)-1] == ""
	case p.isFooter(row.Cells):
		return false
	}
	// Where rows start with their ISBN, what is left of one starts with a digit.
	first := strings.Trim(row.Cells[0], `"=' `)
	if p.column(FieldISBN) == 0 {
		return tabular.IsDigits(strings.ReplaceAll(first, "-", "")) && (short || usual == 1 && row.Unended && len(first) < 13)
	}
	return short && row.Unended
}
