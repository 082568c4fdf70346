package bookapi

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/config"
)

// maxCount is the most copies that are believed. Beyond it, a number is a supplier's way of saying "plenty".
const maxCount = 1_000_000

// stockWords maps a folded word to its meaning.
type stockWords map[string]book.Availability

// newStockWords knows the usual English words, schema.org's among them. The shop's own come last, and so win.
func newStockWords(own config.StockWords) stockWords {
	words := stockWords{}
	learn := func(meaning book.Availability, list ...string) {
		for _, word := range list {
			words[foldWord(word)] = meaning
		}
	}
	learn(book.Unknown, "", "unknown", "n/a")
	learn(book.InStock, "true", "yes", "y", "in stock", "available", "low", "low stock", "limited", "limited availability", "in store only")
	learn(book.OnOrder, "on order", "to order", "available to order", "back order", "back ordered", "on back order", "pre-order", "pre-sale", "reprinting")
	learn(book.SoldOut, "false", "no", "n", "sold out", "out of stock", "not in stock", "unavailable", "not available", "out of print", "discontinued")
	learn(book.InStock, own.InStock...)
	learn(book.OnOrder, own.OnOrder...)
	learn(book.SoldOut, own.SoldOut...)
	return words
}

var (
	schemaOrg = regexp.MustCompile(`^https?://schema\.org/`)
	atLeast   = regexp.MustCompile(`^(?:>=? ?[1-9]\d*|[1-9]\d*\+)$`)
)

// foldWord makes "In stock", "IN_STOCK" and "https://schema.org/InStock" one word.
func foldWord(word string) string {
	word = strings.ToLower(schemaOrg.ReplaceAllString(oneLine(word), ""))
	if !strings.ContainsFunc(word, unicode.IsLetter) {
		return word // -1 is not 1
	}
	return strings.NewReplacer(" ", "", "_", "", "-", "").Replace(word)
}

// read understands a count, a boolean or a word. Words go first, since some suppliers' words are numeric codes.
func (w stockWords) read(value gjson.Result) (book.Availability, int, error) {
	if value.Type == gjson.JSON {
		return book.Unknown, 0, errors.New("it is not a count, true, false or a word")
	}
	if meaning, ok := w[foldWord(value.String())]; ok {
		return meaning, 0, nil
	}
	if atLeast.MatchString(scalar(value)) {
		return book.InStock, 0, nil
	}
	count, ok := countIn(value)
	switch {
	case !ok:
		return book.Unknown, 0, errors.New("it is not a count or a known word; add it to json.stock_words")
	case count <= 0:
		return book.SoldOut, 0, nil
	}
	return book.InStock, believable(count), nil
}

// countIn reads a whole number, which is negative when a shop has oversold.
func countIn(value gjson.Result) (int, bool) {
	number, err := strconv.ParseFloat(scalar(value), 64)
	if err != nil || number != math.Trunc(number) || math.IsInf(number, 0) {
		return 0, false
	}
	return int(max(-1, min(number, maxCount+1))), true
}

func believable(count int) int {
	if count > maxCount {
		return 0
	}
	return count
}
