package jsonapi

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/lang"
)

// stockWords maps a word, as normaliseWord returns it, to its meaning.
type stockWords map[string]book.Availability

// newStockWords returns the common English words, including schema.org's, and the shop's own, which override them.
func newStockWords(own StockWords) stockWords {
	words := stockWords{}
	define := func(meaning book.Availability, list ...string) {
		for _, word := range list {
			words[normaliseWord(word)] = meaning
		}
	}
	define(book.Unknown, "", "unknown", "n/a")
	define(book.InStock, "true", "yes", "y", "in stock", "available", "low", "low stock", "limited", "limited availability", "in store only")
	define(book.OnOrder, "on order", "to order", "available to order", "back order", "back ordered", "on back order", "pre-order", "pre-sale", "reprinting")
	define(book.SoldOut, "false", "no", "n", "sold out", "out of stock", "not in stock", "unavailable", "not available", "out of print", "discontinued")
	define(book.InStock, own.InStock...)
	define(book.OnOrder, own.OnOrder...)
	define(book.SoldOut, own.SoldOut...)
	return words
}

var (
	schemaOrg = regexp.MustCompile(`^https?://schema\.org/`)
	atLeast   = regexp.MustCompile(`^(?:>=? ?[1-9]\d*|[1-9]\d*\+)$`)
)

// normaliseWord gives the same result for "In stock", "IN_STOCK" and "https://schema.org/InStock".
func normaliseWord(word string) string {
	word = strings.ToLower(schemaOrg.ReplaceAllString(parse.OneLine(word), ""))
	if !strings.ContainsFunc(word, unicode.IsLetter) {
		return word // keep the hyphen of a negative number
	}
	return strings.NewReplacer(" ", "", "_", "", "-", "").Replace(word)
}

// read accepts a count, a boolean or a word. Words are tried first, since a shop may list numeric codes as words.
func (w stockWords) read(value gjson.Result) (book.Availability, int, error) {
	if value.Type == gjson.JSON {
		return book.Unknown, 0, lang.Error("jsonapi.stock_type")
	}
	if meaning, ok := w[normaliseWord(value.String())]; ok {
		return meaning, 0, nil
	}
	if atLeast.MatchString(parse.Scalar(value)) {
		return book.InStock, 0, nil
	}
	count, ok := parse.Count(value)
	switch {
	case !ok:
		return book.Unknown, 0, lang.Error("jsonapi.stock_word")
	case count <= 0:
		return book.SoldOut, 0, nil
	}
	return book.InStock, parse.PlausibleCount(count), nil
}
