package booklist

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"shelftalker/app/book"
	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

// maxCompared is the most identifier columns that are cross-checked. It limits the work on a table with hundreds.
const maxCompared = 10

// isbnReader finds the one book that a row of a table is about.
type isbnReader struct {
	header
	list *collector
	// mayBeShopCode has an entry for each column that may hold the shop's own product codes. The function reports whether
	// the column's ten-digit numbers are ISBN-10s. It reads the whole column, so it runs only on demand.
	mayBeShopCode map[int]func() bool
}

func newISBNReader(g grid, h header, list *collector) isbnReader {
	ir := isbnReader{h, list, map[int]func() bool{}}
	for rank, column := range h.identifiers {
		r := h.roles[column]
		if r == detectedColumn || r == skuColumn && len(h.identifiers) > 1 || r >= barcodeColumn && h.namesISBN() {
			ir.mayBeShopCode[column] = sync.OnceValue(func() bool { return rank < maxCompared && holdsISBN10s(g, h, column) })
		}
	}
	return ir
}

// identify returns a row's findings. It uses the e-book and audiobook columns only if the columns for printed books hold
// neither an ISBN nor a mistyped one.
func (ir isbnReader) identify(row int, cells []string) []finding {
	printed, digitals := ir.identifiers[:ir.printed], ir.identifiers[ir.printed:]
	findings := ir.firstValid(row, cells, printed)
	if slices.ContainsFunc(findings, func(f finding) bool { return f.isbn != "" || len(tabular.OnlyDigits(f.text)) > 5 }) {
		return findings
	}
	others := ir.firstValid(row, cells, digitals)
	if hasISBN(others) && len(printed) > 0 {
		ir.list.warnOnce(lang.M("list_warning.digital_edition", "Row", strconv.Itoa(row)))
	}
	if hasISBN(others) || len(findings) == 0 {
		return others
	}
	return findings
}

// firstValid tries the columns in order, and returns the findings of the first cell that holds a valid ISBN. If none does,
// it tries again with leading zeros restored. If that fails too, it returns the first invalid cell, to be reported.
func (ir isbnReader) firstValid(row int, cells []string, columns []int) []finding {
	var invalid []finding
	for i, column := range columns {
		findings := ir.readColumn(cells, column)
		if hasISBN(findings) {
			findings = ir.oneEdition(row, cellAt(cells, column), findings)
			ir.warnOfOtherISBNs(cells, firstISBN(findings), column, columns[i+1:])
			return findings
		}
		if len(invalid) == 0 {
			invalid = findings
		}
	}
	for _, column := range columns {
		if ir.roles[column] <= isbnColumn {
			if findings := readCell(cellAt(cells, column), true); hasISBN(findings) {
				return findings
			}
		}
	}
	return invalid
}

func (ir isbnReader) readColumn(cells []string, column int) []finding {
	cell, r := cellAt(cells, column), ir.roles[column]
	switch {
	case r == editionsColumn && (ir.namesISBN() || strings.Contains(cell, ":")):
		return firstEdition(cell)
	case ir.mayBeShopCode[column] != nil:
		return slices.DeleteFunc(readCell(cell, false), func(f finding) bool {
			return !tabular.StartsLikeISBN13(f.text) && (f.isbn == "" || !ir.mayBeShopCode[column]())
		})
	}
	return readCell(cell, false)
}

// warnOfOtherISBNs warns if another column, with the same role as the one that was read, holds a different book.
func (ir isbnReader) warnOfOtherISBNs(cells []string, isbn book.ISBN, read int, others []int) {
	for _, column := range others[:min(len(others), maxCompared)] {
		if ir.roles[column] != ir.roles[read] {
			continue
		}
		if other := firstISBN(ir.readColumn(cells, column)); other != "" && other != isbn {
			ir.list.warnOnce(lang.M("list_warning.several_columns", "Read", escaped(ir.name(read)), "Ignored", escaped(ir.name(column))))
		}
	}
}

// oneEdition keeps one of a cell's valid ISBNs, and warns if it drops another. Mistyped ones are kept, to be reported.
func (ir isbnReader) oneEdition(row int, cell string, findings []finding) []finding {
	kept := keepPrinted(cell, findings)
	if slices.ContainsFunc(findings, func(f finding) bool { return f.isbn != "" && f.isbn != firstISBN(kept) }) {
		ir.list.warnOnce(lang.M("list_warning.several_isbns", "Row", strconv.Itoa(row)))
	}
	return kept
}

// keepPrinted keeps one valid ISBN: the first that text does not label as an e-book or audiobook, or else the very first.
// Invalid findings are kept too.
func keepPrinted(text string, findings []finding) []finding {
	if len(findings) < 2 {
		return findings
	}
	// A label follows its ISBN, as in "… (ebook)", unless the text starts with one and ends with none.
	labels := make([]string, 0, len(findings)+1)
	rest := tabular.PlainDigits(text)
	for _, f := range findings {
		var label string
		label, rest, _ = strings.Cut(rest, f.text)
		labels = append(labels, label)
	}
	if !tabular.HasContent(labels[0]) || tabular.HasContent(rest) {
		labels = append(labels[1:], rest)
	}
	chosen := firstISBN(findings)
	for i, f := range findings {
		if f.isbn != "" && !digital.MatchString(fold(labels[i])) {
			chosen = f.isbn
			break
		}
	}
	return slices.DeleteFunc(slices.Clone(findings), func(f finding) bool { return f.isbn != "" && f.isbn != chosen })
}

// firstEdition reads "0141439513, 9780141439518" or "goodreads:1885,isbn:9780141439518".
func firstEdition(cell string) []finding {
	for item := range strings.SplitSeq(cell, ",") {
		if scheme, _, named := strings.Cut(item, ":"); named && !strings.EqualFold(strings.TrimSpace(scheme), "isbn") {
			continue
		}
		if findings := readCell(item, false); len(findings) > 0 && findings[0].isbn != "" {
			return findings[:1]
		}
	}
	return nil
}
