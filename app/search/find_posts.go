package search

import (
	"context"
	"database/sql"
)

// FindPosts returns the ids of up to limit published posts, best first. They are those whose own text matches, and then
// those that hold one of the books, which are what Find returned for the same text.
func (x *Index) FindPosts(ctx context.Context, text string, books Results, limit int) ([]int64, error) {
	return query(ctx, x, func(db *sql.DB) ([]int64, error) {
		now := x.Store.Now().UnixMicro()
		f := x.newFinder(db, parseTerms(text), postSource("t.published <= ?", now), window)
		if f.terms.hasWords() {
			f.findExact(ctx)
		}
		isRightAsTyped := len(f.found) > 0 || len(books.Items) > 0 && !books.Inexact
		if f.terms.hasWords() && !isRightAsTyped {
			f.findNearestPosts(ctx)
		}
		rank(f.found)

		for _, hit := range books.Items {
			if hit.Post != 0 && len(f.found) < limit {
				f.gather(ctx, exactly, selectPicked+"book = ? AND t.published <= ? ORDER BY t.published DESC, t.id DESC", []any{idOf(hit.ISBN), now})
			}
		}
		return f.ids(limit), f.err
	})
}

func (f *finder) findNearestPosts(ctx context.Context) {
	f.findVariants(ctx)
	f.findNearest(ctx, keyWords)
	if len(f.found) == 0 {
		f.findPartly(ctx)
	}
}

// MatchingPosts returns the ids of the posts of any status that match text, or that hold the book if it is an ISBN. It filters
// a list, so it allows for typing mistakes, but drops only stop words.
func (x *Index) MatchingPosts(ctx context.Context, text string) ([]int64, error) {
	return query(ctx, x, func(db *sql.DB) ([]int64, error) {
		f := x.newFinder(db, parseTerms(text), postSource("TRUE"), maxResults)
		if f.terms.restored != "" {
			f.gather(ctx, exactly, selectPicked+"book = ?", []any{idOf(f.terms.restored)})
		}
		if f.terms.byISBN {
			f.gather(ctx, exactly, selectPicked+"book BETWEEN ? AND ?", []any{f.terms.first, f.terms.last})
		}
		if f.terms.hasWords() {
			f.findExact(ctx)
		}
		if f.terms.hasWords() && len(f.found) == 0 {
			f.findVariants(ctx)
			f.findNearest(ctx, func(all []string) []string { return without(all, stopWords...) })
		}
		return f.ids(maxResults), f.err
	})
}

const (
	selectPosts  = "SELECT t.id, t.title, t.people, 0, 0 FROM "
	selectPicked = selectPosts + "picks CROSS JOIN posts t ON t.id = picks.post WHERE "
)

func postSource(where string, args ...any) source {
	return source{where: where, args: args, matching: func(m match) (string, []any) {
		rows, condition, matchArgs := m.sql("post_text", "DESC")
		return selectPosts + rows + " CROSS JOIN posts t ON t.id = m.rowid WHERE " + condition + " AND " + where + " ORDER BY m.rowid DESC",
			append(matchArgs, args...)
	}}
}

// hasWords reports whether the query is one for the text of posts.
func (t terms) hasWords() bool { return len(t.words) > 0 && !t.byISBN }

func (f *finder) ids(limit int) []int64 {
	ids := make([]int64, min(limit, len(f.found)))
	for i := range ids {
		ids[i] = f.found[i].id
	}
	return ids
}
