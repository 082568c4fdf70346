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
		f := finder{Index: x, db: db, terms: parseTerms(text), wanted: window, seen: map[int64]bool{}}
		respelled, err := f.findPosts(ctx, "t.published <= ?", now)
		if err != nil {
			return nil, err
		}
		if respelled && len(books.Items) > 0 && !books.Inexact { // the query is right as it was typed
			f.found, f.seen = nil, map[int64]bool{}
		}
		f.terms.rank(f.found, x.articles(), respelled)

		for _, hit := range books.Items {
			if hit.Post != 0 && len(f.found) < limit && err == nil {
				err = f.gather(ctx, selectPosts+"picks CROSS JOIN posts t ON t.id = picks.post WHERE book = ? AND t.published <= ? ORDER BY t.published DESC, t.id DESC",
					[]any{idOf(hit.ISBN), now})
			}
		}
		return f.ids(limit), err
	})
}

// MatchingPosts returns the ids of the posts of any status that match text, or that hold the book if it is an ISBN.
func (x *Index) MatchingPosts(ctx context.Context, text string) ([]int64, error) {
	return query(ctx, x, func(db *sql.DB) ([]int64, error) {
		f := finder{Index: x, db: db, terms: parseTerms(text), wanted: maxResults, seen: map[int64]bool{}}
		var err error
		if f.terms.byISBN {
			err = f.gather(ctx, selectPosts+"picks CROSS JOIN posts t ON t.id = picks.post WHERE book BETWEEN ? AND ?", []any{f.terms.first, f.terms.last})
		} else {
			_, err = f.findPosts(ctx, "TRUE")
		}
		return f.ids(maxResults), err
	})
}

const selectPosts = "SELECT t.id, t.title, t.people, 0, 0 FROM "

func (f *finder) findPosts(ctx context.Context, where string, args ...any) (respelled bool, err error) {
	if len(f.terms.words) == 0 || f.terms.byISBN {
		return false, nil
	}
	return f.tryMatches(ctx, func(m match) error {
		rows, condition, matchArgs := m.sql("post_text", "DESC")
		return f.gather(ctx, selectPosts+rows+" CROSS JOIN posts t ON t.id = m.rowid WHERE "+condition+" AND "+where+" ORDER BY m.rowid DESC",
			append(matchArgs, args...))
	})
}

func (f *finder) ids(limit int) []int64 {
	ids := make([]int64, min(limit, len(f.found)))
	for i := range ids {
		ids[i] = f.found[i].id
	}
	return ids
}
