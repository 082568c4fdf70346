package catalogue

import (
	"slices"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/words"
)

// query is a parsed search: either an ISBN or some folded words.
type query struct {
	isbn   book.ISBN
	words  []string // longest first, because a long word is the likeliest to rule a text out
	phrase string   // the whole query, with a space at each end
	mask   uint64
}

func newQuery(text string) query {
	if isbn, err := book.ParseISBN(text); err == nil {
		return query{isbn: isbn}
	}
	folded := words.Fold(text)
	q := query{mask: prefixMask(folded), phrase: " " + folded + " ", words: slices.Compact(slices.Sorted(strings.FieldsSeq(folded)))}
	slices.SortStableFunc(q.words, func(a, b string) int { return len(b) - len(a) })
	return q
}

func (q *query) scorePick(p *pick) int {
	if q.isbn != "" && p.isbn == q.isbn {
		return 1
	}
	return q.score(&p.fields)
}

// score is 0 unless every word of the query is found. Each word scores by the part that it is found in, and half as
// much again if it matches a whole word. There is a bonus if the query equals the title, and a smaller one if it
// appears as a phrase in the title or the names.
func (q *query) score(f *fields) int {
	if f.mask&q.mask != q.mask {
		return 0
	}
	total := 0
	for _, word := range q.words {
		at := f.find(word)
		if at < 0 {
			return 0
		}
		if total += 2 * f.weightAt(at); f.text[at+len(word)] == ' ' {
			total += f.weightAt(at)
		}
	}
	switch {
	case total == 0:
	case strings.HasPrefix(f.text, q.phrase) && f.text[len(q.phrase)] == '|':
		total += 16
	case len(q.words) > 1 && strings.Contains(f.text[:f.peopleEnd], q.phrase):
		total += 8
	}
	return total
}
