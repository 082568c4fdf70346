package bookcache

import (
	"context"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/policy"
	"shelftalker/config"
)

type noViewKey struct{}

// WithoutView marks a request that no person is reading, such as a crawler's. Its
// page shows the copies as they are: no die is rolled, and no view is counted.
func WithoutView(ctx context.Context) context.Context {
	return context.WithValue(ctx, noViewKey{}, true)
}

// RefreshBooks is one view of a post: each book is put to the policy once, and those that
// are due are refreshed. With force, all are fetched, and waited for until ctx ends.
func (c *Cache) RefreshBooks(ctx context.Context, post *models.Post, force bool) Display {
	if !force {
		return c.RefreshCopies(ctx, post.Books)
	}
	display := Display{copies: post.Books, Failed: c.Refresh(ctx, book.ISBNs(post.Books), nil)}
	display.fresh = c.reread(ctx, book.ISBNs(post.Books))
	return display
}

// RefreshIfNeeded is one view of a single book.
func (c *Cache) RefreshIfNeeded(ctx context.Context, b book.Copy) Display {
	return c.RefreshCopies(ctx, []book.Copy{b})
}

// RefreshCopies is one view of any page that shows prices. It never alters
// copies, and makes no query unless the settings have it wait.
func (c *Cache) RefreshCopies(ctx context.Context, copies []book.Copy) Display {
	// With no supplier, any prices are from one that the shop once had.
	if c.supplier == nil || ctx.Value(noViewKey{}) != nil {
		return c.Unviewed(copies...)
	}
	display := Display{copies: copies}
	rules, now := c.rules.Load(), c.store.Now()
	var due, riders []request
	c.ledger.view(copies, func(b *book.Copy, state policy.State, shop *policy.Shop) {
		c.metrics.shown(state, now)
		want := models.Want{ISBN: b.ISBN, Seen: b.RefreshedAt}
		switch {
		case policy.Expired(rules.Cache, state, now):
			due = append(due, request{want, causeExpired})
		case rules.policy.Due(state, shop, now, c.roll):
			due = append(due, request{want, causeView})
		case rules.Policy == config.ByBudget && policy.Rides(state, shop, now):
			riders = append(riders, request{want, causeSpare})
		}
	})
	if len(due) > 0 { // the page's other books have first claim on the seats left in its last call
		seats := (c.BatchSize() - len(due)%c.BatchSize()) % c.BatchSize()
		due = append(due, riders[:min(seats, len(riders))]...)
	}
	c.metrics.displays.Add(float64(len(copies)))
	if len(due) > 0 && c.guard.admits() {
		c.queue.add(due, now)
	}
	flights := c.queue.underWay(copies)
	if len(due) > 0 {
		c.settle(ctx, &display, rules, due, flights)
	}
	for isbn, f := range flights {
		if !f.ended() {
			display.refreshing = append(display.refreshing, isbn)
		}
	}
	return display
}

// settle waits for the books that the settings say to wait for, and withholds the expired that did not come.
func (c *Cache) settle(ctx context.Context, display *Display, rules *rules, due []request, flights map[book.ISBN]*flight) {
	var needed []book.ISBN
	var awaited []*flight
	for _, r := range due {
		if r.cause == causeExpired || rules.Mode == config.Blocking {
			needed = append(needed, r.ISBN)
			if f := flights[r.ISBN]; f != nil {
				awaited = append(awaited, f)
			}
		}
	}
	if len(needed) > 0 && c.guard.healthy() {
		c.await(ctx, awaited, rules.MaxWait.Std())
		display.fresh = c.reread(ctx, needed)
	}
	for _, r := range due {
		if fresh, ok := display.fresh[r.ISBN]; r.cause == causeExpired && (!ok || fresh.RefreshedAt.Equal(r.Seen)) {
			display.withheld = append(display.withheld, r.ISBN)
		}
	}
}

// await returns when the flights have ended or limit has passed. The flights go on regardless.
func (c *Cache) await(ctx context.Context, flights []*flight, limit time.Duration) {
	if len(flights) == 0 {
		return
	}
	defer func(began time.Time) { c.metrics.waits.Observe(time.Since(began).Seconds()) }(time.Now())
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	for _, f := range flights {
		select {
		case <-f.done:
		case <-ctx.Done():
			return
		}
	}
}

// reread gives up quickly and quietly: the copies in hand make a page too.
func (c *Cache) reread(ctx context.Context, isbns []book.ISBN) map[book.ISBN]book.Copy {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer cancel()
	books, err := c.store.Books(ctx, isbns)
	if err != nil {
		return nil
	}
	fresh := make(map[book.ISBN]book.Copy, len(books))
	for isbn, b := range books {
		fresh[isbn] = b.Copy()
	}
	return fresh
}
