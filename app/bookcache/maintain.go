package bookcache

import (
	"context"
	"time"

	"shelftalker/app/bookapi"
	"shelftalker/app/models"
	"shelftalker/app/schedule"
)

// Maintain runs the cache's background jobs until ctx ends, and then saves the remaining view counts. The jobs
// rest while there is no supplier.
func (c *Cache) Maintain(ctx context.Context) {
	jobs := []schedule.Job{
		{Name: "change notices", Every: time.Second, Wake: c.noticed, Do: c.queueNoticed},
		{Name: "retry vanished books", Every: time.Second, Do: c.queueVanished},
		{Name: "read the supplier's pause", Every: time.Second, Do: c.readPause},
		{Name: "probe the supplier", Every: time.Second, Do: c.probe},
		{Name: "sweep", Every: 2 * time.Second, Do: c.sweep},
		{Name: "check awaited books", Every: 2 * time.Second, Do: c.sweepAwaited},
		{Name: "read statistics", Every: time.Second, Do: c.readStats},
		{Name: "save view counts", Every: 10 * time.Second, Do: c.saveViews},
		{Name: "fit the shop's change rate", Every: 3 * time.Minute, Do: c.fitShopStats},
	}
	for i, job := range jobs {
		jobs[i].Do = func(ctx context.Context) error {
			if !c.hasSupplier() {
				return nil
			}
			return job.Do(ctx)
		}
	}
	schedule.Run(ctx, c.log, jobs...)
	if !c.hasSupplier() {
		return
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 3*time.Second)
	defer cancel()
	if err := c.saveViews(ctx); err != nil {
		c.log.Warn("the last view counts were not saved", "error", err)
	}
}

// Notify stores a change notice. Once it returns nil the books will be fetched, even if this server dies.
func (c *Cache) Notify(ctx context.Context, notice bookapi.Notice) error {
	if notice.Fault != nil {
		c.log.Warn("change notices are broken", "reason", notice.Fault)
		return c.store.ReportBrokenNotices(ctx, c.locale.Load().Sentence(notice.Fault))
	}
	if notice.Poll {
		_, err := c.store.UpdateSyncState(ctx, func(state *models.SyncState) error {
			state.Feed.Wanted = true
			return nil
		})
		return err
	}
	known, err := c.store.StoreNotice(ctx, notice.ISBNs, notice.Refs)
	if known > 0 && err == nil {
		c.noticed.Fire()
	}
	return err
}

// queueNoticed queues books that have a change notice. It takes only a few batches at a time, so that a flood of
// notices does not delay the refreshes that visitors are waiting for.
func (c *Cache) queueNoticed(ctx context.Context) error {
	if !c.limiter().acceptsWork() {
		return nil
	}
	fetches, err := c.store.NoticedBooks(ctx, 4*c.BatchSize())
	c.enqueue(fetches, causeNotice)
	return err
}

// queueVanished queues the books that the supplier has stopped listing and that are due for a retry, a few batches
// at a time.
func (c *Cache) queueVanished(ctx context.Context) error {
	if !c.limiter().acceptsWork() {
		return nil
	}
	fetches, err := c.store.VanishedBooks(ctx, 4*c.BatchSize())
	c.enqueue(fetches, causeVanished)
	return err
}

// readPause applies a Retry-After that another server received. It ignores one from before the supplier was set,
// which may be another supplier's.
func (c *Cache) readPause(ctx context.Context) error {
	current := c.supplier.Load()
	length, err := c.store.SupplierPause(ctx, current.since)
	current.limiter.pauseFor(length)
	return err
}

// probe queues one failing book when the breaker allows a test call, so that the breaker can close without a page
// view.
func (c *Cache) probe(ctx context.Context) error {
	if c.limiter().healthy() || !c.limiter().acceptsWork() {
		return nil
	}
	fetches, err := c.store.FailingBooks(ctx, 1)
	c.enqueue(fetches, causeProbe)
	return err
}

// sweep queues one batch of copies older than sweep_after, but only if the queue is empty.
func (c *Cache) sweep(ctx context.Context) error {
	c.queue.pruneBackOffs(c.store.Now())
	age := c.rules.Load().SweepAfter.Std()
	if age == 0 || c.queue.depth() > 0 || !c.limiter().acceptsWork() {
		return nil
	}
	fetches, err := c.store.BooksOlderThan(ctx, age, c.BatchSize())
	c.enqueue(fetches, causeSweep)
	return err
}

// awaitedAge is how old the copy of a book may get while somebody waits to be told that it is back.
const awaitedAge = 24 * time.Hour

// sweepAwaited is sweep for the books that have a stock alert, which nobody may be viewing.
func (c *Cache) sweepAwaited(ctx context.Context) error {
	if c.queue.depth() > 0 || !c.limiter().acceptsWork() {
		return nil
	}
	fetches, err := c.store.AwaitedBooks(ctx, awaitedAge, c.BatchSize())
	c.enqueue(fetches, causeSweep)
	return err
}

func (c *Cache) enqueue(fetches []models.FetchRequest, reason cause) {
	requests := make([]request, len(fetches))
	for i, fetch := range fetches {
		requests[i] = request{fetch, reason}
	}
	c.queue.add(requests, c.store.Now())
}
