package booklist

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"shelftalker/app/book"
)

// detailsReader gives rows their titles and authors. They may be published, so in doubt it gives none.
type detailsReader struct {
	header
	title, authors int // columns, or -1
}

var (
	// personWord and priceWord match folded column names.
	personWord = regexp.MustCompile(`\b(?:e ?mail|courriel|\w*phone|tel|telefo\w+|customer|client\w*|kunde\w*|klant\w*|patron|borrower|` +
		`member|student|staff|surname|prenom|vorname|voornaam|apellidos?|cognome|ad+res+e?)\b`)
	priceWord = regexp.MustCompile(`\b(?:price|prix|tarif|\w*preis|precio|prezzo|\w*prijs|preco)\b`)

	honorific   = regexp.MustCompile(`(?i)^(?:mrs?|ms|mx|miss|dr|prof|mme|mlle|monsieur|madame|herr|frau|sra?|dott|dhr|mevr)\.?$`)
	placeholder = regexp.MustCompile(`(?i)^(?:#?n/a|null|none|tb[acd]|#\w+[!?])$`)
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

// titleColumn takes a bare "Name" for the title only in a list of goods that says nothing of people.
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
	return slices.ContainsFunc(h.names, func(name string) bool { return len(name) <= maxName && word.MatchString(fold(name)) })
}

// holdsTitles is false of a "Title" of Mr and Mrs, and of an "Item" of line numbers, codes or kinds of goods.
func holdsTitles(g grid, h header, column int) bool {
	const sample = 200 // cells
	vague := h.roles[column] >= productColumn
	filled, odd, distinct := 0, 0, map[string]bool{}
	for _, cells := range g.below(h) {
		cell := cellAt(cells, column)
		if cell == "" {
			continue
		}
		distinct[cell] = true
		isCode := !strings.ContainsFunc(cell, unicode.IsLetter) || !strings.Contains(cell, " ") && strings.ContainsFunc(cell, isDigit)
		if honorific.MatchString(cell) || vague && isCode {
			odd++
		}
		if filled++; filled == sample {
			break
		}
	}
	return odd*2 <= filled && (!vague || filled < 2 || len(distinct) > 1 && len(distinct)*5 > filled)
}

func (d detailsReader) read(cells []string) Entry {
	if d.shifted(cells) {
		return Entry{}
	}
	return Entry{
		Title:   cleanText(d.spilledCell(cells, d.title)),
		Authors: joinAuthors(splitAuthors(cleanText(d.spilledCell(cells, d.authors)))),
	}
}

// shifted reports whether an unquoted comma may have cut a title or a name, and moved the cells after it.
// The space after such a comma shows where it was.
func (d detailsReader) shifted(cells []string) bool {
	if d.separator == 0 || len(cells) <= len(d.names) || !slices.ContainsFunc(cells[len(d.names):], hasContent) {
		return false
	}
	last := len(d.names) - 1
	open := d.roles[last].holdsNotes() || last == d.title || last == d.authors
	return !open || slices.ContainsFunc(cells[1:len(d.names)], func(cell string) bool { return strings.HasPrefix(cell, " ") })
}

// tidyTitle puts a title on one line, without the slash that ends it in a library's catalogue.
// What stands in for a missing title, such as the ISBN, is none.
func tidyTitle(title string) string {
	title = strings.TrimSuffix(oneLine(title), " /")
	if _, err := book.ParseISBN(title); err == nil || !hasContent(title) || placeholder.MatchString(title) {
		return ""
	}
	return book.Clip(title, book.MaxTitle)
}
