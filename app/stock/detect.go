package stock

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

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
	case len(holding) == 1:
		l.Columns[FieldISBN] = holding
	case len(holding) > 1:
		l.Questions[FieldISBN] = lang.Error("stock_question.isbn", "Columns", l.joinNames(holding))
	default:
		l.Questions[FieldISBN] = lang.Error("stock_question.no_isbn")
	}
}

func (l *mapping) detectQuantity() {
	if l.findOutlets(); len(l.outlets) > 0 {
		return
	}
	candidates := l.withRole(quantityRole)
	isCount := func(cell string) bool { return wholeNumber.MatchString(cell) && cell != "0" && cell != "1" }
	if len(candidates) == 0 && slices.ContainsFunc(l.values(l.inStock), isCount) { // its name asks for a yes, but it has counts
		l.Columns[FieldQuantity], l.inStock = []int{l.inStock}, none
		return
	}
	// "Available: yes" beside a column of numbers is no rival to it.
	if counting := slices.DeleteFunc(slices.Clone(candidates), func(column int) bool {
		values := l.values(column)
		return len(values) > 0 && !slices.ContainsFunc(values, wholeNumber.MatchString)
	}); len(counting) > 0 {
		candidates = counting
	}
	best := l.bestRanked(candidates)
	// What is on hand includes copies that are promised to others.
	if available := l.withWord(best, "available"); len(best) == 2 && len(available) == 1 && len(l.withWord(best, "hand")) == 1 {
		best = available
	}
	if len(best) == 0 && l.inStock == none || len(best) == 1 && len(l.values(best[0])) > 0 && !slices.ContainsFunc(l.values(best[0]), hasDigit) {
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
	}
}

// findOutlets finds the columns that Square and Lightspeed write for each location.
func (l *mapping) findOutlets() {
	named := func(names ...string) int {
		return slices.IndexFunc(l.Headers, func(header string) bool {
			return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, header) })
		})
	}
	lightspeed := named("retail_price") != none
	for column, header := range l.Headers {
		name, ok := squareLocation(header)
		if !ok && lightspeed {
			name, ok = strings.CutPrefix(header, "inventory_")
			name = strings.ReplaceAll(name, "_", " ")
		}
		if ok {
			price, enabled := named("Price "+name, "Prix "+name, "Precio "+name), named("Enabled "+name, "Activé "+name)
			l.outlets = append(l.outlets, outletColumns{name, column, price, enabled})
			l.Columns[FieldQuantity] = append(l.Columns[FieldQuantity], column)
		}
	}
}

func (l *mapping) detectPrice(currency string) {
	candidates := slices.DeleteFunc(l.withRole(priceRole), func(column int) bool {
		return slices.ContainsFunc(l.outlets, func(o outletColumns) bool { return o.price == column })
	})
	withAny := func(set wordSet) []int {
		return slices.DeleteFunc(slices.Clone(candidates), func(column int) bool {
			return !set.anyOf(l.words(column)) || l.meanings[column].rank == doubtfulRank
		})
	}
	best := l.bestRanked(candidates)
	if regular, sale := withAny(regularPriceWords), withAny(salePriceWords); len(regular) == 1 && len(sale) == 1 && len(best) <= 2 {
		best, l.salePrice = regular, sale[0]
	}
	// The publisher's price stands in where the shop's own is blank. Beside it, a "unit price" may well be the cost.
	listed := slices.DeleteFunc(slices.Clone(candidates), func(column int) bool { return l.meanings[column].rank != listRank })
	if len(best) == 1 && len(listed) == 1 && best[0] != listed[0] && l.salePrice == none {
		if unitWords.anyOf(l.words(best[0])) {
			best = append(best, listed[0])
		} else if !namesOtherCurrency(l.Headers[listed[0]], currency) && !namesOtherCurrency(l.Headers[best[0]], currency) {
			best, l.salePrice = listed, best[0]
		}
	}
	if len(best) == 0 && !slices.ContainsFunc(l.outlets, func(o outletColumns) bool { return o.price != none }) {
		best = l.unknownColumns(amount)
	}
	switch {
	case len(best) == 0:
	case len(best) > 1 || l.meanings[best[0]].role != priceRole || l.meanings[best[0]].rank == doubtfulRank:
		l.Questions[FieldPrice] = lang.Error("stock_question.price", "Columns", l.joinNames(best))
	case namesOtherCurrency(l.Headers[best[0]], currency):
		l.Questions[FieldPrice] = lang.Error("stock_question.currency", "Columns", l.joinNames(best), "Currency", currency)
	case l.salePrice != none:
		l.Columns[FieldPrice] = []int{best[0], l.salePrice}
	default:
		l.Columns[FieldPrice] = best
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
		if filled := slices.IndexFunc(columns, func(column int) bool { return len(l.values(column)) > 0 }); len(columns) > 0 {
			l.Columns[field] = []int{columns[max(filled, 0)]}
		}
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

func hasDigit(text string) bool { return strings.ContainsFunc(text, unicode.IsDigit) }

func count(values []string, holds func(string) bool) (n int) {
	for _, value := range values {
		if holds(value) {
			n++
		}
	}
	return n
}
