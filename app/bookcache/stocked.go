package bookcache

import (
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/internal/listings"
)

// This file has what the cache does for books that are in the till's file.

// FetchFirst queues the first fetch of stocked books, which brings their descriptions. Like a view's, it keeps to the budget.
func (c *Cache) FetchFirst(isbns []book.ISBN) {
	if !c.hasSupplier() || !c.guard().acceptsWork() {
		return
	}
	isbns = slices.DeleteFunc(slices.Clone(isbns), listings.IsCode)
	fetches := make([]models.FetchRequest, len(isbns))
	for i, isbn := range isbns {
		fetches[i].ISBN = isbn // Seen is zero, so a book that has a copy is skipped
	}
	c.enqueue(fetches, causeView)
}

// Idle reports that the supplier is well, and that no book waits for it.
func (c *Cache) Idle() bool {
	return c.guard().healthy() && c.guard().acceptsWork() && c.queue.depth() == 0
}

// stockExpired reports whether some of the copies come from a till's file that is older than expire_after.
func stockExpired(copies []book.Copy, expireAfter config.Duration, now time.Time) bool {
	if expireAfter == 0 {
		return false
	}
	at := slices.IndexFunc(copies, func(c book.Copy) bool { return c.FromTill != "" || c.Listing.Others.FromTill })
	return at >= 0 && now.Sub(copies[at].CountedAt) > expireAfter.Std()
}
