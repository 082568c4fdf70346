package search

import (
	"slices"
	"strings"
)

// The points of a match. A title that equals the query outranks all else; below that, stock and recommendations decide
// between matches that are about as good.
const (
	wholeTitlePoints = 1000
	mainTitlePoints  = 900 // the title without its subtitle
	articlePenalty   = 200 // either of those, but for an article
	slipPenalty      = 400 // or but for a typing mistake

	titleWordPoints = 24 // a word that only starts with the query's gets two thirds
	nameWordPoints  = 20
	phrasePoints    = 12 // the words stand together
	coveragePoints  = 24 // in proportion to how much of the main title is matched

	recommendedPoints = 12
	stockLevelPoints  = 4 // for each stockLevel
)

// candidate is a book or a post that matches, with what is needed to rank it.
type candidate struct {
	id            int64
	title, people string
	stock         stockLevel
	post          int64
	score         int
}

func (c *candidate) fields() []any { return []any{&c.id, &c.title, &c.people, &c.stock, &c.post} }

// rank sorts candidates, best first. Equals keep their order.
func (t terms) rank(candidates []candidate, articles []string, respelled bool) {
	for i := range candidates {
		c := &candidates[i]
		title := parseTitle(c.title)
		c.score = t.titleScore(title, articles, respelled) + t.wordScore(c, title, respelled) + int(c.stock)*stockLevelPoints
		if c.post != 0 {
			c.score += recommendedPoints
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return b.score - a.score })
}

func (t terms) titleScore(title titleParts, articles []string, respelled bool) int {
	score := func(text string, points int) int {
		switch {
		case text == t.phrase:
			return points
		case withoutArticle(text, articles) == withoutArticle(t.phrase, articles):
			return points - articlePenalty
		case respelled && oneSlipApart(text, t.phrase):
			return points - slipPenalty
		}
		return 0
	}
	return max(score(title.whole, wholeTitlePoints), score(title.main, mainTitlePoints))
}

func (t terms) wordScore(c *candidate, title titleParts, respelled bool) (total int) {
	// thirds is 3 if text has the word, 2 if it has one that is nearly that, and otherwise 0.
	thirds := func(text, word string) (best int) {
		for other := range strings.SplitSeq(text, " ") {
			if other == word {
				return 3
			} else if strings.HasPrefix(other, word) || respelled && oneSlipApart(other, word) {
				best = 2
			}
		}
		return best
	}
	covered := 0
	for _, word := range t.words {
		total += max(thirds(c.title, word)*titleWordPoints, thirds(c.people, word)*nameWordPoints) / 3
		covered += thirds(title.main, word)
	}
	if len(t.words) > 1 && (strings.Contains(title.whole, t.phrase) || strings.Contains(c.people, t.phrase)) {
		total += phrasePoints
	}
	return total + min(coveragePoints, coveragePoints*covered/(3*(strings.Count(title.main, " ")+1)))
}
