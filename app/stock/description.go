package stock

import (
	"regexp"
	"strconv"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/internal/tabular"
)

var (
	// squareToken is what Square adds to a category whose name is used twice.
	squareToken = regexp.MustCompile(` \([A-Z0-9]{24}\)`)
	year        = regexp.MustCompile(`(?:^|\D)(1[5-9]\d\d|20\d\d)(?:\D|$)`)
)

func (r *rowReader) description(cells []string) description {
	d := description{
		title:     tabular.CleanTitle(tabular.CleanText(r.field(cells, FieldTitle))),
		authors:   strings.Join(tabular.Authors(r.authorCell(cells)), "\n"),
		publisher: book.Clip(oneLine(r.field(cells, FieldPublisher)), book.MaxName),
		section:   r.section(r.field(cells, FieldSection)),
	}
	if cell := r.field(cells, FieldYear); cell != "" {
		if match := year.FindStringSubmatch(cell); match != nil {
			d.year, _ = strconv.Atoi(match[1])
		}
	}
	return d
}

// authorCell joins the columns of a name that is in parts.
func (r *rowReader) authorCell(cells []string) (name string) {
	for _, column := range r.Columns[FieldAuthors] {
		name += " " + cellAt(cells, column)
	}
	return name
}

// noSectionWords are the names that tills give to the lack of a section.
var noSectionWords = newWordSet("uncategorized uncategorised nonclasse unkategorisiert none null na")

// section returns the last part of the first of a cell's categories: "Books > Crime, Gifts" gives "Crime". A comma parts
// categories only in a column that lists them, as WooCommerce's and Square's do.
// Elsewhere it is part of a name, as in "Mind, Body & Spirit".
func (r *rowReader) section(cell string) string {
	if cell == "" {
		return ""
	}
	if r.wooCommerce || strings.EqualFold(r.Headers[r.column(FieldSection)], "Categories") {
		const escapedComma = "\x01"
		cell, _, _ = strings.Cut(strings.ReplaceAll(cell, `\,`, escapedComma), ", ")
		cell = strings.ReplaceAll(cell, escapedComma, ",")
	}
	if strings.Contains(cell, " (") {
		cell = squareToken.ReplaceAllString(cell, "")
	}
	if at := strings.LastIndex(cell, " > "); at >= 0 {
		cell = cell[at+len(" > "):]
	}
	if word := keyword(cell); word == "" || noSectionWords[word] {
		return ""
	}
	return book.Clip(oneLine(cell), models.MaxSection)
}

func oneLine(cell string) string { return tabular.OneLine(tabular.CleanText(cell)) }
