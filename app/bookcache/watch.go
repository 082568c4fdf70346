package bookcache

import (
	"context"
	"maps"
	"slices"
	"time"

	"shelftalker/app/book"
)

// Watch waits until one of the books has a copy other than the one seen, or ctx ends. It returns the new copies
// and the books still worth waiting for. It asks the database, because the fetch may be another server's.
func (c *Cache) Watch(ctx context.Context, seen map[book.ISBN]time.Time) (landed []book.Copy, pending []book.ISBN, err error) {
	isbns := slices.Sorted(maps.Keys(seen))
	for {
		changed := c.store.Changed()
		books, err := c.store.PublishedBooks(context.WithoutCancel(ctx), isbns) // running out of time is an answer, not an error
		if err != nil {
			return nil, nil, err
		}
		pending = nil
		for _, isbn := range isbns {
			switch b := books[isbn]; {
			case b == nil:
			case !b.Copy().RefreshedAt.Equal(seen[isbn]):
				landed = append(landed, b.Copy())
			case b.RetryAt == nil || !b.RetryAt.After(c.store.Now()):
				pending = append(pending, isbn)
			}
		}
		// A failure announces nothing, hence the second; a busy shop announces often, hence the pause.
		if len(landed) > 0 || len(pending) == 0 || !sleep(ctx, 50*time.Millisecond, nil) || !sleep(ctx, time.Second, changed) {
			return landed, pending, nil
		}
	}
}
