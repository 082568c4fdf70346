package catalogue

import (
	"slices"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/words"
)

// query is an ISBN, or some words.
type query struct {
	isbn     book.ISBN
	words    []string // longest first, which is likeliest to rule a book out
	phrase   string   // with a space at each end
	openings uint64
}

func newQuery(text string) query {
	if isbn, err := book.ParseISBN(text); err == nil {
		return query{isbn: isbn}
	}
	folded := words.Fold(text)
	q := query{openings: openings(folded), phrase: " " + folded + " ", words: slices.Compact(slices.Sorted(strings.FieldsSeq(folded)))}
	slices.SortStableFunc(q.words, func(a, b string) int { return len(b) - len(a) })
	return q
}

func (q *query) scorePick(p *pick) int {
	if q.isbn != "" && p.isbn == q.isbn {
		return 1
	}
	return q.score(&p.fields)
}

// score is 0 unless every word is found. A title counts most, a whole word more than its start, and the very phrase more again.
func (q *query) score(f *fields) int {
	if f.openings&q.openings != q.openings {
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
