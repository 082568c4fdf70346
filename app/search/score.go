package search

import (
	"cmp"
	"slices"
	"strings"
)

// The points of a match. They decide between those whose titles are equally near the query, or equally far.
const (
	titleWordPoints = 24 // a word that only starts with the query's, or is nearly that, gets two thirds
	nameWordPoints  = 20
	phrasePoints    = 12 // the words stand together
	coveragePoints  = 24 // in proportion to how much of the main title is matched

	recommendedPoints = 12
	stockLevelPoints  = 4 // for each stockLevel
)

// fit is how a candidate matches the query, from the best to the worst.
type fit int

const (
	exact     fit = iota // as it was typed, or with numbers and abbreviations written otherwise
	variant              // with a plural for a singular, or a compound for its ending
	shortened            // without words such as "the" and "paperback"
	mended               // with typing mistakes
	partial              // without some other word
)

// candidate is a book or a post that matches, with what is needed to rank it.
type candidate struct {
	id            int64
	title, people string
	stock         stockLevel
	post          int64

	fit      fit
	distance int // of its title from the query
	points   int
	matched  int  // how many of the query's key words its title and names have
	byName   bool // they have all, which are several, and one is only in the names
}

func (c *candidate) fields() []any { return []any{&c.id, &c.title, &c.people, &c.stock, &c.post} }

// rank sorts candidates, best first. Equals keep their order.
func rank(candidates []candidate) {
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.rankedDistance(), b.rankedDistance()), cmp.Compare(a.fit, b.fit), cmp.Compare(b.points, a.points))
	})
}

// rankedDistance is the distance, with two exceptions. A compound never passes an exact match. And "rowlng chamber" more likely means
// a book by Rowling than The Chamber with a word too many.
func (c candidate) rankedDistance() int {
	switch {
	case c.fit == variant && c.distance >= strayCost:
		return far
	case c.byName && (c.fit == shortened || c.fit == mended):
		return min(c.distance, strayCost)
	}
	return c.distance
}

// judge compares candidates with one query.
type judge struct {
	terms
	articles            []string
	asTyped, asStandard []typedWord
	scored              []scoredWord // terms.words
	keyWords            int          // how many of those say which book is meant
}

type scoredWord struct {
	typedWord
	standard string
	isKey    bool
}

func newJudge(t terms, articles []string) judge {
	key := keyWords(t.words)
	j := judge{terms: t, articles: articles, asTyped: newTypedWords(t.typed, articles), asStandard: newTypedWords(t.standard, articles), keyWords: len(key)}
	for _, word := range newTypedWords(t.words, articles) {
		j.scored = append(j.scored, scoredWord{word, standardWord(word.text), slices.Contains(key, word.text)})
	}
	return j
}

// score sets all that ranks a candidate, except its fit.
func (j judge) score(c *candidate) {
	title := parseTitle(c.title)
	covered := 0
	for _, word := range j.scored {
		inTitle, inNames := word.thirdsIn(c.title), word.thirdsIn(c.people)
		c.points += max(inTitle*titleWordPoints, inNames*nameWordPoints) / 3
		if inTitle > 0 {
			covered += word.thirdsIn(title.main)
		}
		if word.isKey && inTitle+inNames > 0 {
			c.matched++
			c.byName = c.byName || inTitle == 0 && !isShort(word.text)
		}
	}
	c.byName = c.byName && c.matched == j.keyWords && c.matched > 1
	c.points += min(coveragePoints, coveragePoints*covered/(3*(strings.Count(title.main, " ")+1)))
	if len(j.words) > 1 && (j.standsIn(title.whole) || j.standsIn(c.people)) {
		c.points += phrasePoints
	}
	c.points += int(c.stock) * stockLevelPoints
	if c.post != 0 {
		c.points += recommendedPoints
	}
	c.distance = far
	if len(j.typed) > 0 && title.whole != "" {
		c.distance = j.distanceOf(title, c.people)
	}
}

// thirdsIn is 3 if text has the word, 2 if it has one that is nearly that, and otherwise 0. 30 is not nearly 3.
func (w scoredWord) thirdsIn(text string) (best int) {
	for other := range strings.SplitSeq(text, " ") {
		switch {
		case other == w.text, other == w.standard:
			return 3
		case best > 0, isNumeral(w.text), other == ":", other == "|":
		case strings.HasPrefix(other, w.text), !isShort(w.text) && w.costOf(other) < far:
			best = 2
		}
	}
	return best
}

// standsIn reports whether text has the query's words together. "tome 3" does not stand in "tome 30".
func (j judge) standsIn(text string) bool {
	if isNumeral(j.standard[len(j.standard)-1]) {
		standard := strings.Join(standardise(strings.Fields(text)), " ")
		return strings.Contains(standard+" ", strings.Join(j.standard, " ")+" ")
	}
	return strings.Contains(text, j.phrase)
}
