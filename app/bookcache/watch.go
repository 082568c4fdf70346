package bookcache

import (
	"context"
	"maps"
	"slices"
	"time"

	"shelftalker/app/book"
)

// Watch waits for a refresh of any book in seen, which gives the RefreshedAt of each copy that the caller has. It
// returns the new copies, and the books that may still be refreshed. It also returns when ctx ends or no book is
// pending. It reads the database, because another server may be doing the fetch.
func (c *Cache) Watch(ctx context.Context, seen map[book.ISBN]time.Time) (refreshed []book.Copy, pending []book.ISBN, err error) {
	isbns := slices.Sorted(maps.Keys(seen))
	for {
		changed := c.store.Changed()
		books, err := c.store.PublicBooks(context.WithoutCancel(ctx), isbns) // the end of ctx is a normal result, so it must not fail the query
		if err != nil {
			return nil, nil, err
		}
		pending = nil
		for _, isbn := range isbns {
			switch b := books[isbn]; {
			case b == nil:
			case !b.Copy().RefreshedAt.Equal(seen[isbn]):
				refreshed = append(refreshed, b.Copy())
			case b.RetryAt == nil || !b.RetryAt.After(c.store.Now()):
				pending = append(pending, isbn)
			}
		}
		// Wait for the next change, but at least 50 ms, so that a busy shop does not cause constant queries. Check
		// again after a second anyway, because a failed fetch is not announced as a change.
		if len(refreshed) > 0 || len(pending) == 0 || !sleep(ctx, 50*time.Millisecond, nil) || !sleep(ctx, time.Second, changed) {
			return refreshed, pending, nil
		}
	}
}
