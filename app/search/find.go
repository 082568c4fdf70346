package search

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"unicode/utf8"

	"shelftalker/app/book"
	"shelftalker/app/models"
)

const (
	// window is how many matches are ranked together. The first pages come from the first window, and so on, so
	// that the cost of a page does not depend on how many books match.
	window = 240
	// maxResults is how far the pages of a search go.
	maxResults = 20 * window
)

// Hit is a book that was found.
type Hit struct {
	ISBN book.ISBN
	Post int64 // a published post that recommends it, with a note if any has one; or 0
}

// Results are one page of a search for books.
type Results struct {
	models.Page[Hit]
	Inexact bool // nothing matched the query as it was typed, so these are the nearest matches
}

// Find returns a page of the books that match text, best first. A book matches if each word of text starts a word of
// its title, authors, publisher or notes. If none does, stop words are dropped, and then typing mistakes are mended.
func (x *Index) Find(ctx context.Context, text string, filter Filter, number, size int) (Results, error) {
	t := parseTerms(text)
	results := Results{Page: models.Page[Hit]{Number: number}}
	from, to := (number-1)*size, number*size
	if len(t.words) == 0 && !t.byISBN || from >= maxResults {
		return results, nil
	}
	return query(ctx, x, func(db *sql.DB) (Results, error) {
		f := finder{Index: x, db: db, terms: t, filter: filter, wanted: min((to+window-1)/window*window, maxResults), seen: map[int64]bool{}}
		var err error
		results.Inexact, err = f.findBooks(ctx)
		if err != nil {
			return results, err
		}
		results.More = len(f.found) > to && to < maxResults
		ranked := f.found[:min(len(f.found), f.wanted)]
		for part := range slices.Chunk(ranked[min(len(ranked), from/window*window):], window) {
			t.rank(part, x.articles(), results.Inexact)
		}
		for _, c := range ranked[min(len(ranked), from):min(len(ranked), to)] {
			results.Items = append(results.Items, Hit{bookID(c.id).isbn(), c.post})
		}
		return results, nil
	})
}

// finder gathers the candidates of one search, the likeliest first, until it has one more than wanted.
type finder struct {
	*Index
	db     *sql.DB
	terms  terms
	filter Filter
	wanted int
	found  []candidate
	seen   map[int64]bool
}

const selectBooks = "SELECT t.id, t.title, t.people, t.stock, t.post FROM "

func (f *finder) findBooks(ctx context.Context) (respelled bool, err error) {
	where, args := f.filter.sql()
	if f.terms.byISBN {
		return false, f.findByISBN(ctx, where, args)
	}

	// A title that equals the query is looked up directly, because it may be far down the order of the matches.
	exact := selectBooks + "books t INDEXED BY books_by_title WHERE " + where + " AND by_title = ? ORDER BY t.id"
	if err := f.gather(ctx, exact, append(slices.Clip(args), sortTitle(f.terms.phrase, f.articles()))); err != nil {
		return false, err
	}
	if utf8.RuneCountInString(withoutArticle(f.terms.phrase, f.articles())) >= sortLength { // the rest of those titles may differ
		f.found, f.seen = nil, map[int64]bool{}
	}
	return f.tryMatches(ctx, func(m match) error {
		if mark := map[Show]string{SoldOut: soldOutMark, Untitled: untitledMark}[f.filter.Show]; mark != "" {
			m.expression = quoted(mark) + " AND (" + m.expression + ")"
		}
		rows, condition, matchArgs := m.sql("book_text", "ASC")
		return f.gather(ctx, fmt.Sprintf("%s %s CROSS JOIN books t ON t.id = m.rowid & %d WHERE %s AND %s ORDER BY m.rowid",
			selectBooks, rows, idMask, condition, where), append(matchArgs, args...))
	})
}

// findByISBN searches by the query's ISBN. With a whole ISBN, any other words are ignored. With only the start of one, as in
// "978014 emma", a book must match the words too.
func (f *finder) findByISBN(ctx context.Context, where string, args []any) error {
	books := "books t WHERE t.id BETWEEN ? AND ?"
	bookArgs := []any{f.terms.first, f.terms.last}
	if f.terms.first != f.terms.last && len(f.terms.words) > 0 {
		starts, startArgs := wordsStartWith(f.terms.words)
		books = fmt.Sprintf("(SELECT * FROM %s ORDER BY t.id LIMIT %d) t WHERE TRUE%s", books, 4*maxChecked, starts)
		bookArgs = append(bookArgs, startArgs...)
	}
	return f.gather(ctx, selectBooks+books+" AND "+where+" ORDER BY t.id", append(bookArgs, args...))
}

// tryMatches calls try with ever looser matches, and stops loosening once something is found.
func (f *finder) tryMatches(ctx context.Context, try func(match) error) (respelled bool, err error) {
	all := f.terms.words
	if err := try(wholeWords(all)); err != nil {
		return false, err
	}
	if err := try(prefixes(all)); err != nil || len(f.found) > 0 {
		return false, err
	}
	if rest := withoutStopWords(all); len(rest) < len(all) {
		if err := try(prefixes(rest)); err != nil || len(f.found) > 0 {
			return len(f.found) > 0, err
		}
	}
	known, err := f.vocabulary.load(ctx, f.db)
	if err != nil {
		return false, err
	}
	for _, m := range known.respellings(f.terms) {
		if err := try(m); err != nil || len(f.found) > 0 {
			return true, err
		}
	}
	return false, nil
}

// gather adds the new rows of a query to the candidates, if more are wanted.
func (f *finder) gather(ctx context.Context, query string, args []any) error {
	if len(f.found) > f.wanted {
		return nil
	}
	rows, err := selectAll(ctx, f.db, (*candidate).fields, query+" LIMIT ?", append(slices.Clip(args), f.wanted+1)...)
	for _, c := range rows {
		if !f.seen[c.id] {
			f.found = append(f.found, c)
			f.seen[c.id] = true
		}
	}
	return err
}
