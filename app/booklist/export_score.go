package booklist

import (
	"regexp"
	"slices"
	"strings"

	"shelftalker/internal/tabular"
)

// Another program's export may have private notes, but a file does not say what made it, and no list of programs could be
// complete. So each column's name gets a score for how strongly it suggests an export. If the scores add up to more than a
// limit, the notes are not used. The names that a bookseller would type, such as Title or Price, score 0.
const (
	descriptiveScore = 1
	stockScore       = 2
	unknownScore     = 3

	noteLimit       = 2 // for "Note" or "Comments", which most programs keep private
	publicNoteLimit = 8 // for names such as "Recommendation"
)

// wordScores has the score of each word that a bookseller might use in a column's name, in English, French, German, Spanish,
// Italian, Dutch and Portuguese. Any other word scores unknownScore.
var wordScores = scoreWords(map[int]string{
	0: `isbn isbn10 isbn13 ean ean13 10 13 code s e i b n optional number no nr name nom nombre nome naam
		the of by de du des l d del della di da do van von par por door in en
		title titre titel titulo titolo tytuł buchtitel boektitel название 書名 书名 book livre buch libro boek livro print printed
		author authors writer auteur auteurs autrice autor autoren autores autore autori verfasser schrijver автор 著者 作者
		price retail selling rrp prix vente ttc preis ladenpreis precio pvp prezzo prijs preco eur euro euros gbp usd chf
		rank position staff member bookseller pick picked chosen recommended who libraire choisi conseille buchhandler empfohlen librero libraio boekverkoper livreiro`,
	descriptiveScore: `barcode barres barras strichcode publisher editeur verlag editorial editore uitgever uitgeverij editora
		year annee jahr ano anno jaar format formato paperback hardback hardcover pages seiten paginas pagine
		genre genero genere category categorie kategorie categoria section shelf rayon theme thema tema age
		collection series reihe month mois monat mes mese maand season saison
		illustrator illustrateur translator traducteur ubersetzer subtitle untertitel ebook link url`,
	stockScore: `stock`,
})

func scoreWords(lists map[int]string) map[string]int {
	scores := map[string]int{}
	for score, list := range lists {
		for word := range strings.FieldsSeq(list) {
			scores[word] = score
		}
	}
	return scores
}

// exportEvidence returns "" if the table's total score is within the limit for a notes column of the given role. Otherwise
// it returns the name of the column with the highest score.
func (h header) exportEvidence(notes role) string {
	limit := noteLimit
	switch notes {
	case shelfTalkerColumn:
		return ""
	case publicNoteColumn:
		limit = publicNoteLimit
	}
	total, highest, evidence := 0, 0, ""
	counted := map[string]bool{} // lists side by side repeat their names
	for column := range h.names {
		name := h.name(column)
		if counted[name] {
			continue
		}
		counted[name] = true
		score := columnScore(name)
		total += score
		if score > highest {
			highest, evidence = score, name
		}
	}
	if total <= limit {
		return ""
	}
	return evidence
}

var privateWord = regexp.MustCompile(`\b(?:priv|intern)`)

func columnScore(name string) (score int) {
	parts := words(name)
	switch r := roleOf(name); {
	case r == nameColumn: // what tills call a title
		return stockScore
	case r == otherNoteColumn && len(parts) > 1 && !privateWord.MatchString(fold(name)):
		return unknownScore
	case r.holdsNotes():
		return 0
	}
	for _, word := range parts {
		known, ok := wordScores[word]
		if !ok && (len(word) > 1 || !tabular.IsDigits(word)) {
			return unknownScore
		}
		score = max(score, known)
	}
	return score
}

// isOwnExport recognises a file from Write, by its header and by the single hyphen in each ISBN.
func isOwnExport(g grid, h header) bool {
	if h.separator != ',' || !slices.Equal(h.names, exportHeader) {
		return false
	}
	for _, cells := range g.below(h) {
		if prefix, rest, _ := strings.Cut(cells[0], "-"); len(prefix) != 3 || len(rest) != 10 {
			return false
		}
	}
	return true
}
