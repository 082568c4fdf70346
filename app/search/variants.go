package search

import (
	"slices"
	"strings"
)

const (
	// A compound such as "Kochbuch" has a head and an ending of at least so many letters. "Austen" does not end in "sten".
	shortestHead   = 3
	shortestEnding = 4
	longestHead    = 24
	// maxCompounds bounds the compounds that one search looks up. The longest words have theirs first.
	maxCompounds = 120
)

// suffixes end a great many words that are no compounds: "cooking" has nothing to do with a king.
var suffixes = strings.Fields("ing ings tion tions ness less able ment")

// compounds returns up to limit of the words that end in word, the shortest first.
func (w wordLists) compounds(word string, limit int) (found []string) {
	isSuffix := func(suffix string) bool { return strings.HasSuffix(word, suffix) && len(word) <= len(suffix)+1 }
	if letters(word) < shortestEnding || isNumeral(word) || slices.ContainsFunc(suffixes, isSuffix) {
		return nil
	}
	for other := range w.like(word, len(word)+shortestHead, len(word)+longestHead, 0, longestHead) {
		if len(found) < limit && strings.HasSuffix(other, word) {
			found = append(found, other)
		}
	}
	return found
}

// variants matches the books that have each word in their title or names as it is, as its plural or singular, or as the end of
// a compound in the title. It returns false if the shop has no such other words.
func (w wordLists) variants(all []string) (m match, ok bool) {
	var parts []string
	room := maxCompounds
	for _, word := range all {
		inflected := w.only(inflections(word))
		compounds := w.compounds(word, room)
		room -= len(compounds)
		ok = ok || len(inflected)+len(compounds) > 0

		forms := quotedAll(append(equivalents(word), inflected...))
		if len(compounds) > 0 {
			forms = append(forms, "title: "+anyOf(quotedAll(compounds)))
		}
		parts = append(parts, anyOf(forms))
	}
	return match{expression: inTitleOrNames(allOf(parts))}, ok
}

// only returns those of some words that the shop has.
func (w wordLists) only(some []string) []string {
	return slices.DeleteFunc(some, func(word string) bool { return !w.has(word) })
}

// equivalents returns word and, if that differs, its standard form.
func equivalents(word string) []string { return slices.Compact([]string{word, standardWord(word)}) }
