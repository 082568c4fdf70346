package search

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"shelftalker/app/book"
	"shelftalker/app/words"
)

const (
	// maxWords is how many of a query's words must match. The longest are chosen, and the others affect only the ranking.
	maxWords = 6
	// maxShortWords is how many of those may have under four letters. Each such word is the start of a large part of the index.
	maxShortWords = 4
	// maxChecked is how many rows are checked for what the index cannot look up, such as initials.
	maxChecked = 3000
)

// stopWords are those that people add to a title, or spell out for "&", without changing which book they mean.
var stopWords = strings.Fields("the a an of and by le la les l un une de du des d et par der die das ein eine und von")

// terms is a parsed query.
type terms struct {
	phrase string   // all the words, folded, as they were typed
	words  []string // each once, longest first
	// An ISBN, or the start of one, limits the search to the books from first to last.
	byISBN      bool
	first, last bookID
}

var isbnStart = regexp.MustCompile(`^97[89]\d{3,9}$`)

func parseTerms(text string) terms {
	var t terms
	if t.readISBN(text) {
		return t
	}
	var rest []string
	for field := range strings.FieldsSeq(text) {
		if t.byISBN || !t.readISBN(field) {
			rest = append(rest, field)
		}
	}
	t.phrase = words.Fold(strings.Join(rest, " "))
	t.words = distinct(strings.Fields(t.phrase))
	if t.byISBN {
		t.words = slices.DeleteFunc(t.words, func(word string) bool { return word == "isbn" })
	}
	slices.SortStableFunc(t.words, func(a, b string) int { return utf8.RuneCountInString(b) - utf8.RuneCountInString(a) })
	t.words = t.words[:min(len(t.words), maxWords)]
	if short := slices.IndexFunc(t.words, isShort); short >= 0 {
		t.words = t.words[:min(len(t.words), short+maxShortWords)]
	}
	return t
}

// readISBN limits the search to an ISBN, or to those that start with six or more digits, if that is what text is.
func (t *terms) readISBN(text string) bool {
	digits := strings.NewReplacer("-", "", " ", "").Replace(text)
	if isbn, err := book.ParseISBN(text); err == nil {
		t.byISBN = true
		t.first = idOf(isbn)
		t.last = idOf(isbn)
	} else if isbnStart.MatchString(digits) {
		padded := func(digit string) bookID { return idOf(book.ISBN(digits + strings.Repeat(digit, 13-len(digits)))) }
		t.byISBN = true
		t.first = padded("0")
		t.last = padded("9")
	}
	return t.byISBN
}

// match is one attempt at finding a query's words.
type match struct {
	expression string // for FTS5
	// initials are the query's single letters, such as the J of "J Austen". Each must start a word of the title or the names. They
	// are checked outside FTS5, which would read about a twentieth of its index for a one-letter prefix.
	initials []string
}

// quoted is a word in FTS5's syntax. A folded word has no quotes of its own.
func quoted(word string) string { return `"` + word + `"` }

// isInitial is false for a Chinese or Japanese character, which is a word.
func isInitial(word string) bool { return len(word) <= 2 && utf8.RuneCountInString(word) == 1 }

// isWideLetter is true of such a character.
func isWideLetter(word string) bool { return utf8.RuneCountInString(word) == 1 && !isInitial(word) }

// wholeWords matches the books that have all the words in their title and names.
func wholeWords(all []string) match {
	parts := make([]string, len(all))
	for i, word := range all {
		parts[i] = quoted(word)
	}
	return match{expression: "{title people}: (" + strings.Join(parts, " AND ") + ")"}
}

// prefixes matches the books that have, for each word, one that starts with it. all must be longest first.
func prefixes(all []string) (m match) {
	var parts []string
	for _, word := range all {
		switch {
		case !isInitial(word), len(all) == 1:
			parts = append(parts, quoted(word)+"*")
		case len(parts) == 0:
			parts = append(parts, quoted(word))
		default:
			m.initials = append(m.initials, word)
		}
	}
	m.expression = strings.Join(parts, " AND ")
	return m
}

// withoutStopWords returns the other words or, if there are none, all.
func withoutStopWords(all []string) []string {
	rest := slices.DeleteFunc(slices.Clone(all), func(word string) bool { return slices.Contains(stopWords, word) })
	if len(rest) == 0 {
		return all
	}
	return rest
}

// sql returns two parts of a query on an FTS5 table: rows for its FROM clause, under the alias m, and condition for its WHERE. The
// caller must join m to a table t that has the columns title and people. With initials, only the first maxChecked matches are
// considered, and order is the direction in which their rowids are sorted.
func (m match) sql(table, order string) (rows, condition string, args []any) {
	rows, condition = table+" m", "m."+table+" MATCH ?"
	if len(m.initials) > 0 {
		rows = fmt.Sprintf("(SELECT rowid FROM %s WHERE %[1]s MATCH ? ORDER BY rowid %s LIMIT %d) m", table, order, maxChecked)
		condition = "TRUE"
	}
	starts, startArgs := wordsStartWith(m.initials)
	return rows, condition + starts, append([]any{m.expression}, startArgs...)
}

// wordsStartWith adds to a condition that each text starts a word of t's title or people.
func wordsStartWith(starts []string) (condition string, args []any) {
	for _, start := range starts {
		condition += " AND instr(' ' || t.title || ' ' || t.people, ?)"
		args = append(args, " "+start)
	}
	return condition, args
}

// isShort is true of a word of under four letters, unless it is one character that is a word in itself, as in Chinese.
func isShort(word string) bool { return utf8.RuneCountInString(word) < 4 && !isWideLetter(word) }
