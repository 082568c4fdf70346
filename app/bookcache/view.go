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

// WithoutView marks a request that does not come from a person, such as a crawler's. Such a request refreshes
// nothing, and is not counted as a view.
func WithoutView(ctx context.Context) context.Context {
	return context.WithValue(ctx, noViewKey{}, true)
}

// IsView reports whether a request comes from a person.
func IsView(ctx context.Context) bool { return ctx.Value(noViewKey{}) == nil }

// RefreshBooks is RefreshCopies for the books of a post. With force, it instead fetches all of them, and waits until
// they have arrived or ctx ends.
func (c *Cache) RefreshBooks(ctx context.Context, post *models.Post, force bool) Display {
	if !force {
		return c.RefreshCopies(ctx, post.Books)
	}
	display := Display{copies: post.Books, Failed: c.Refresh(ctx, book.ISBNs(post.Books), nil)}
	display.fresh = c.reread(ctx, book.ISBNs(post.Books), 0)
	return display
}

// RefreshIfNeeded is RefreshCopies for a single book.
func (c *Cache) RefreshIfNeeded(ctx context.Context, b book.Copy) Display {
	return c.RefreshCopies(ctx, []book.Copy{b})
}

// RefreshCopies handles one view of a page that shows prices. It counts the view, asks the policy once about each
// book, and queues those that are due. It waits for the supplier, and queries the database, only in blocking mode or
// for an expired copy. It never modifies copies.
func (c *Cache) RefreshCopies(ctx context.Context, copies []book.Copy) Display {
	// Without a supplier nothing can be refreshed, but prices left from an earlier supplier must still expire.
	if !c.hasSupplier() || !IsView(ctx) {
		return c.DisplayWithoutRefresh(copies...)
	}
	rules, now := c.rules.Load(), c.store.Now()
	display := Display{copies: copies, stockExpired: stockExpired(copies, rules.ExpireAfter, now)}
	var due, batchFillers []request
	copies = asFetched(copies)
	c.stats.countViews(copies, now, func(b *book.Copy, state *policy.State, shop *policy.Shop) {
		switch {
		case rules.ExpireAfter != 0 && policy.Expired(rules.Cache, *state, now): // the first test saves copying the settings
			due = append(due, requestFor(b, causeExpired))
		case rules.policy.Due(*state, shop, now, c.roll):
			due = append(due, requestFor(b, causeView))
		case rules.Policy == config.ByBudget && policy.FillsBatch(*state, shop, now):
			batchFillers = append(batchFillers, requestFor(b, causeFiller))
		}
	})
	if len(due) > 0 { // fill the free slots of the last batch with this page's other books
		slots := (c.BatchSize() - len(due)%c.BatchSize()) % c.BatchSize()
		due = append(due, batchFillers[:min(slots, len(batchFillers))]...)
	}
	if len(due) > 0 && c.guard().acceptsWork() {
		c.queue.add(due, now)
	}
	tasks := c.queue.tasksFor(copies)
	if len(due) > 0 {
		c.awaitRequired(ctx, &display, rules, due, tasks)
	}
	for isbn, t := range tasks {
		if !t.ended() {
			display.refreshing = append(display.refreshing, isbn)
		}
	}
	return display
}

func requestFor(b *book.Copy, why cause) request {
	return request{models.FetchRequest{ISBN: b.ISBN, Seen: b.RefreshedAt}, why}
}

// awaitRequired waits for the expired books and, in blocking mode, for all due books. It then withholds the price
// and stock of any expired book that was not refreshed in time.
func (c *Cache) awaitRequired(ctx context.Context, display *Display, rules *rules, due []request, tasks map[book.ISBN]*task) {
	var needed []book.ISBN
	var awaited []*task
	for _, r := range due {
		if r.cause == causeExpired || rules.Mode == config.Blocking {
			needed = append(needed, r.ISBN)
			if t := tasks[r.ISBN]; t != nil {
				awaited = append(awaited, t)
			}
		}
	}
	if len(needed) > 0 && c.guard().healthy() {
		began := time.Now()
		c.await(ctx, awaited, rules.MaxWait.Std())
		display.fresh = c.reread(ctx, needed, rules.MaxWait.Std()-time.Since(began))
	}
	for _, r := range due {
		if fresh, ok := display.fresh[r.ISBN]; r.cause == causeExpired && (!ok || fresh.RefreshedAt.Equal(r.Seen)) {
			display.withheld = append(display.withheld, r.ISBN)
		}
	}
}

// await returns when the tasks have ended or limit has passed. The tasks continue either way.
func (c *Cache) await(ctx context.Context, tasks []*task, limit time.Duration) {
	if len(tasks) == 0 {
		return
	}
	defer func(began time.Time) { c.metrics.waits.Observe(time.Since(began).Seconds()) }(time.Now())
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	for _, t := range tasks {
		select {
		case <-t.done:
		case <-ctx.Done():
			return
		}
	}
}

// reread loads the current copies of the books and of their other listings, within the time that the page has left or a second if that is more. If it
// fails, it returns nil: the page can still be rendered from the copies that the caller has.
func (c *Cache) reread(ctx context.Context, isbns []book.ISBN, timeLeft time.Duration) map[book.ISBN]book.Copy {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), max(timeLeft, time.Second))
	defer cancel()
	books, err := c.store.Books(ctx, isbns)
	if err != nil {
		return nil
	}
	fresh := make(map[book.ISBN]book.Copy, len(books))
	for _, b := range books {
		for _, listing := range b.Listings() {
			fresh[listing.ISBN] = listing.Copy()
		}
	}
	return fresh
}

// Show returns copies as a page shows them. asView lets the policy refresh them, as it does for any page.
func (c *Cache) Show(ctx context.Context, copies []book.Copy, asView bool) []book.Shown {
	if !asView {
		ctx = WithoutView(ctx)
	}
	return c.RefreshCopies(ctx, copies).Books()
}
