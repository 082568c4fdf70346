package bookapi

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/bojanz/currency"

	"shelftalker/app/book"
)

// maxMinor is above the price of any book, even in rupiah, and below a barcode in the wrong column.
const maxMinor = 999_999_999

var (
	errNotAPrice = errors.New("it is not an amount such as 12.50")
	errNegative  = errors.New("it is negative")
	errAbsurd    = errors.New("it is too large for the price of a book")
)

var (
	digitsOnly = regexp.MustCompile(`^\d+$`)
	// Indian grouping, 1,23,456, has pairs before the last three.
	grouped = regexp.MustCompile(`^[1-9]\d{0,2}(?:(?:,\d{3})+|(?:\.\d{3})+|(?: \d{3})+|(?:'\d{3})+|(?:,\d\d)+,\d{3})$`)
	decimal = regexp.MustCompile(`^\d{1,30}(?:\.\d{1,30})?(?:[eE][+-]?\d{1,2})?$`)
)

// ParsePrice reads a price as people write it, in major units: "12.50", "12,50", "1.234,50" or "€ 12".
// It refuses what could be read in two ways, such as "1,234" in euros. The error does not repeat the input.
func ParsePrice(text, currencyCode string) (book.Money, error) {
	code, places, err := currencyOf(currencyCode)
	if err != nil {
		return book.Money{}, err
	}
	text = withoutCurrency(strings.ReplaceAll(oneLine(text), "’", "'"), code)
	if strings.HasPrefix(text, "-") || strings.HasPrefix(text, "−") {
		return book.Money{}, errNegative
	}
	whole, fraction, err := splitAmount(text, places)
	if err != nil {
		return book.Money{}, err
	}
	if fraction = strings.TrimRight(fraction, "0"); len(fraction) > places {
		return book.Money{}, fmt.Errorf("it has more decimals than the %d of %s", places, code)
	}
	return minorPrice(whole+fraction+strings.Repeat("0", places-len(fraction)), code)
}

// splitAmount returns the digits on each side of the decimal mark.
func splitAmount(text string, places int) (whole, fraction string, err error) {
	whole = text
	if mark := strings.LastIndexAny(text, ".,"); mark >= 0 {
		onlyMark := strings.Count(text, text[mark:mark+1]) == 1
		couldGroup := grouped.MatchString(text)
		switch {
		case !onlyMark, couldGroup && places == 0:
		case couldGroup && places != 3:
			return "", "", errors.New("it is ambiguous: the last three digits could be thousands or decimals; write it like 1234.00 or 1.23")
		default:
			whole, fraction = text[:mark], text[mark+1:]
			if !digitsOnly.MatchString(fraction) {
				return "", "", errNotAPrice
			}
		}
	}
	if !digitsOnly.MatchString(whole) && !grouped.MatchString(whole) {
		return "", "", errNotAPrice
	}
	return strings.NewReplacer(",", "", ".", "", " ", "", "'", "").Replace(whole), fraction, nil
}

// withoutCurrency drops the currency's own code or sign from one end. Another currency's stays, and spoils the amount.
func withoutCurrency(text, code string) string {
	symbol, _ := currency.GetSymbol(code, currency.NewLocale("en"))
	for _, label := range []string{code, strings.ToLower(code), symbol, strings.TrimLeftFunc(symbol, unicode.IsLetter)} {
		for _, cut := range []func(string, string) (string, bool){strings.CutPrefix, strings.CutSuffix} {
			if rest, found := cut(text, label); found && label != "" {
				return strings.TrimSpace(rest)
			}
		}
	}
	return text
}

// decimalPrice reads a price that a program wrote, whose point is always a decimal point.
// It rounds, because floats and prices before tax have more decimals than any coin.
func decimalPrice(text, currencyCode string) (book.Money, error) {
	code, _, err := currencyOf(currencyCode)
	if err != nil {
		return book.Money{}, err
	}
	if !decimal.MatchString(text) {
		return ParsePrice(text, code)
	}
	amount, err := currency.NewAmount(text, code)
	if err != nil {
		return book.Money{}, errNotAPrice
	}
	minor, err := amount.Int64()
	if rough, _ := strconv.ParseFloat(text, 64); err != nil || rough > maxMinor || minor > maxMinor {
		return book.Money{}, errAbsurd
	}
	return book.Money{Minor: minor, Currency: code}, nil
}

// minorPrice reads a whole number of the currency's minor unit.
func minorPrice(text, currencyCode string) (book.Money, error) {
	code, _, err := currencyOf(currencyCode)
	if err != nil {
		return book.Money{}, err
	}
	text = strings.TrimSuffix(text, ".0")
	minor, err := strconv.ParseInt(text, 10, 64)
	switch {
	case strings.HasPrefix(text, "-"):
		return book.Money{}, errNegative
	case !digitsOnly.MatchString(text):
		return book.Money{}, errors.New("it is not a whole number of minor units")
	case err != nil || minor > maxMinor:
		return book.Money{}, errAbsurd
	}
	return book.Money{Minor: minor, Currency: code}, nil
}

func currencyOf(written string) (code string, places int, err error) {
	code = strings.ToUpper(strings.TrimSpace(written))
	digits, ok := currency.GetDigits(code)
	if !ok || code == "" {
		return "", 0, fmt.Errorf("its currency, %q, is not a code such as EUR", written)
	}
	return code, int(digits), nil
}
