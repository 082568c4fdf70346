package stock

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"shelftalker/app/book"
	"shelftalker/lang"
)

// This file applies a web shop's reductions, so that the site shows the price that a customer pays.

var (
	isoDay       = regexp.MustCompile(`^\d{4}-\d\d-\d\d`)
	percentWords = newWordSet("percent percentage pourcentage prozent")

	errDiscount = lang.Error("stock_skip.discount")
)

// onSale reports whether a row's sale price is in force today.
func (r *rowReader) onSale(cells []string) bool {
	switchedOff := r.roles[onSaleRole] != none && !switchIsOn(r.cell(cells, onSaleRole))
	return hasAmount(cellAt(cells, r.priceOverride)) && !switchedOff && r.saleRunsToday(cells)
}

func (r *rowReader) saleRunsToday(cells []string) bool {
	starts := isoDay.FindString(r.cell(cells, saleStartRole))
	ends := isoDay.FindString(r.cell(cells, saleEndRole))
	return starts <= r.today && (!hasAmount(ends) || ends >= r.today) // PrestaShop writes 0000-00-00 for no end
}

// adjusted adds a variant's surcharge to a price, and takes off its discount.
func (r *rowReader) adjusted(price book.Money, cells []string) (book.Money, error) {
	surcharge, err := r.signedAmount(r.cell(cells, surchargeRole), price.Currency)
	if err != nil {
		return book.Money{}, errDiscount
	}
	price.Minor += surcharge

	amountCell, percentCell := r.discountCells(cells)
	amount, err := r.signedAmount(amountCell, price.Currency)
	if err != nil {
		return book.Money{}, errDiscount
	}
	price.Minor -= amount
	if hasAmount(percentCell) {
		percent, err := strconv.ParseFloat(strings.ReplaceAll(strings.Trim(percentCell, " %"), ",", "."), 64)
		if err != nil || percent < 0 || percent >= 100 {
			return book.Money{}, errDiscount
		}
		const whole = 100 * 100 // in hundredths of a per cent
		price.Minor = (price.Minor*(whole-int64(math.Round(percent*100))) + whole/2) / whole
	}
	if price.Minor <= 0 {
		return book.Money{}, errDiscount
	}
	return price, nil
}

// discountCells returns the discount that is in force. It takes two columns to show that one is the customer's: a lone "Discount" is
// what the shop gets from the publisher.
func (r *rowReader) discountCells(cells []string) (amount, percent string) {
	switch mode := r.cell(cells, discountModeRole); {
	case mode != "" && (percentWords[keyword(mode)] || mode == "%"):
		return "", r.cell(cells, discountValueRole)
	case mode != "":
		return r.cell(cells, discountValueRole), ""
	case r.roles[discountAmountRole] == none, r.roles[discountPercentRole] == none, !r.saleRunsToday(cells):
		return "", ""
	case hasAmount(r.cell(cells, discountAmountRole)):
		return r.cell(cells, discountAmountRole), ""
	}
	return "", r.cell(cells, discountPercentRole)
}

func (r *rowReader) signedAmount(cell, currency string) (int64, error) {
	if !hasAmount(cell) {
		return 0, nil
	}
	cell, negative := strings.CutPrefix(plainNumber(cell), "-")
	amount, err := r.price(cell, currency)
	if negative {
		return -amount.Minor, err
	}
	return amount.Minor, err
}
