package search

import (
	"context"
	"database/sql"
	"slices"
	"strconv"
)

// finder gathers the candidates of one search, the likeliest first. It stops at its first error.
type finder struct {
	*Index
	source
	db      *sql.DB
	terms   terms
	judge   judge
	wanted  int
	found   []candidate
	places  map[int64]int // of each id in found
	known   wordLists     // see knownWords
	speller speller       // set by findNearest
	err     error
}

// source is what a finder searches: books or posts.
type source struct {
	where    string // the condition that each row must meet, in a table called t
	args     []any
	matching func(match) (query string, args []any)
}

func (x *Index) newFinder(db *sql.DB, t terms, from source, wanted int) *finder {
	return &finder{Index: x, source: from, db: db, terms: t, judge: newJudge(t, x.articles()), wanted: wanted, places: map[int64]int{}}
}

// attempt says how the rows of one query are taken.
type attempt struct {
	fit     fit
	limit   int                          // how many rows are read. With 0, enough to have one more candidate than is wanted
	accepts func(judge, *candidate) bool // nil for all
}

var exactly = attempt{fit: exact}

// findExact gathers the matches of the query as it was typed, and of its equivalents.
func (f *finder) findExact(ctx context.Context) { f.findWords(ctx, exactly, f.terms.typed) }

func (f *finder) findWords(ctx context.Context, a attempt, typed []string) {
	all := spellings(typed)
	for _, spelling := range all {
		f.try(ctx, a, wholeWords(spelling))
	}
	for _, spelling := range all {
		f.try(ctx, a, prefixes(spelling, typed))
	}
}

// findVariants gathers the matches that have a plural for a singular, or the reverse, or a compound for its ending.
func (f *finder) findVariants(ctx context.Context) {
	if len(f.found) > f.wanted {
		return
	}
	m, ok := f.knownWords(ctx).variants(f.terms.words)
	if ok {
		f.try(ctx, attempt{fit: variant}, m)
	}
}

// knownWords returns the words of all titles and names.
func (f *finder) knownWords(ctx context.Context) wordLists {
	if f.known == nil && f.err == nil {
		f.known, f.err = f.vocabulary.load(ctx, f.db)
	}
	return f.known
}

func (f *finder) try(ctx context.Context, a attempt, m match) {
	query, args := f.matching(m)
	f.gather(ctx, a, query, args)
}

// gather adds the rows of a query to the candidates.
func (f *finder) gather(ctx context.Context, a attempt, query string, args []any) {
	if f.err != nil || a.limit == 0 && len(f.found) > f.wanted {
		return
	}
	if a.limit == 0 {
		a.limit = f.wanted + 1
	}
	query += " LIMIT " + strconv.Itoa(a.limit) // if it were an argument, SQLite would compile the query twice
	var rows []candidate
	rows, f.err = selectAll(ctx, f.db, (*candidate).fields, query, args...)
	for _, c := range rows {
		f.add(a, c)
	}
}

// add takes a candidate, if the attempt accepts it. One that is found twice keeps its place, and the better fit.
func (f *finder) add(a attempt, c candidate) {
	place, seen := f.places[c.id]
	if seen {
		earlier := &f.found[place]
		earlier.fit = min(earlier.fit, f.judge.fitOf(earlier, a.fit))
		return
	}
	f.judge.score(&c)
	c.fit = f.judge.fitOf(&c, a.fit)
	if a.accepts == nil || a.accepts(f.judge, &c) {
		f.places[c.id] = len(f.found)
		f.found = append(f.found, c)
	}
}

func (f *finder) hasExact() bool {
	return slices.ContainsFunc(f.found, func(c candidate) bool { return c.fit == exact })
}

// hasTitle reports whether a title was found that is less than that far from the query.
func (f *finder) hasTitle(distance int) bool {
	return slices.ContainsFunc(f.found, func(c candidate) bool { return c.distance < distance })
}
