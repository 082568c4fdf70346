package search

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// maxAlternatives bounds the other words that one attempt looks up. The longest words have theirs first, since short ones have many.
const maxAlternatives = 120

// speller writes the expressions that allow for typing mistakes in a query.
type speller struct {
	wordLists
	terms   terms
	words   []string          // those of the query that must match
	unknown []string          // those of them that no title or name has
	either  map[string]string // for each word, an expression for it or for what it may have been meant as
}

func newSpeller(known wordLists, t terms, essential []string) speller {
	s := speller{wordLists: known, terms: t, words: withoutInitials(essential), either: map[string]string{}}
	room := maxAlternatives
	for _, word := range s.words {
		isKnown := slices.ContainsFunc(equivalents(word), known.has)
		if !isKnown {
			s.unknown = append(s.unknown, word)
		}
		alternatives := firstOf(s.alternatives(word, isKnown), room)
		room -= len(alternatives)
		s.either[word] = anyOf(append(alternatives, s.asTyped(word)))
	}
	return s
}

// asTyped is an expression for word and its equivalent. Prefixes are slow, so it is one only if it may be unfinished.
func (s speller) asTyped(word string) string {
	forms := quotedAll(equivalents(word))
	isLast := word == s.terms.typed[len(s.terms.typed)-1]
	if !isInitial(word) && (isLast || slices.Contains(s.unknown, word)) {
		forms[0] += "*"
	}
	return anyOf(forms)
}

// unknownMended matches the words, with a slip in those that the shop does not have.
func (s speller) unknownMended() match {
	var parts []string
	for _, word := range s.words {
		if slices.Contains(s.unknown, word) {
			parts = append(parts, s.either[word])
		} else {
			parts = append(parts, s.asTyped(word))
		}
	}
	return match{expression: allOf(parts)}
}

// allMended also allows for a slip that made another real word, or that misplaced a space.
func (s speller) allMended() match {
	var parts []string
	for _, word := range s.words {
		parts = append(parts, s.either[word])
	}
	return match{expression: anyOf(append(s.respacings(), allOf(parts)))}
}

// withoutInitials leaves out lone letters, which are too likely to be the slip, or what it left of a word. all must be longest first.
func withoutInitials(all []string) []string {
	if isInitial(all[0]) {
		return all
	}
	return slices.DeleteFunc(slices.Clone(all), isInitial)
}

// alternatives returns what word may have been meant as, in FTS5's syntax, the likeliest first. A very short word is near too many
// others, unless more words narrow the search. Two slips hardly ever make a word that is known.
func (s speller) alternatives(word string, isKnown bool) []string {
	if letters(word) < 2 || letters(word) < 3 && len(s.terms.words) == 1 {
		return nil
	}
	others := slices.Concat(s.near(word, 1), s.only(inflections(word)), s.only(remoteInflections(word)))
	if !isKnown {
		tooShort := func(other string) bool { return !bearsTwoSlips(other, word) }
		others = append(others, slices.DeleteFunc(s.near(word, 2), tooShort)...)
	}
	return append(quotedAll(others), s.splits(word)...)
}

// splits returns expressions for the pairs of words that give word if their space is left out or mistyped.
func (w wordLists) splits(word string) (all []string) {
	for at, letter := range word {
		if at == 0 || !w.has(word[:at]) {
			continue
		}
		for _, second := range w.only([]string{word[at:], word[at+utf8.RuneLen(letter):]}) {
			all = append(all, allOf(quotedAll([]string{word[:at], second})))
		}
	}
	return all
}

// respacings returns FTS5 expressions for the query with one space removed or moved by a letter, where that gives words which the
// shop has: "harr ypotter" becomes "harry potter". Each expression has at most three of the query's other words.
func (s speller) respacings() (all []string) {
	typed := firstOf(s.terms.typed, 3*maxWords)
	for i := 1; i < len(typed) && len(all) < maxWords; i++ {
		joined := []rune(typed[i-1] + typed[i])
		space := letters(typed[i-1])
		for _, at := range []int{0, space - 1, space + 1} {
			mended := strings.Fields(string(joined[:at]) + " " + string(joined[at:]))
			if !slices.ContainsFunc(mended, func(word string) bool { return !s.has(word) }) {
				others := slices.DeleteFunc(slices.Clone(s.terms.words), func(word string) bool { return word == typed[i-1] || word == typed[i] })
				all = append(all, "("+wholeWords(append(mended, firstOf(others, 3)...)).expression+")")
			}
		}
	}
	return slices.Compact(all)
}
