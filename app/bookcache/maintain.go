package bookcache

import (
	"context"
	"time"

	"shelftalker/app/bookapi"
	"shelftalker/app/models"
	"shelftalker/app/schedule"
	"shelftalker/internal/db"
)

// jobWatches let the jobs rest until there is work for them.
type jobWatches struct{ noticed, vanished, pause, sweep, awaited, stats *db.Watch }

func newJobWatches(d *db.DB) jobWatches {
	return jobWatches{
		noticed:  d.Watch(db.JobNoticed),
		vanished: d.Watch(db.JobVanished),
		pause:    d.Watch(db.JobPause),
		sweep:    d.Watch(db.TopicPublished, db.TopicStock),
		awaited:  d.Watch(db.JobAlerts, db.TopicStockUse),
		stats:    d.Watch(db.JobStats),
	}
}

// wakeAll makes every job look for work again. Call it when the settings or the supplier change.
func (w jobWatches) wakeAll() {
	for _, watch := range []*db.Watch{w.noticed, w.vanished, w.pause, w.sweep, w.awaited, w.stats} {
		watch.Wake()
	}
}

// Maintain runs the cache's background jobs until ctx ends, and then saves the remaining view counts. The jobs
// rest while there is no supplier.
func (c *Cache) Maintain(ctx context.Context) {
	jobs := []schedule.Job{
		c.watches.noticed.Job("change notices", time.Second, c.queueNoticed),
		c.watches.vanished.LazyJob("retry vanished books", time.Second, c.queueVanished),
		c.watches.pause.Job("read the supplier's pause", time.Second, c.readPause),
		c.watches.sweep.LazyJob("sweep", 2*time.Second, c.sweep),
		c.watches.awaited.LazyJob("check awaited books", 2*time.Second, c.sweepAwaited),
		c.watches.stats.LazyJob("read statistics", time.Second, c.readStats),
		{Name: "probe the supplier", Every: time.Second, Do: c.probe},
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
	c.ticker.Run(ctx, c.log, jobs...)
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
	_, err := c.store.StoreNotice(ctx, notice.ISBNs, notice.Refs)
	return err
}

// queueNoticed queues books that have a change notice.
func (c *Cache) queueNoticed(ctx context.Context) (next time.Time, err error) {
	return c.queueDue(ctx, db.JobNoticed, c.store.NoticedBooks, causeNotice)
}

// queueVanished queues the books that the supplier has stopped listing, and that are due for a retry.
func (c *Cache) queueVanished(ctx context.Context) (next time.Time, err error) {
	return c.queueDue(ctx, db.JobVanished, c.store.VanishedBooks, causeVanished)
}

// queueDue queues the books that list returns, and returns when to look again. It takes at most four batches at a time, so that a
// long backlog does not delay the refreshes that visitors are waiting for.
func (c *Cache) queueDue(ctx context.Context, job db.Topic, list func(context.Context, int) ([]models.FetchRequest, error), reason cause) (time.Time, error) {
	if !c.guard().acceptsWork() {
		return c.store.Now(), nil
	}
	fetches, err := list(ctx, 4*c.BatchSize())
	c.enqueue(fetches, reason)
	if err != nil || len(fetches) > 0 {
		return c.store.Now(), err
	}
	return c.store.NextDue(ctx, job)
}

// readPause applies a Retry-After that another server received. It ignores one from before the supplier was set,
// which may be another supplier's.
func (c *Cache) readPause(ctx context.Context) (next time.Time, err error) {
	current := c.supplier.Load()
	length, err := c.store.SupplierPause(ctx, current.since)
	current.guard.breaker.Pause(length)
	return time.Time{}, err
}

// probe queues one failing book when the breaker allows a test call, so that the breaker can close without a page
// view.
func (c *Cache) probe(ctx context.Context) error {
	if c.guard().healthy() || !c.guard().acceptsWork() {
		return nil
	}
	fetches, err := c.store.FailingBooks(ctx, 1)
	c.enqueue(fetches, causeProbe)
	return err
}

// sweep queues one batch of copies older than sweep_after.
func (c *Cache) sweep(ctx context.Context) (next time.Time, err error) {
	c.queue.pruneBackOffs(c.store.Now())
	age := c.rules.Load().SweepAfter.Std()
	if age == 0 {
		return time.Time{}, nil
	}
	return c.queueOld(ctx, age, c.store.BooksOlderThan)
}

// awaitedAge is how old the copy of a book may get while somebody waits to be told that it is back.
const awaitedAge = 24 * time.Hour

// sweepAwaited is sweep for the books that have a stock alert, which nobody may be viewing.
func (c *Cache) sweepAwaited(ctx context.Context) (next time.Time, err error) {
	return c.queueOld(ctx, awaitedAge, c.store.AwaitedBooks)
}

// queueOld queues one batch, but only if the queue is empty. If no book is old enough, it looks again after a tenth of the age.
func (c *Cache) queueOld(ctx context.Context, age time.Duration, list func(context.Context, time.Duration, int) ([]models.FetchRequest, error)) (time.Time, error) {
	now := c.store.Now()
	if c.queue.depth() > 0 || !c.guard().acceptsWork() {
		return now, nil
	}
	fetches, err := list(ctx, age, c.BatchSize())
	c.enqueue(fetches, causeSweep)
	if len(fetches) > 0 {
		return now, err
	}
	return now.Add(age / 10), err
}

func (c *Cache) enqueue(fetches []models.FetchRequest, reason cause) {
	requests := make([]request, len(fetches))
	for i, fetch := range fetches {
		requests[i] = request{fetch, reason}
	}
	c.queue.add(requests, c.store.Now())
}
