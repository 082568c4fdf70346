package search

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"strings"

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
// its title, authors, publisher or notes. If none does, it returns the nearest: see docs/search.md.
func (x *Index) Find(ctx context.Context, text string, filter Filter, number, size int) (Results, error) {
	t := parseTerms(text)
	results := Results{Page: models.Page[Hit]{Number: number}}
	from, to := (number-1)*size, number*size
	if len(t.words) == 0 && !t.byISBN || from >= maxResults {
		return results, nil
	}
	return query(ctx, x, func(db *sql.DB) (Results, error) {
		f := x.newFinder(db, t, bookSource(filter), min((to+window-1)/window*window, maxResults))
		if err := f.findBooks(ctx); err != nil {
			return results, err
		}
		results.Inexact = len(f.found) > 0 && !f.hasExact()
		results.More = len(f.found) > to && to < maxResults
		ranked := firstOf(f.found, f.wanted)
		for part := range slices.Chunk(ranked[min(len(ranked), from/window*window):], window) {
			rank(part)
		}
		for _, c := range ranked[min(len(ranked), from):min(len(ranked), to)] {
			results.Items = append(results.Items, Hit{bookID(c.id).isbn(), c.post})
		}
		return results, nil
	})
}

const selectBooks = "SELECT t.id, t.title, t.people, t.stock, t.post FROM "

func bookSource(filter Filter) source {
	where, args := filter.sql()
	mark := map[Show]string{SoldOut: soldOutMark, Untitled: untitledMark}[filter.Show]
	return source{where: where, args: args, matching: func(m match) (string, []any) {
		if mark != "" {
			m.expression = allOf([]string{quoted(mark), "(" + m.expression + ")"})
		}
		rows, condition, matchArgs := m.sql("book_text", "ASC")
		return fmt.Sprintf("%s %s CROSS JOIN books t ON t.id = m.rowid & %d WHERE %s AND %s ORDER BY m.rowid",
			selectBooks, rows, idMask, condition, where), append(matchArgs, args...)
	}}
}

func (f *finder) findBooks(ctx context.Context) error {
	if f.terms.restored != "" {
		f.gather(ctx, exactly, selectBooks+"books t WHERE "+f.where+" AND t.id = ?", append(slices.Clip(f.args), idOf(f.terms.restored)))
	}
	if f.terms.byISBN {
		f.findByISBN(ctx)
	}
	if f.terms.byISBN || len(f.found) > 0 {
		return f.err
	}

	f.findTitles(ctx, exactly, [][]string{f.terms.typed, f.terms.standard})
	if !f.hasTitle(inflectionCost) {
		f.findTitles(ctx, guessedTitles, f.terms.likelyTitles())
		f.try(ctx, guessedTitles, f.terms.inflected())
	}
	f.findExact(ctx)
	f.findVariants(ctx)
	if f.hasExact() || len(f.found) > window {
		return f.err
	}

	f.findNearest(ctx, keyWords)
	if !f.isSettled() {
		f.findShorterTitles(ctx)
		f.findPartly(ctx)
	}
	rank(f.found)
	f.found = firstOf(f.found, window) // so that they are the same, whichever page is asked for
	return f.err
}

// findTitles looks up whole titles directly, because they may be far down the order of the matches.
func (f *finder) findTitles(ctx context.Context, a attempt, titles [][]string) {
	var keys []string
	for _, title := range titles {
		key := sortTitle(strings.Join(title, " "), f.articles())
		if key != "" && letters(key) < sortLength { // the rest of a longer title may differ
			keys = append(keys, key)
		}
	}
	query := selectBooks + "books t INDEXED BY books_by_title WHERE " + f.where + " AND by_title IN " + inList + " ORDER BY by_title, t.id"
	f.gather(ctx, a, query, append(slices.Clip(f.args), list(keys)))
}

// findByISBN searches by the query's ISBN. With a whole ISBN, any other words are ignored. With only the start of one, as in
// "978014 emma", a book must match the words too.
func (f *finder) findByISBN(ctx context.Context) {
	books := "books t WHERE t.id BETWEEN ? AND ?"
	bookArgs := []any{f.terms.first, f.terms.last}
	if f.terms.first != f.terms.last && len(f.terms.words) > 0 {
		starts, startArgs := wordsStartWith(f.terms.words)
		books = fmt.Sprintf("(SELECT * FROM %s ORDER BY t.id LIMIT %d) t WHERE TRUE%s", books, 4*maxChecked, starts)
		bookArgs = append(bookArgs, startArgs...)
	}
	f.gather(ctx, exactly, selectBooks+books+" AND "+f.where+" ORDER BY t.id", append(bookArgs, f.args...))
}
