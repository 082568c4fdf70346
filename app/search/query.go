package search

import (
	"regexp"
	"slices"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/words"
)

const (
	// maxWords is how many of a query's words must match. The longest are chosen, and the others affect only the ranking.
	maxWords = 6
	// maxShortWords is how many of those may have under four letters. Each such word is the start of a large part of the index.
	maxShortWords = 4
	// maxTyped is how many of a query's words are compared with a title, one by one.
	maxTyped = 32
)

// stopWords are those that people add to a title, or spell out for "&", without changing which book they mean.
var stopWords = strings.Fields("the a an of and by le la les l un une de du des d et par der die das ein eine und von")

// copyWords say what kind of copy is wanted, and not of which book.
var copyWords = strings.Fields(`paperback hardback hardcover softcover book books novel edition copy signed used secondhand
	livre roman poche broche relie occasion dedicace buch taschenbuch gebunden ausgabe gebraucht signiert`)

// terms is a parsed query.
type terms struct {
	phrase   string   // all the words, folded, as they were typed
	typed    []string // the first maxTyped of those
	standard []string // typed, in its standard form
	words    []string // those that must match: each once, longest first
	// An ISBN, or the start of one, limits the search to the books from first to last.
	byISBN      bool
	first, last bookID
	// restored is the ISBN that a number would be with zeros before it, which a spreadsheet drops. It may be just a number.
	restored book.ISBN
}

var (
	isbnStart      = regexp.MustCompile(`^97[89]\d{3,9}$`)
	shortISBN      = regexp.MustCompile(`^\d{6,8}[\dxX]$`)
	isbnSeparators = strings.NewReplacer("-", "", " ", "")
)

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
	all := strings.Fields(t.phrase)
	if t.byISBN {
		all = slices.DeleteFunc(all, func(word string) bool { return word == "isbn" })
	}
	t.typed = firstOf(all, maxTyped)
	t.standard = standardise(t.typed)
	t.words = mustMatch(t.typed)
	return t
}

// readISBN limits the search to an ISBN, or to those that start with six or more digits, if that is what text is.
func (t *terms) readISBN(text string) bool {
	digits := isbnSeparators.Replace(text)
	if t.restored == "" && shortISBN.MatchString(digits) {
		t.restored, _ = book.ParseISBN(strings.Repeat("0", 10-len(digits)) + digits) // none, if the check digit is wrong
	}
	isbn, err := book.ParseISBN(text)
	if err == nil {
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

// mustMatch chooses the words that are looked up.
func mustMatch(all []string) []string {
	chosen := distinct(slices.Clone(all))
	slices.SortStableFunc(chosen, func(a, b string) int { return letters(b) - letters(a) })
	chosen = firstOf(chosen, maxWords)
	if short := slices.IndexFunc(chosen, isShort); short >= 0 {
		return firstOf(chosen, short+maxShortWords)
	}
	return chosen
}

// spellings returns the words that must match as they were typed and then, where they differ, in their standard form and with
// initials joined.
func spellings(typed []string) [][]string {
	all := [][]string{mustMatch(typed)}
	for _, spelling := range [][]string{standardise(typed), standardise(joinInitials(typed))} {
		chosen := mustMatch(spelling)
		if !slices.ContainsFunc(all, func(other []string) bool { return slices.Equal(other, chosen) }) {
			all = append(all, chosen)
		}
	}
	return all
}

// keyWords returns the words that say which book is meant.
func keyWords(all []string) []string { return without(without(all, stopWords...), copyWords...) }

// without returns the words that are not unwanted or, if there are none, all.
func without(all []string, unwanted ...string) []string {
	rest := slices.DeleteFunc(slices.Clone(all), func(word string) bool { return slices.Contains(unwanted, word) })
	if len(rest) == 0 {
		return all
	}
	return rest
}

func firstOf[T any](all []T, limit int) []T { return slices.Clip(all[:min(len(all), limit)]) }

// isInitial is false for a Chinese or Japanese character, which is a word.
func isInitial(word string) bool { return len(word) <= 2 && letters(word) == 1 }

// isWideLetter is true of such a character.
func isWideLetter(word string) bool { return letters(word) == 1 && !isInitial(word) }

// isShort is true of a word of under four letters, unless it is one character that is a word in itself, as in Chinese.
func isShort(word string) bool { return letters(word) < 4 && !isWideLetter(word) }
