package stock

import (
	"slices"

	"shelftalker/lang"
)

// priceColumns is a guess at where a file has its prices.
type priceColumns struct {
	usual []int // if there are several, staff are asked
	// override is a column that wins in the rows where it is filled, such as a sale price; or none.
	override int
}

// detectPrice chooses the columns for the price, or sets the question to ask.
func (l *mapping) detectPrice(currency string) {
	candidates := slices.DeleteFunc(l.withRole(priceRole), l.isOutlets)
	guess := l.withSalePrice(candidates)
	if guess.override == none {
		guess = l.withListPrice(guess.usual, candidates, currency)
	}
	l.priceOverride = guess.override
	usual := guess.usual
	noAmounts := len(usual) == 0 || len(usual) == 1 && guess.override == none && l.hasNoAmounts(usual[0])
	if unknown := l.unknownColumns(amount); noAmounts && len(unknown) > 0 && len(l.outletPrices()) == 0 {
		usual = unknown
	}
	switch {
	case len(usual) == 0 && len(l.outletPrices()) > 0:
		l.Columns[FieldPrice] = l.outletPrices()
		l.onlyOutletPrices = true
	case len(usual) == 0:
	case len(usual) > 1 || l.meanings[usual[0]].role != priceRole || l.meanings[usual[0]].rank == doubtfulRank:
		l.Questions[FieldPrice] = lang.Error("stock_question.price", "Columns", l.joinNames(usual))
	case namesOtherCurrency(l.Headers[usual[0]], currency):
		l.Questions[FieldPrice] = lang.Error("stock_question.currency", "Columns", l.joinNames(usual), "Currency", currency)
	case guess.override != none:
		l.Columns[FieldPrice] = []int{usual[0], guess.override}
	default:
		l.Columns[FieldPrice] = usual
	}
}

// withSalePrice picks the best of the candidates. If the file has a pair such as "Regular price" and "Sale price", it picks that.
func (l *mapping) withSalePrice(candidates []int) priceColumns {
	namedBy := func(set wordSet) []int {
		return slices.DeleteFunc(slices.Clone(candidates), func(column int) bool {
			return !set.anyOf(l.words(column)) || l.meanings[column].rank == doubtfulRank
		})
	}
	best := l.preferFilled(l.bestRanked(candidates), hasAmount)
	regular := namedBy(regularPriceWords)
	sale := namedBy(salePriceWords)
	if len(regular) == 0 && (l.has(onSaleRole) || len(sale) == 1 && !slices.Contains(best, sale[0])) { // "Price" beside "Sale price"
		regular = slices.DeleteFunc(slices.Clone(best), func(column int) bool { return slices.Contains(sale, column) })
	}
	if len(regular) == 1 && len(sale) == 1 && len(best) <= 2 {
		return priceColumns{usual: regular, override: sale[0]}
	}
	return priceColumns{usual: best, override: none}
}

// withListPrice pairs the shop's own price with the publisher's list price, which then serves in the rows where the shop's is blank.
// But a column that is called "unit price" may be what the shop paid, so staff are asked to choose between the two.
func (l *mapping) withListPrice(own, candidates []int, currency string) priceColumns {
	listed := slices.DeleteFunc(slices.Clone(candidates), func(column int) bool { return l.meanings[column].rank != listRank })
	isUnitPrice := func(column int) bool { return unitWords.anyOf(l.words(column)) }
	if len(own) > 0 && l.hasNoAmounts(own[0]) {
		listPriceServes := len(listed) == 1 && !l.hasNoAmounts(listed[0]) && !isUnitPrice(own[0])
		if !listPriceServes {
			own = l.bestRanked(l.preferFilled(candidates, hasAmount))
		}
	}
	listed = slices.DeleteFunc(listed, l.hasNoAmounts)
	switch {
	case len(own) != 1 || len(listed) != 1 || own[0] == listed[0]:
		return priceColumns{usual: own, override: none}
	case isUnitPrice(own[0]):
		return priceColumns{usual: []int{own[0], listed[0]}, override: none}
	case namesOtherCurrency(l.Headers[listed[0]], currency) || namesOtherCurrency(l.Headers[own[0]], currency):
		return priceColumns{usual: own, override: none}
	}
	return priceColumns{usual: listed, override: own[0]}
}

func (l *mapping) hasNoAmounts(column int) bool {
	return !slices.ContainsFunc(l.values(column), hasAmount)
}
