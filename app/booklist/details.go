package booklist

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"shelftalker/internal/tabular"
)

// detailsReader reads each row's title and authors. They may be published, so it returns none when in doubt.
type detailsReader struct {
	header
	title, authors int // columns, or -1
}

var (
	// personWord and priceWord match folded column names.
	personWord = regexp.MustCompile(`\b(?:e ?mail|courriel|\w*phone|tel|telefo\w+|customer|client\w*|kunde\w*|klant\w*|patron|borrower|` +
		`member|student|staff|surname|prenom|vorname|voornaam|apellidos?|cognome|ad+res+e?)\b`)
	priceWord = regexp.MustCompile(`\b(?:price|prix|tarif|\w*preis|precio|prezzo|\w*prijs|preco)\b`)

	honorific = regexp.MustCompile(`(?i)^(?:mrs?|ms|mx|miss|dr|prof|mme|mlle|monsieur|madame|herr|frau|sra?|dott|dhr|mevr)\.?$`)
)

func newDetailsReader(g grid, h header) detailsReader {
	d := detailsReader{h, h.titleColumn(), h.column(authorColumn, contributorColumn)}
	if g.hiddenColumns[d.title] || d.title >= 0 && !holdsTitles(g, h, d.title) {
		d.title = -1
	}
	if g.hiddenColumns[d.authors] {
		d.authors = -1
	}
	return d
}

// titleColumn returns the column of titles, or -1. A column called just "Name" may hold people's names, so it counts only if
// the table has a SKU or a price column and no column about people.
func (h header) titleColumn() int {
	if column := h.column(bookTitleColumn, titleColumn, productColumn); column >= 0 {
		return column
	}
	column := h.column(nameColumn)
	if column < 0 || h.mentions(personWord) || h.column(skuColumn) < 0 && !h.mentions(priceWord) {
		return -1
	}
	return column
}

func (h header) mentions(word *regexp.Regexp) bool {
	return slices.ContainsFunc(h.names, func(name string) bool { return len(name) <= maxColumnName && word.MatchString(fold(name)) })
}

// holdsTitles checks a sample of a column's cells. It rejects a "Title" column that holds Mr and Mrs, and an "Item" column
// that holds line numbers, codes or a few repeated kinds of goods.
func holdsTitles(g grid, h header, column int) bool {
	const sample = 200 // cells
	vague := h.roles[column] >= productColumn
	filled := 0
	notTitles := 0
	distinct := map[string]bool{}
	for _, cells := range g.below(h) {
		cell := cellAt(cells, column)
		if cell == "" {
			continue
		}
		distinct[cell] = true
		isCode := !strings.ContainsFunc(cell, unicode.IsLetter) || !strings.Contains(cell, " ") && strings.ContainsFunc(cell, isDigit)
		if honorific.MatchString(cell) || vague && isCode {
			notTitles++
		}
		filled++
		if filled == sample {
			break
		}
	}
	return notTitles*2 <= filled && (!vague || filled < 2 || len(distinct) > 1 && len(distinct)*5 > filled)
}

func (d detailsReader) read(cells []string) Entry {
	if d.shifted(cells) {
		return Entry{}
	}
	return Entry{
		Title:   tabular.CleanText(d.cellWithOverflow(cells, d.title)),
		Authors: strings.Join(tabular.Authors(d.cellWithOverflow(cells, d.authors)), "\n"),
	}
}

// shifted reports whether an unquoted comma may have split a title or a name, and pushed the later cells to the right. Extra
// cells are harmless if the comma was in the last column. A cell that starts with a space shows that it was earlier.
func (d detailsReader) shifted(cells []string) bool {
	if d.separator == 0 || len(cells) <= len(d.names) || !slices.ContainsFunc(cells[len(d.names):], tabular.HasContent) {
		return false
	}
	last := len(d.names) - 1
	lastIsText := d.roles[last].holdsNotes() || last == d.title || last == d.authors
	return !lastIsText || slices.ContainsFunc(cells[1:len(d.names)], func(cell string) bool { return strings.HasPrefix(cell, " ") })
}
