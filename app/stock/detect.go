package stock

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"shelftalker/app/book"
	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

// This file chooses each field's column, or decides that staff must.

func (l *mapping) detectIdentifiers() {
	named := l.withRole(isbnRole)
	holding := slices.DeleteFunc(l.allColumns(), func(column int) bool {
		values := l.values(column)
		return l.meanings[column].role == otherRole && otherBookWords.anyOf(l.words(column)) || 2*count(values, isISBN) <= len(values)
	})
	namedHaveBooks := slices.ContainsFunc(named, func(column int) bool { return slices.ContainsFunc(l.values(column), isISBN) })
	switch {
	case namedHaveBooks, len(named) > 0 && len(holding) == 0:
		l.Columns[FieldISBN] = named
	case len(holding) > 0 && l.agreeOnISBNs(holding):
		l.Columns[FieldISBN] = holding
	case len(holding) > 1:
		l.Questions[FieldISBN] = lang.Error("stock_question.isbn", "Columns", l.joinNames(holding))
	}
}

// agreeOnISBNs reports whether the columns name the same book in each row of the sample, as an ISBN-10 and its ISBN-13 do.
func (l *mapping) agreeOnISBNs(columns []int) bool {
	for _, row := range l.sample {
		isbns := map[book.ISBN]bool{}
		for _, column := range columns {
			if isbn, err := parseIdentifier(cellAt(row, column), false); err == nil {
				isbns[isbn] = true
			}
		}
		if len(isbns) > 1 {
			return false
		}
	}
	return true
}

// preferFilled returns the columns in which holds is true of at least one cell of the sample or, if there are none, all of them.
func (l *mapping) preferFilled(columns []int, holds func(string) bool) []int {
	filled := slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return !slices.ContainsFunc(l.values(column), holds) })
	if len(filled) == 0 {
		return columns
	}
	return filled
}

func (l *mapping) detectQuantity() {
	l.findOutlets()
	if len(l.outlets) > 0 {
		return
	}
	candidates := l.preferFilled(l.withRole(quantityRole), tabular.HasContent)
	isCount := func(cell string) bool { return wholeNumber.MatchString(cell) && cell != "0" && cell != "1" }
	if len(candidates) == 0 && slices.ContainsFunc(l.values(l.inStock), isCount) { // its name asks for a yes, but it has counts
		l.Columns[FieldQuantity] = []int{l.inStock}
		l.inStock = none
		return
	}
	// Prefer columns of numbers to those of words, such as "Available: yes".
	if counting := slices.DeleteFunc(slices.Clone(candidates), func(column int) bool {
		values := l.values(column)
		return len(values) > 0 && !slices.ContainsFunc(values, wholeNumber.MatchString)
	}); len(counting) > 0 {
		candidates = counting
	}
	best := l.bestRanked(candidates)
	// Prefer "Available" to "On hand", which includes copies that are promised to customers.
	if available := l.withWord(best, "available"); len(best) == 2 && len(available) == 1 && len(l.withWord(best, "hand")) == 1 {
		best = available
	}
	if len(best) == 0 && l.inStock == none && !l.has(conditionRole) || len(best) == 1 && len(l.values(best[0])) > 0 && !slices.ContainsFunc(l.values(best[0]), hasDigit) {
		best = append(best, l.unknownColumns(wholeNumber)...)
	}
	switch {
	case len(best) == 0:
	case len(l.withRole(orderRole)) > 1:
		l.Questions[FieldQuantity] = lang.Error("stock_question.order", "Columns", l.joinNames(best))
	case len(best) == 1 && l.meanings[best[0]] == meaning{quantityRole, plainRank}:
		l.Columns[FieldQuantity] = best
	default:
		l.Questions[FieldQuantity] = lang.Error("stock_question.quantity", "Columns", l.joinNames(best))
		if len(best) > 1 {
			l.SumOfQuantities = l.join(best, sumSign)
		}
	}
}

func (l *mapping) detectTexts() {
	for field, r := range map[Field]role{
		FieldTitle: titleRole, FieldAuthors: authorsRole, FieldPublisher: publisherRole, FieldYear: yearRole, FieldSection: sectionRole, FieldLocation: locationRole,
	} {
		columns := l.withRole(r)
		if field == FieldSection && l.has(handleRole) && l.has(typeRole) { // Shopify's category is a taxonomy, and its type is the shop's own
			columns = slices.Insert(columns, 0, l.best(typeRole))
		}
		if len(columns) > 1 && field == FieldTitle { // a description is the title only where there is no other
			columns = append(columns[:1], slices.DeleteFunc(columns[1:], func(c int) bool { return l.meanings[c].rank >= exactNames["description"].rank })...)
		}
		if len(columns) > 0 {
			l.Columns[field] = l.preferFilled(columns, tabular.HasContent)[:1]
		}
	}
	l.detectNameParts()
}

// detectNameParts reads an author from two columns, given name first, unless one column has the whole name.
func (l *mapping) detectNameParts() {
	whole := l.column(FieldAuthors)
	surname := l.best(surnameRole)
	switch {
	case surname == none:
		surname = whole // "Auteur" beside "Prénom"
	case len(l.values(whole)) > 0:
		return
	}
	if surname != none {
		l.Columns[FieldAuthors] = append(l.withRole(givenNameRole), surname)
	}
}

var (
	wholeNumber = regexp.MustCompile(`^'?-?\d{1,3}(?:[.,]0+)?$`)
	amount      = regexp.MustCompile(`^\D{0,4}\d{1,4}[.,]\d\d?\D{0,4}$`)
)

// unknownColumns lists the columns whose names say nothing, and most of whose values match a pattern.
func (l *mapping) unknownColumns(pattern *regexp.Regexp) []int {
	return slices.DeleteFunc(l.allColumns(), func(column int) bool {
		if l.meanings[column].role != unknownRole {
			return true
		}
		values := l.values(column)
		return 2*count(values, pattern.MatchString) <= len(values)
	})
}

// bestRanked keeps those of the columns, which are sorted, that have the rank of the first.
func (l *mapping) bestRanked(columns []int) []int {
	return slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return l.meanings[column].rank != l.meanings[columns[0]].rank })
}

func (l *mapping) withWord(columns []int, word string) []int {
	return slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return !slices.Contains(l.words(column), word) })
}

func (l *mapping) words(column int) []string { return strings.Fields(foldName(l.Headers[column])) }

func hasAmount(text string) bool { return strings.ContainsAny(text, "123456789") }

func hasDigit(text string) bool { return strings.ContainsFunc(text, unicode.IsDigit) }

func count(values []string, holds func(string) bool) (n int) {
	for _, value := range values {
		if holds(value) {
			n++
		}
	}
	return n
}
