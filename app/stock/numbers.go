package stock

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/bojanz/currency"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/words"
	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

// maxQuantity is far above any shop's stock of one book, and below a barcode that was scanned into the wrong field.
const maxQuantity = 999_999

// numbers reads the prices and quantities of one file.
type numbers struct {
	// mark is the file's decimal mark, or 0 if its sample does not show one. It decides what "1,000" means.
	mark byte
	// small means that the file's prices are typically under 1,000. A price such as 46154 is then refused, as it is probably a
	// date: a spreadsheet may read 12.05 as 12 May, and save that as a number of days.
	small bool
}

var decimalEnd = regexp.MustCompile(`\d([.,])\d\d?\D*$`)

// smallPrice matches an amount under 1,000, dayNumber a spreadsheet's number for a day from 2000 to 2049, and writtenDay one that it shows.
var (
	smallPrice = regexp.MustCompile(`^\D{0,4}\d{1,3}[.,]\d\d?\D{0,4}$`)
	dayNumber  = regexp.MustCompile(`^(?:3[7-9]|4\d|5[0-4])\d{3}$`)
	writtenDay = regexp.MustCompile(`(?i)^\d{4}-\d\d-\d\d|\d[:/]\d|\d\.\d\d?\.\d\d(?:\d\d)?$|\b(?:jan|feb|f[eé]v|m[aä]r|mrz|apr|avr|ma[iy]|ju[nl]|jui|aug|ao[uû]|sep|o[ck]t|nov|d[eé][cz])`)
)

func newNumbers(t *table, prices, quantities []string) numbers {
	return numbers{cmp.Or(decimalMark(t, prices), markOfCounts(quantities)), 2*count(prices, smallPrice.MatchString) >= len(prices)}
}

// markOfCounts infers the decimal mark from the quantities. If there are several and all end in ".000", as in 3.000 and 12.000, the
// point must be the decimal mark, since no shop has thousands of every book. Likewise for ",000". Otherwise it returns 0.
func markOfCounts(quantities []string) byte {
	for _, mark := range []string{".", ","} {
		if len(quantities) > 1 && count(quantities, func(cell string) bool { return strings.HasSuffix(cell, mark+"000") }) == len(quantities) {
			return mark[0]
		}
	}
	return 0
}

func decimalMark(t *table, prices []string) byte {
	if !t.isText && !slices.ContainsFunc(prices, func(cell string) bool { return strings.Contains(cell, ",") }) {
		return '.' // as a workbook stores its numbers
	}
	marks := map[byte]bool{}
	for _, cell := range prices {
		if match := decimalEnd.FindStringSubmatch(cell); match != nil {
			marks[match[1][0]] = true
		}
	}
	if found := slices.Collect(maps.Keys(marks)); len(found) == 1 {
		return found[0]
	}
	return 0
}

// noPriceWords are what tills write for an item whose price is typed at the counter.
var noPriceWords = newWordSet("variable var na null none poa")

// soldWords are what dealers write over a price.
var soldWords = newWordSet("sold soldout reserved vendu reserve verkauft reserviert vendido venduto verkocht")

var (
	noCents    = regexp.MustCompile(`(\d)[.,]-+`)            // 12,- and 12.–
	symbolMark = regexp.MustCompile(`^(\d+) ?€ ?(\d\d)$`)    // 12€50
	longCents  = regexp.MustCompile(`^(\d+)[.,](\d{3,15})$`) // 12.500 and 12.4917
)

var exponent = regexp.MustCompile(`^\d(?:\.\d+)?[eE][+-]?0?\d$`)

// plainNumber undoes what spreadsheets and keyboards do to a number: quotes round it, wide digits, and exponents.
func plainNumber(cell string) string {
	cell = strings.Trim(tabular.PlainDigits(cell), `'"= `)
	if strings.ContainsAny(cell, "eE") && exponent.MatchString(cell) {
		value, _ := strconv.ParseFloat(cell, 64) // the pattern allows only numbers
		return strconv.FormatFloat(value, 'f', 4, 64)
	}
	return cell
}

// price reads a price. It returns none for an empty cell, and for 0, which tills write for an item that has no price.
func (n numbers) price(cell, code string) (book.Money, error) {
	cell = plainNumber(cell)
	if !strings.ContainsFunc(cell, unicode.IsDigit) && (!tabular.HasContent(cell) || noPriceWords[keyword(cell)]) {
		return book.Money{}, nil
	}
	if n.small && dayNumber.MatchString(cell) || writtenDay.MatchString(cell) {
		return book.Money{}, lang.Error("stock_skip.date")
	}
	if namesOtherCurrency(cell, code) {
		return book.Money{}, lang.Error("stock_skip.other_currency", "Currency", code)
	}
	cell = symbolMark.ReplaceAllString(noCents.ReplaceAllString(cell, "$1"), "$1.$2")
	if match := longCents.FindStringSubmatch(cell); match != nil && (cell[len(match[1])] == n.mark || len(match[2]) > 3) {
		if exact, err := currency.NewAmount(match[1]+"."+match[2], code); err == nil {
			cell = exact.Round().Number()
		}
	}
	price, err := bookapi.ParsePrice(cell, code)
	if err != nil || price.Minor == 0 {
		return book.Money{}, err
	}
	return price, nil
}

// namesOtherCurrency reports whether a header or a price has the symbol or the code of a currency that is not code.
func namesOtherCurrency(text, code string) bool {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > '9' || r == '$' }) {
		return false
	}
	symbol, _ := currency.GetSymbol(code, currency.NewLocale("en"))
	local, _ := currency.GetSymbol(code, currency.NewLocale("en-"+code[:2]))
	if at := strings.IndexAny(text, "€£$¥"); at >= 0 {
		r, _ := utf8.DecodeRuneInString(text[at:])
		return !strings.ContainsRune(symbol+local, r)
	}
	return slices.ContainsFunc(strings.Fields(words.Fold(text)), func(word string) bool {
		return currencyWords[word] && !strings.EqualFold(word[:3], code)
	})
}

var writtenQuantity = regexp.MustCompile(`^([-+]?)(\d{1,3}(?:[ '’]\d{3})+|\d+)(?:([.,])(\d+))?(-?)$`)

var errNotAQuantity = lang.Error("stock_skip.not_a_quantity")

// quantity reads a count of copies, or a word such as "yes". A negative count means none.
func (n numbers) quantity(cell string) (state stockState, copies int, err error) {
	cell = plainNumber(cell)
	if copies, err := strconv.Atoi(cell); err == nil && copies <= maxQuantity {
		return counted(copies)
	}
	if inner, negative := strings.CutPrefix(cell, "("); negative { // as accountants write it
		cell = "-" + strings.TrimSuffix(inner, ")")
	}
	match := writtenQuantity.FindStringSubmatch(cell)
	switch word := keyword(cell); {
	case word == "", unlimitedWords[word]:
		return uncounted, 0, nil
	case match == nil && yesWords[word] && word != "1":
		return inStock, 0, nil
	case match == nil && noWords[word]:
		return soldOut, 0, nil
	case match == nil:
		return keepCount, 0, errNotAQuantity
	}
	digits := tabular.OnlyDigits(match[2])
	mark := match[3]
	fraction := match[4]
	mayBeThousands := len(fraction) == 3 && len(digits) <= 3 && digits[0] != '0'
	switch {
	case mayBeThousands && n.mark == 0:
		return keepCount, 0, lang.Error("stock_skip.ambiguous_quantity")
	case mayBeThousands && mark[0] != n.mark:
		digits += fraction
	case strings.Trim(fraction, "0") != "":
		return keepCount, 0, errNotAQuantity
	}
	if match[1] == "-" || match[5] == "-" {
		return counted(0)
	}
	copies, err = strconv.Atoi(digits)
	if err != nil || copies > maxQuantity {
		return keepCount, 0, errNotAQuantity
	}
	return counted(copies)
}

func counted(copies int) (stockState, int, error) {
	if copies <= 0 {
		return soldOut, 0, nil
	}
	return inStock, copies, nil
}

// keyword is a cell as the lists of words have it: "Out of stock" becomes "outofstock".
func keyword(cell string) string {
	if cell == unreadable {
		return cell
	}
	return strings.ReplaceAll(words.Fold(cell), " ", "")
}
