package search

import (
	"slices"
	"strings"
)

// The distance of a title from a query is the sum of these, for the cheapest way to turn the one into the other. From "the hobit
// tolkien" to Hobbit, it is minorCost + slipCost + minorCost.
const (
	subtitleCost   = 1 // the subtitle or the series is left out
	minorCost      = 2 // an article more or less, a word such as "paperback", or a word of the author's name
	equivalentCost = 4 // numbers or abbreviations are written otherwise
	unknownByCost  = 8 // a word after "by" that is not in the author's name
	inflectionCost = 12
	slipCost       = 20
	twoSlipsCost   = 30
	strayCost      = 40 // a word too many
	replacedCost   = 50 // one word for another, in a title of three or more
	far            = 75 // from here on a title is not what was typed, and all are equally far
)

// typedWord is a word of a query, ready to be compared with many others.
type typedWord struct {
	text      string
	letters   letterSet
	inflected []string
	remote    []string // see remoteInflections
	extraCost int      // if a title does not have it
}

func newTypedWords(all, articles []string) []typedWord {
	typed := make([]typedWord, len(all))
	for i, word := range all {
		typed[i] = typedWord{text: word, letters: lettersOf(word), inflected: inflections(word), remote: remoteInflections(word), extraCost: strayCost}
		if isMinor(word, articles) || slices.Contains(copyWords, word) {
			typed[i].extraCost = minorCost
		} else if slices.Contains(all[:i], "by") {
			typed[i].extraCost = unknownByCost
		}
	}
	return typed
}

// isMinor is true of a word that people add to a title or leave out. The "s" is that of "Handmaid's".
func isMinor(word string, articles []string) bool {
	return word == "s" || slices.Contains(stopWords, word) || slices.Contains(articles, word)
}

// costOf is the distance of one word from another, or far.
func (w typedWord) costOf(other string) int {
	if other == w.text {
		return 0
	}
	if slices.Contains(w.inflected, other) {
		return inflectionCost
	}
	if slices.Contains(w.remote, other) {
		return slipCost
	}
	set := lettersOf(other)
	switch {
	case set.lacks(w.letters) > 2, w.letters.lacks(set) > 2, isNumeral(w.text) && isNumeral(other):
		return far
	case withinSlips(other, w.text, 1):
		return slipCost
	case bearsTwoSlips(other, w.text) && withinSlips(other, w.text, 2):
		return twoSlipsCost
	}
	return far
}

// distanceOf compares the query with a candidate's title, with and without its subtitle, as typed and in the standard form.
func (j judge) distanceOf(title titleParts, people string) int {
	names := strings.Fields(people)
	distance := func(text string) int {
		if text == j.phrase {
			return 0
		}
		all := strings.Fields(text)
		best := j.wordDistance(j.asTyped, all, names)
		standard := standardise(all)
		if !slices.Equal(standard, all) || !slices.Equal(j.standard, j.typed) {
			best = min(best, j.wordDistance(j.asStandard, standard, names)+equivalentCost)
		}
		if best > slipCost && !isNumeral(j.typed[len(j.typed)-1]) && oneSlipApart(text, j.phrase) { // the slip may be in a space
			return slipCost
		}
		return best
	}
	best := min(far, distance(title.whole))
	for _, start := range slices.Compact([]string{title.whole, title.withoutSeries, title.main})[1:] {
		best = min(best, distance(start)+subtitleCost)
	}
	return best
}

// wordDistance is the edit distance of two lists of words.
func (j judge) wordDistance(typed []typedWord, title, names []string) int {
	replaced := replacedCost
	if min(len(typed), len(title)) < 3 {
		replaced = far
	}
	// costs[i] is the distance of the first i typed words from as much of the title as has been read.
	var extraCosts, costs [maxTyped + 1]int
	for i, word := range typed {
		extraCosts[i] = word.extraCost
		if slices.Contains(names, word.text) {
			extraCosts[i] = minorCost
		}
		costs[i+1] = costs[i] + extraCosts[i]
	}
	for _, other := range title {
		omitted := far
		if len(title) > 1 && isMinor(other, j.articles) {
			omitted = minorCost
		}
		before := costs
		costs[0] += omitted
		for i, word := range typed {
			costs[i+1] = min(before[i+1]+omitted, costs[i]+extraCosts[i])
			if before[i] < far {
				costs[i+1] = min(costs[i+1], before[i]+min(word.costOf(other), replaced))
			}
		}
		if slices.Min(costs[:len(typed)+1]) >= far {
			return far
		}
	}
	return costs[len(typed)]
}
