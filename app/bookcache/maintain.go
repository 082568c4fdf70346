package bookcache

import (
	"context"
	"time"

	"shelftalker/app/bookapi"
	"shelftalker/app/models"
	"shelftalker/app/schedule"
)

// Maintain runs the cache's background jobs until ctx ends, and then saves the remaining view counts.
func (c *Cache) Maintain(ctx context.Context) {
	if c.supplier == nil {
		return
	}
	schedule.Run(ctx, c.log,
		schedule.Job{Name: "change notices", Every: time.Second, Wake: c.noticed, Do: c.queueNoticed},
		schedule.Job{Name: "retry vanished books", Every: time.Second, Do: c.queueVanished},
		schedule.Job{Name: "read the supplier's pause", Every: time.Second, Do: c.readPause},
		schedule.Job{Name: "probe the supplier", Every: time.Second, Do: c.probe},
		schedule.Job{Name: "sweep", Every: 2 * time.Second, Do: c.sweep},
		schedule.Job{Name: "read statistics", Every: time.Second, Do: c.readStats},
		schedule.Job{Name: "save view counts", Every: 10 * time.Second, Do: c.saveViews},
		schedule.Job{Name: "fit the shop's change rate", Every: 3 * time.Minute, Do: c.fitShopStats},
	)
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
		return c.store.ReportBrokenNotices(ctx, c.locale.Sentence(notice.Fault))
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
	if !c.limiter.acceptsWork() {
		return nil
	}
	fetches, err := c.store.NoticedBooks(ctx, 4*c.BatchSize())
	c.enqueue(fetches, causeNotice)
	return err
}

// queueVanished queues the books that the supplier has stopped listing and that are due for a retry, a few batches
// at a time.
func (c *Cache) queueVanished(ctx context.Context) error {
	if !c.limiter.acceptsWork() {
		return nil
	}
	fetches, err := c.store.VanishedBooks(ctx, 4*c.BatchSize())
	c.enqueue(fetches, causeVanished)
	return err
}

// readPause applies a Retry-After that another server received. It ignores one from before this server started,
// because the shop may have changed supplier since.
func (c *Cache) readPause(ctx context.Context) error {
	length, err := c.store.SupplierPause(ctx, c.started)
	c.limiter.pauseFor(length)
	return err
}

// probe queues one failing book when the breaker allows a test call, so that the breaker can close without a page
// view.
func (c *Cache) probe(ctx context.Context) error {
	if c.limiter.healthy() || !c.limiter.acceptsWork() {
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
	if age == 0 || c.queue.depth() > 0 || !c.limiter.acceptsWork() {
		return nil
	}
	fetches, err := c.store.BooksOlderThan(ctx, age, c.BatchSize())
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
