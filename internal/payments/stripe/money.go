package stripe

import (
	"slices"
	"strings"

	"github.com/bojanz/currency"
	"github.com/stripe/stripe-go/v85"

	"shelftalker/app/book"
)

// Stripe counts in hundredths, except in these currencies. It does so even where the shop's own amounts have no decimals, as in ISK and UGX.
const (
	withoutDecimals   = "BIF CLP DJF GNF JPY KMF KRW MGA PYG RWF VND VUV XAF XOF XPF"
	withThreeDecimals = "BHD JOD KWD OMR TND"
)

// unitsOf returns how many of Stripe's units, and how many of the shop's, make one of a currency.
func unitsOf(code string) (theirs, ours int64) {
	theirs = 100
	if slices.Contains(strings.Fields(withoutDecimals), code) {
		theirs = 1
	} else if slices.Contains(strings.Fields(withThreeDecimals), code) {
		theirs = 1000
	}
	digits, _ := currency.GetDigits(code)
	ours = 1
	for range digits {
		ours *= 10
	}
	return theirs, ours
}

// amountOf converts an amount for Stripe.
func amountOf(m book.Money) *int64 {
	theirs, ours := unitsOf(m.Currency)
	return stripe.Int64(m.Minor * theirs / ours)
}

// moneyOf is the reverse.
func moneyOf(amount int64, code stripe.Currency) book.Money {
	m := book.Money{Currency: strings.ToUpper(string(code))}
	theirs, ours := unitsOf(m.Currency)
	m.Minor = amount * ours / theirs
	return m
}
