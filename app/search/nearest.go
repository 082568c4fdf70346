package search

import (
	"context"
	"slices"
)

const (
	// maxSuspects is how many words of a query are left out, one at a time, and maxOthers how many of the rest are then looked up.
	maxSuspects = 4
	maxOthers   = 3
	// maxGuesses bounds the whole titles that one attempt looks up.
	maxGuesses = 24
)

// guessedTitles takes the titles that are the query but for a plural, or a word such as "paperback". They are shown beside any
// exact matches: "emma book" means Emma, even if the shop has The Book of Emma.
var guessedTitles = attempt{fit: variant, limit: window / 4, accepts: func(_ judge, c *candidate) bool { return c.distance < slipCost }}

// partly takes up to limit books that lack a word of the query.
func partly(limit int) attempt { return attempt{fit: partial, limit: limit, accepts: judge.isRelated} }

// findNearest gathers the matches of the words that essential keeps: as they were typed, and then with typing mistakes mended.
func (f *finder) findNearest(ctx context.Context, essential func([]string) []string) {
	if typed := essential(f.terms.typed); len(typed) < len(f.terms.typed) {
		f.findWords(ctx, attempt{fit: shortened}, typed)
	}
	if f.isSettled() {
		return
	}
	some := essential(f.terms.words)
	f.speller = newSpeller(f.knownWords(ctx), f.terms, some)
	mending := attempt{fit: mended, accepts: judge.isNoAccident}
	if len(f.speller.unknown) > 0 {
		f.try(ctx, mending, f.speller.unknownMended())
	}
	if !f.isSettled() {
		f.try(ctx, mending, f.speller.allMended())
	}
}

// isSettled reports whether a title accounts for every word of the query, so that looser attempts would add only noise.
func (f *finder) isSettled() bool { return f.hasTitle(strayCost) }

// findShorterTitles gathers the titles that are the query less one word, or less a "by" and a name that the till spells otherwise.
func (f *finder) findShorterTitles(ctx context.Context) {
	f.findTitles(ctx, partly(window/4), f.terms.shorterTitles())
	if by := slices.Index(f.terms.typed, "by"); by > 0 {
		f.try(ctx, partly(window/4), wholeWords(mustMatch(f.terms.typed[:by])))
	}
}

// findPartly gathers the books that have all the words but one. It follows findNearest.
func (f *finder) findPartly(ctx context.Context) {
	all, unknown := f.terms.words, f.speller.unknown
	if len(all) < 2 || len(unknown) > 2 {
		return
	}
	suspects := firstOf(all, maxSuspects)
	if len(unknown) > 0 {
		suspects = unknown
	}
	for _, suspect := range suspects {
		var parts []string
		for _, word := range firstOf(without(all, suspect), maxOthers) {
			if slices.Contains(unknown, word) && len(all) > 2 {
				parts = append(parts, f.speller.either[word])
			} else {
				parts = append(parts, anyOf(quotedAll(equivalents(word))))
			}
		}
		f.try(ctx, partly(3*window/2/len(suspects)), match{expression: inTitleOrNames(allOf(parts))})
	}
}

// inflected matches the books that have the query's key words, in the singular or the plural.
func (t terms) inflected() match {
	var parts []string
	for _, word := range firstOf(keyWords(t.words), maxOthers) {
		parts = append(parts, anyOf(quotedAll(append(equivalents(word), inflections(word)...))))
	}
	return match{expression: inTitleOrNames(allOf(parts))}
}

// likelyTitles returns the query without its copyWords, and with each word in turn in the singular or the plural.
func (t terms) likelyTitles() [][]string {
	titles := [][]string{without(t.typed, copyWords...)}
	for i, word := range t.typed {
		for _, form := range inflections(word) {
			titles = append(titles, slices.Concat(t.typed[:i], []string{form}, t.typed[i+1:]))
		}
	}
	return firstOf(titles, maxGuesses)
}

// shorterTitles returns the query without each word in turn.
func (t terms) shorterTitles() (titles [][]string) {
	for i := range t.typed {
		titles = append(titles, slices.Concat(t.typed[:i], t.typed[i+1:]))
	}
	return firstOf(titles, maxGuesses)
}
