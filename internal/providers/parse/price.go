package parse

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/bojanz/currency"

	"shelftalker/app/book"
	"shelftalker/lang"
)

// maxMinor is the highest price, in minor units. It is above that of any book, even in rupiah, but below a barcode that was
// put in the price field.
const maxMinor = 999_999_999

var (
	errNotAPrice = lang.Error("price_error.not_an_amount")
	errNegative  = lang.Error("price_error.negative")
	errTooLarge  = lang.Error("price_error.too_large")
)

var (
	digitsOnly = regexp.MustCompile(`^\d+$`)
	// grouped matches a whole number with thousands separators, including the Indian form 1,23,456.
	grouped = regexp.MustCompile(`^[1-9]\d{0,2}(?:(?:,\d{3})+|(?:\.\d{3})+|(?: \d{3})+|(?:'\d{3})+|(?:,\d\d)+,\d{3})$`)
	decimal = regexp.MustCompile(`^\d{1,30}(?:\.\d{1,30})?(?:[eE][+-]?\d{1,2})?$`)
)

// Price reads a price as people write it, in major units: "12.50", "12,50", "1.234,50" or "€ 12".
// It refuses what could be read in two ways, such as "1,234" in euros. The error does not repeat the input.
func Price(text, currencyCode string) (book.Money, error) {
	code, places, err := Currency(currencyCode)
	if err != nil {
		return book.Money{}, err
	}
	text = withoutCurrency(strings.ReplaceAll(OneLine(text), "’", "'"), code)
	if strings.HasPrefix(text, "-") || strings.HasPrefix(text, "−") {
		return book.Money{}, errNegative
	}
	whole, fraction, err := splitAmount(text, places)
	if err != nil {
		return book.Money{}, err
	}
	fraction = strings.TrimRight(fraction, "0")
	if len(fraction) > places {
		return book.Money{}, lang.Error("price_error.too_many_decimals", "Places", places, "Currency", code)
	}
	return MinorPrice(whole+fraction+strings.Repeat("0", places-len(fraction)), code)
}

// splitAmount returns the digits on each side of the decimal mark.
func splitAmount(text string, places int) (whole, fraction string, err error) {
	whole = text
	if mark := strings.LastIndexAny(text, ".,"); mark >= 0 {
		onlyMark := strings.Count(text, text[mark:mark+1]) == 1
		couldBeGrouped := grouped.MatchString(text)
		switch {
		case !onlyMark, couldBeGrouped && places == 0:
		case couldBeGrouped && places != 3:
			return "", "", lang.Error("price_error.ambiguous")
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

// withoutCurrency removes the currency's code or symbol from one end of text. Another currency's is left in, so that the
// amount is refused.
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

// DecimalPrice reads a price that a program wrote, in which a point is always the decimal point. It rounds to the minor
// unit, because floats and prices before tax can have more decimals than the currency.
func DecimalPrice(text, currencyCode string) (book.Money, error) {
	code, _, err := Currency(currencyCode)
	if err != nil {
		return book.Money{}, err
	}
	if !decimal.MatchString(text) {
		return Price(text, code)
	}
	amount, err := currency.NewAmount(text, code)
	if err != nil {
		return book.Money{}, errNotAPrice
	}
	minor, err := amount.Int64()
	if rough, _ := strconv.ParseFloat(text, 64); err != nil || rough > maxMinor || minor > maxMinor {
		return book.Money{}, errTooLarge
	}
	return book.Money{Minor: minor, Currency: code}, nil
}

// IsDecimal reports whether text is a number as programs write them, such as "12.5" or "1.25e1".
func IsDecimal(text string) bool { return decimal.MatchString(text) }

// MinorPrice reads a whole number of the currency's minor unit.
func MinorPrice(text, currencyCode string) (book.Money, error) {
	code, _, err := Currency(currencyCode)
	if err != nil {
		return book.Money{}, err
	}
	text = strings.TrimSuffix(text, ".0")
	minor, err := strconv.ParseInt(text, 10, 64)
	switch {
	case strings.HasPrefix(text, "-"):
		return book.Money{}, errNegative
	case !digitsOnly.MatchString(text):
		return book.Money{}, lang.Error("price_error.not_minor_units")
	case err != nil || minor > maxMinor:
		return book.Money{}, errTooLarge
	}
	return book.Money{Minor: minor, Currency: code}, nil
}

// Currency validates a currency code, and returns it in upper case with its number of decimal places.
func Currency(written string) (code string, places int, err error) {
	code = strings.ToUpper(strings.TrimSpace(written))
	digits, ok := currency.GetDigits(code)
	if !ok || code == "" {
		return "", 0, lang.Error("price_error.unknown_currency", "Currency", written)
	}
	return code, int(digits), nil
}
