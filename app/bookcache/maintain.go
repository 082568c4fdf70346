package bookcache

import (
	"context"
	"time"

	"shelftalker/app/bookapi"
	"shelftalker/app/models"
	"shelftalker/app/schedule"
)

// Maintain does the work that no view asks for, until ctx ends: notices, the sweep, and learning.
func (c *Cache) Maintain(ctx context.Context) {
	if c.supplier == nil {
		return
	}
	schedule.Run(ctx, c.log,
		schedule.Job{Name: "change notices", Every: time.Second, Wake: c.noticed, Do: c.queueNoticed},
		schedule.Job{Name: "ask again for vanished books", Every: time.Second, Do: c.queueVanished},
		schedule.Job{Name: "hear of pauses", Every: time.Second, Do: c.readPause},
		schedule.Job{Name: "probe the supplier", Every: time.Second, Do: c.probe},
		schedule.Job{Name: "sweep", Every: 2 * time.Second, Do: c.sweep},
		schedule.Job{Name: "read statistics", Every: time.Second, Do: c.readStats},
		schedule.Job{Name: "save view counts", Every: 10 * time.Second, Do: c.saveViews},
		schedule.Job{Name: "fit the shop's change rate", Every: 3 * time.Minute, Do: c.fitPool},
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
	known, err := c.store.StoreNotice(ctx, notice.ISBNs, notice.Refs)
	if known > 0 && err == nil {
		c.noticed.Fire()
	}
	return err
}

// queueNoticed takes only a few calls' worth at a time, so a storm of notices never puts visitors far back.
func (c *Cache) queueNoticed(ctx context.Context) error {
	if !c.guard.admits() {
		return nil
	}
	wants, err := c.store.NoticedBooks(ctx, 4*c.BatchSize())
	c.enqueue(wants, causeNotice)
	return err
}

// queueVanished asks again for the books that the supplier has stopped listing, a few calls' worth at a time.
func (c *Cache) queueVanished(ctx context.Context) error {
	if !c.guard.admits() {
		return nil
	}
	wants, err := c.store.VanishedBooks(ctx, 4*c.BatchSize())
	c.enqueue(wants, causeVanished)
	return err
}

// readPause ignores a pause from before this server started, which may have been another supplier's.
func (c *Cache) readPause(ctx context.Context) error {
	length, err := c.store.SupplierPause(ctx, c.started)
	c.guard.pauseFor(length)
	return err
}

// probe tries a failing book when the breaker allows, so that the shop recovers without a visitor having to find out.
func (c *Cache) probe(ctx context.Context) error {
	if c.guard.healthy() || !c.guard.admits() {
		return nil
	}
	wants, err := c.store.FailingBooks(ctx, 1)
	c.enqueue(wants, causeProbe)
	return err
}

// sweep adds one call's worth, and only when nothing else is waiting.
func (c *Cache) sweep(ctx context.Context) error {
	c.queue.forgetBackOffs(c.store.Now())
	age := c.rules.Load().SweepAfter.Std()
	if age == 0 || c.queue.depth() > 0 || !c.guard.admits() {
		return nil
	}
	wants, err := c.store.BooksOlderThan(ctx, age, c.BatchSize())
	c.enqueue(wants, causeSweep)
	return err
}

func (c *Cache) enqueue(wants []models.Want, why cause) {
	requests := make([]request, len(wants))
	for i, want := range wants {
		requests[i] = request{want, why}
	}
	c.queue.add(requests, c.store.Now())
}
