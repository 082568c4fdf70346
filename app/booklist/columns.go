package booklist

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// role is what a column's name says that it holds.
type role int

// The identifier columns come first, in order of trust.
const (
	isbn13Column role = iota + 1
	isbnColumn
	barcodeColumn
	editionsColumn // several identifiers of one book: LibraryThing's ISBNs, Calibre's identifiers
	skuColumn
	titleColumn
	nameColumn // a title, unless there is a better one
	noteColumn
	commentColumn // a note, unless there is a better one
	handleColumn  // Shopify's: it repeats on the rows of a product's further images
	libraryColumn // only the export of someone's own library has it
)

func (r role) identifies() bool { return r >= isbn13Column && r <= skuColumn }

// Notes are published, so their column must be named exactly: "Private Notes"
// and WooCommerce's "Purchase note" are not among these.
var columnNames = map[role][]string{
	editionsColumn: {"identifiers"},
	skuColumn:      {"code", "product code", "item code", "stock code"},
	titleColumn:    {"title", "book title", "product title", "titre", "titel", "titulo", "titolo", "название", "書名", "书名"},
	nameColumn:     {"name", "book", "product", "product name", "item", "item name"},
	noteColumn: {
		"note", "notes", "staff note", "staff notes", "our note", "our notes", "public note", "bookseller note",
		"bookseller s note", "shelf talker", "shelftalker", "recommendation", "staff review", "why we love it",
		"notiz", "empfehlung", "nota", "notas", "coup de cœur", "coup de coeur",
	},
	commentColumn: {"comment", "comments", "blurb", "commentaire", "kommentar", "comentario", "commento"},
	handleColumn:  {"handle", "url handle"},
	libraryColumn: {
		"exclusive shelf", "bookshelves", "my rating", "read status", "primary author", "work id",
		"author sort", "title sort", "library name", "uuid",
	},
}

// anotherBook are the words that make a column's ISBN that of some other book than the row's.
var anotherBook = []string{"related", "similar", "sequel", "next", "previous", "replaces", "replacement", "series"}

var (
	identifierWord = regexp.MustCompile(`^(?:(isbn)|ean|gtin|upc|barcode|barres|barras|strichcode|(sku))(?:s|10|13)?$`)
	aside          = regexp.MustCompile(`\(.*\)`)
	camelCase      = regexp.MustCompile(`(\p{Ll}{2})(\p{Lu})`)
)

func roleOf(name string) role {
	if name == "" || len(name) > 100 {
		return 0
	}
	whole := strings.Join(words(name), " ")
	for r, names := range columnNames {
		if slices.Contains(names, strings.TrimSuffix(whole, " optional")) {
			return r
		}
	}
	return cmp.Or(identifierRole(whole), identifierRole(strings.Join(words(aside.ReplaceAllString(name, "")), " ")))
}

// identifierRole allows a few words beside the telling one ("Variant Barcode"),
// but not so many that a sentence about ISBNs passes for a header.
func identifierRole(name string) role {
	var best role
	others := 0
	for word := range strings.FieldsSeq(strings.NewReplacer("bar code", "barcode", "i s b n", "isbn").Replace(name)) {
		switch match := identifierWord.FindStringSubmatch(word); {
		case match == nil && len(word) > 2 && unicode.IsDigit(rune(word[0])):
			return 0 // a value, as in "ISBN 0141439513"
		case slices.Contains(anotherBook, word):
			return 0
		case match == nil:
			others++
		case word == "isbns":
			best = editionsColumn
		case match[1] != "" && strings.Contains(name, "13"):
			best = isbn13Column
		case match[1] != "":
			best = isbnColumn
		case best == 0 && match[2] != "":
			best = skuColumn
		case best == 0:
			best = barcodeColumn
		}
	}
	if others > 2 {
		return 0
	}
	return best
}

// words are a name's words in lower case, without accents or punctuation.
func words(name string) []string {
	name = strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Mn, unicode.Cf) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(camelCase.ReplaceAllString(name, "$1 $2")))
	return strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}
