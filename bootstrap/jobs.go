package bootstrap

import (
	"context"
	"time"

	"shelftalker/app/booksync"
	"shelftalker/app/orders"
	"shelftalker/app/schedule"
	"shelftalker/app/stock"
)

// jobs lists the background jobs. The BookCache has its own, in Cache.Maintain.
func (a *App) jobs() []schedule.Job {
	jobs := []schedule.Job{
		{Name: "poll for changes", Every: 200 * time.Millisecond, Do: a.Store.PollChanges},
		{Name: "apply the settings", Every: 500 * time.Millisecond, Do: a.watchSettings},
		{Name: "list the posts", Every: 2 * time.Second, Do: a.catalogue.Load},
		{Name: "update the search index", Every: time.Second, Do: a.catalogue.Index.Update},
		{Name: "finish imports of stock", Every: 3 * time.Second, Do: a.Stock.Resume},
		{Name: "verify the database", Every: 10 * time.Second, Do: a.health.Verify},
		{Name: "prune imports of stock", Every: time.Hour, Do: a.Stock.Prune},
		{Name: "remove unused pictures and books", Every: time.Hour, Do: a.Store.RemoveUnused},

		a.configuredJob("read the source's feed and list", booksync.WorkEvery, func(ctx context.Context, c *configured) error { return c.sync.Work(ctx) }),
		a.configuredJob("look up viewed books", 250*time.Millisecond, func(ctx context.Context, c *configured) error { return c.filler.ViewedBooks(ctx) }),
		a.configuredJob("look up untitled books", 500*time.Millisecond, func(ctx context.Context, c *configured) error { return c.filler.UntitledBooks(ctx) }),
		a.configuredJob("fetch covers", time.Second, func(ctx context.Context, c *configured) error { return c.filler.Covers(ctx) }),
		a.configuredJob("look up details", time.Second, func(ctx context.Context, c *configured) error {
			_, err := c.filler.Details(ctx, nil)
			return err
		}),
		a.configuredJob("lapse holds and queue reminders", time.Second, func(ctx context.Context, c *configured) error {
			return orders.Desk{Store: a.Store, Books: a.Cache, Site: c.shop.Site, Mail: c.shop.HasMail}.Work(ctx)
		}),
		a.configuredJob("prune", time.Minute, func(ctx context.Context, c *configured) error {
			return a.Store.Prune(ctx, c.shop.Site.Reservations.EraseAfter.Std())
		}),
		a.configuredJob("send mail", time.Second, func(ctx context.Context, c *configured) error {
			if c.mailer == nil {
				return nil
			}
			return c.mailer.Send(ctx)
		}),
	}
	if path := a.options.Env.StockFile; path != "" {
		jobs = append(jobs, schedule.Job{Name: "watch STOCK_FILE", Every: time.Second, Do: (&stock.Watcher{Importer: a.Stock, Path: path}).Poll})
	}
	if a.Backups != nil {
		jobs = append(jobs, schedule.Job{Name: "back up", Every: time.Minute, Wake: a.Backups.Wanted, Do: a.Backups.Work})
	}
	return jobs
}

// configuredJob returns a job that runs with the current parts, and is interrupted when they are replaced.
func (a *App) configuredJob(name string, every time.Duration, do func(context.Context, *configured) error) schedule.Job {
	return schedule.Job{Name: name, Every: every, Do: func(ctx context.Context) error {
		current := a.current.Load()
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		defer context.AfterFunc(current.lifetime, cancel)()
		if err := do(ctx, current); current.lifetime.Err() == nil {
			return err
		}
		return nil
	}}
}
