package booklist

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// role is what a column holds, judging by its name. Zero means that the name is not recognised.
type role int

// The identifier roles come first, from most to least trusted. Code compares roles, so the order matters.
const (
	isbn13Column role = iota + 1
	isbnColumn
	barcodeColumn
	editionsColumn // several identifiers of one book: LibraryThing's ISBNs, Calibre's identifiers
	skuColumn
	detectedColumn // not named as an identifier, but found to hold ISBNs

	bookTitleColumn
	titleColumn
	productColumn // used for the title if there is no title column
	nameColumn    // a product's name or a person's
	authorColumn
	contributorColumn // used for the authors if there is no author column

	// The columns of notes come in order of preference.
	shelfTalkerColumn // the name clearly means text for customers
	publicNoteColumn
	noteColumn
	commentColumn
	otherNoteColumn // never published

	handleColumn // Shopify's product key; its export has an extra row, with no title, for each further image
)

func (r role) identifies() bool { return r >= isbn13Column && r <= detectedColumn }

func (r role) holdsNotes() bool { return r >= shelfTalkerColumn && r <= otherNoteColumn }

// columnNames lists each role's names, as fold writes them. Notes, titles and authors are published, so their names must
// match exactly: "Private Notes", "Purchase note" and "Series title" do not.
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

// otherBookWords mark a column, such as "Related ISBN", whose ISBN is not that of the row's own book.
var otherBookWords = []string{"related", "similar", "sequel", "next", "previous", "replaces", "replacement", "series"}

var (
	identifierWord = regexp.MustCompile(`^(?:e?(isbn)|ean|gtin|upc|barcode|barres|barras|strichcode|(sku|ugs))(?:s|10|13)?$`)
	noteWord       = regexp.MustCompile(`^(?:not[ae]s?|notiz(?:en)?|notities?|[ck]omm?ent(?:s|a[ir]\w*|[oi])?|remarks?|remarques?|` +
		`reviews?|memo|avis|critiques?|(?:be|an|op)merk[ui]ng(?:en)?|o[bs]serva[tcz]\w+|resenh?as?|recensi\w+|rezension(?:en)?)$`)
	// digital matches the words, in a column's name or beside an ISBN, for an edition that is not printed.
	digital = regexp.MustCompile(`\b(?:e ?(?:book|boek|isbn|pub|livro)\w*|pdf|kindle|online|digita\w+|numerique|` +
		`ele(?:[ckt]?t)ron\w+|audio\w*|horbuch|luisterboek)\b`)
	spacedWords   = strings.NewReplacer("bar code", "barcode", "i s b n", "isbn")
	parenthesised = regexp.MustCompile(`\(.*\)`)
	camelCase     = regexp.MustCompile(`(\p{Ll}{2})(\p{Lu})`)
	ordinal       = regexp.MustCompile(` \d$`) // the number in "Title 2"
)

// maxColumnName is the length in bytes past which a cell is not a column's name.
const maxColumnName = 100

func roleOf(name string) role {
	if name == "" || len(name) > maxColumnName {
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
		r = identifierRole(fold(parenthesised.ReplaceAllString(name, "")))
	}
	if r == 0 && slices.ContainsFunc(strings.Fields(whole), noteWord.MatchString) {
		return otherNoteColumn
	}
	return r
}

// identifierRole returns the role of a folded name that has a word such as "isbn" or "barcode", or 0. It allows two other
// words ("Variant Barcode") but no more, so that a sentence about ISBNs is not mistaken for a header.
func identifierRole(name string) role {
	var best role
	others := 0
	for word := range strings.FieldsSeq(spacedWords.Replace(name)) {
		switch match := identifierWord.FindStringSubmatch(word); {
		case match == nil && len(word) > 2 && unicode.IsDigit(rune(word[0])):
			return 0 // a value, as in "ISBN 0141439513"
		case slices.Contains(otherBookWords, word):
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

// fold normalises a name for matching: "Auteur(s)" becomes "auteur s".
func fold(name string) string { return strings.Join(words(name), " ") }

// words splits a name into lower-case words, without accents or punctuation.
func words(name string) []string {
	name = strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Mn, unicode.Cf) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(camelCase.ReplaceAllString(name, "$1 $2")))
	return strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}
