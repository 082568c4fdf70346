package booklist

import (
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
	foundColumn // its name says nothing, but it holds ISBNs

	bookTitleColumn
	titleColumn
	productColumn // a title, unless there is a better one
	nameColumn    // a product's name or a person's
	authorColumn
	contributorColumn // the authors, unless there is a better one

	// The columns of notes come in order of preference.
	shelfTalkerColumn // named for text that customers read
	publicNoteColumn
	noteColumn
	commentColumn
	otherNoteColumn // never published

	handleColumn // Shopify's: it repeats on the rows of a product's further images
)

func (r role) identifies() bool { return r >= isbn13Column && r <= foundColumn }

func (r role) holdsNotes() bool { return r >= shelfTalkerColumn && r <= otherNoteColumn }

// Notes, titles and authors are published, so their column must be named exactly:
// "Private Notes", "Purchase note" and "Series title" are not among these.
var columnNames = map[role][]string{
	editionsColumn: {"identifiers"},
	skuColumn:      {"code", "product code", "item code", "stock code"},
	bookTitleColumn: {
		"book title", "titre du livre", "buchtitel", "titulo del libro", "titolo del libro", "boektitel", "titulo do livro",
	},
	titleColumn: {"title", "product title", "titre", "titel", "titulo", "titolo", "tytuł", "название", "書名", "书名"},
	productColumn: {
		"book", "book name", "product", "product name", "item", "item name", "livre", "buch", "libro", "boek", "livro",
		"designation", "libelle", "nom du produit", "nom de l article", "bezeichnung", "artikelname", "artikelbezeichnung",
		"produktname", "nombre del producto", "nome prodotto", "nome del prodotto", "productnaam", "nome do produto",
	},
	nameColumn: {"name", "nom", "nombre", "nome", "naam"},
	authorColumn: {
		"author", "authors", "author s", "author name", "primary author", "writer", "auteur", "auteurs", "auteur s", "autrice",
		"autor", "autoren", "autor in", "autor en", "verfasser", "autores", "autor es", "autor a", "autore", "autori", "schrijver",
		"автор", "著者", "作者",
	},
	contributorColumn: {"contributor", "contributors", "contributor s", "creators", "author sort"},
	shelfTalkerColumn: {
		"shelf talker", "shelftalker", "staff review", "why we love it", "coup de cœur", "coup de coeur", "buchtipp", "unser buchtipp",
	},
	publicNoteColumn: {"public note", "recommendation", "empfehlung", "our note", "our notes"},
	noteColumn: {
		"note", "notes", "staff note", "staff notes", "bookseller note", "bookseller s note", "notiz", "nota", "notas",
	},
	commentColumn: {"comment", "comments", "blurb", "commentaire", "kommentar", "comentario", "commento"},
	handleColumn:  {"handle", "url handle"},
}

// anotherBook are the words that make a column's ISBN that of some other book than the row's.
var anotherBook = []string{"related", "similar", "sequel", "next", "previous", "replaces", "replacement", "series"}

var (
	identifierWord = regexp.MustCompile(`^(?:e?(isbn)|ean|gtin|upc|barcode|barres|barras|strichcode|(sku|ugs))(?:s|10|13)?$`)
	noteWord       = regexp.MustCompile(`^(?:not[ae]s?|notiz(?:en)?|notities?|[ck]omm?ent(?:s|a[ir]\w*|[oi])?|remarks?|remarques?|` +
		`reviews?|memo|avis|critiques?|(?:be|an|op)merk[ui]ng(?:en)?|o[bs]serva[tcz]\w+|resenh?as?|recensi\w+|rezension(?:en)?)$`)
	// digital matches the words, in a column's name or beside an ISBN, for an edition that is not printed.
	digital = regexp.MustCompile(`\b(?:e ?(?:book|boek|isbn|pub|livro)\w*|pdf|kindle|online|digita\w+|numerique|` +
		`ele(?:[ckt]?t)ron\w+|audio\w*|horbuch|luisterboek)\b`)
	spacedWords = strings.NewReplacer("bar code", "barcode", "i s b n", "isbn")
	aside       = regexp.MustCompile(`\(.*\)`)
	camelCase   = regexp.MustCompile(`(\p{Ll}{2})(\p{Lu})`)
	ordinal     = regexp.MustCompile(` \d$`) // of "Title 2"
)

// maxName is the length in bytes past which a cell is not a column's name.
const maxName = 100

func roleOf(name string) role {
	if name == "" || len(name) > maxName {
		return 0
	}
	whole := fold(name)
	plain := strings.TrimSuffix(whole, " optional")
	for r, names := range columnNames {
		if slices.Contains(names, plain) || r == titleColumn && slices.Contains(names, ordinal.ReplaceAllString(plain, "")) {
			return r
		}
	}
	r := identifierRole(whole)
	if r == 0 && strings.Contains(name, "(") {
		r = identifierRole(fold(aside.ReplaceAllString(name, "")))
	}
	if r == 0 && slices.ContainsFunc(strings.Fields(whole), noteWord.MatchString) {
		return otherNoteColumn
	}
	return r
}

// identifierRole allows a few words beside the telling one ("Variant Barcode"),
// but not so many that a sentence about ISBNs passes for a header.
func identifierRole(name string) role {
	var best role
	others := 0
	for word := range strings.FieldsSeq(spacedWords.Replace(name)) {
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

// fold is a name's words, with a space between them.
func fold(name string) string { return strings.Join(words(name), " ") }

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
