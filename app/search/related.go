package search

import (
	"slices"
	"strings"
)

// These rules keep loose matches honest. Among 50,000 words, nearly any three letters are one slip from something.

// isNoAccident reports whether enough of a mended query is right. A slip takes three letters' worth from a word, and two must be
// left: "hary" finds Harry Potter, but "bix" finds only a book that is called Box.
func (j judge) isNoAccident(c *candidate) bool {
	const (
		slipLetters = 3
		enough      = 2
	)
	if c.distance < strayCost || letters(j.words[0]) > longWord {
		return true
	}
	text := c.title + " " + c.people
	right := 0
	for _, word := range j.scored {
		best := 0
		for other := range strings.FieldsSeq(text) {
			switch cost := word.costOf(other); {
			case strings.HasPrefix(other, word.text):
				best = max(best, letters(word.text)-1)
			case cost <= slipCost:
				best = max(best, letters(other)-slipLetters)
			case cost == twoSlipsCost:
				best = max(best, letters(other)-2*slipLetters)
			}
		}
		if best == 0 && strings.Contains(strings.ReplaceAll(text, " ", ""), word.text) {
			best = max(0, letters(word.text)-slipLetters)
		}
		if word.isKey {
			right += best
		}
	}
	return right >= enough
}

// isRelated reports whether a book that lacks a word of the query is worth showing. Its title must be nearly the query, or it must
// have two of every three key words. So "love qzxv" finds a book that is called Love, and no other about love.
func (j judge) isRelated(c *candidate) bool {
	if c.distance < replacedCost {
		return true
	}
	return c.distance < far && j.hasKeyWord(c.title) || 3*c.matched >= 2*j.keyWords && c.matched >= 2
}

func (j judge) hasKeyWord(text string) bool {
	return slices.ContainsFunc(j.scored, func(word scoredWord) bool {
		return !slices.Contains(stopWords, word.text) && word.thirdsIn(text) == 3
	})
}

// fitOf is the fit of a candidate that an attempt has found. Only some words of a long query are looked up, so a title that is wrong in
// one of the others is found as if it were exact.
func (j judge) fitOf(c *candidate, attempted fit) fit {
	if attempted != exact || c.distance == far || c.distance == 0 || j.byISBN || j.restored != "" {
		return attempted
	}
	text := " " + c.title + " " + c.people
	for _, word := range j.typed {
		isChecked := slices.Contains(j.words, word) || slices.Contains(stopWords, word) || standardWord(word) != word
		if !isChecked && !strings.Contains(text, " "+word) {
			return shortened
		}
	}
	return exact
}
