package bootstrap

import (
	"context"
	"time"

	"shelftalker/app/booksync"
	"shelftalker/app/schedule"
	"shelftalker/app/stock"
	"shelftalker/internal/db"
	"shelftalker/internal/sales"
)

// jobs lists the background jobs. The BookCache has its own, in Cache.Maintain. Only the first asks the database at every tick. The
// others look at memory or at files, run seldom, or rest until a topic or the clock gives them work: see db.Watch.
func (a *App) jobs() []schedule.Job {
	jobs := []schedule.Job{
		{Name: "poll for changes", Every: 200 * time.Millisecond, Do: a.Store.DB().PollChanges},
		{Name: "apply the settings", Every: 500 * time.Millisecond, Do: a.watchSettings},
		{Name: "list the posts", Every: 2 * time.Second, Do: a.catalogue.Load},
		{Name: "update the search index", Every: time.Second, Do: a.catalogue.Index.Update},
		{Name: "verify the database", Every: 10 * time.Second, Do: a.health.Verify},
		{Name: "prune imports of stock", Every: time.Hour, Do: a.Stock.Prune},
		{Name: "prune the drops in stock", Every: time.Hour, Do: a.pruneDrops},
		{Name: "remove unused pictures and books", Every: time.Hour, Do: a.Store.RemoveUnused},
		{Name: "prune", Every: time.Minute, Do: a.do((*configured).prune)},
		{Name: "look up viewed books", Every: 250 * time.Millisecond, Do: a.do((*configured).lookUpViewed)},
		{Name: "look up untitled books", Every: 500 * time.Millisecond, Do: a.do((*configured).lookUpUntitled)},

		a.watch(db.JobOutbox).Job("send mail", time.Second, a.work((*configured).sendMail)),
		a.watch(db.JobOrders).LazyJob("lapse holds and queue reminders", time.Second, a.work((*configured).lapse)),
		a.watch(db.JobPayments).Job("check payments and send refunds", time.Second, a.work((*configured).checkPayments)),
		a.watch(db.JobSweep).LazyJob("read the provider's lists", time.Second, a.work((*configured).sweepPayments)),
		a.watch(db.JobAlerts, db.AnyBook, db.TopicStock, db.TopicStockDate, db.TopicPublished).
			LazyJob("tell that books are back", time.Second, a.work((*configured).queueStockAlerts)),
		a.watch(db.JobSync, db.TopicStockDate).LazyJob("read the source's feed and list", booksync.WorkEvery, a.work((*configured).readSource)),
		a.watch(db.JobDetails).LazyJob("look up details", time.Second, a.work((*configured).lookUpDetails)),
		a.watch(db.JobCovers).LazyJob("fetch covers", time.Second, a.work((*configured).fetchCovers)),
		a.watch(db.TopicStockDate).Job("estimate the till's sales", time.Second, a.estimateSales),
		a.watch(db.JobImport, db.TopicStockUse).LazyJob("finish imports of stock", 3*time.Second, a.resumeImport),
	}
	if path := a.options.Env.StockFile; path != "" {
		jobs = append(jobs, schedule.Job{Name: "watch STOCK_FILE", Every: time.Second, Do: (&stock.Watcher{Importer: a.Stock, Path: path}).Poll})
	}
	if a.Backups != nil {
		jobs = append(jobs, schedule.Job{Name: "back up", Every: time.Minute, Wake: a.Backups.Wanted, Do: a.Backups.Work})
	}
	return jobs
}

// watch returns a Watch that a change of the settings wakes too.
func (a *App) watch(topics ...db.Topic) *db.Watch {
	return a.Store.DB().Watch(append(topics, db.JobSettings)...)
}

// work returns work that runs with the current parts, and is interrupted when they are replaced.
func (a *App) work(work func(*configured, context.Context) (time.Time, error)) db.Work {
	return func(ctx context.Context) (time.Time, error) {
		current := a.current.Load()
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		defer context.AfterFunc(current.lifetime, cancel)()
		next, err := work(current, ctx)
		if current.lifetime.Err() != nil {
			return a.Store.Now(), nil
		}
		return next, err
	}
}

// do is work for a job that does not rest.
func (a *App) do(do func(*configured, context.Context) error) func(context.Context) error {
	work := a.work(func(c *configured, ctx context.Context) (time.Time, error) { return time.Time{}, do(c, ctx) }) //nolint:revive // a method expression has its receiver first
	return func(ctx context.Context) error {
		_, err := work(ctx)
		return err
	}
}

func (a *App) resumeImport(ctx context.Context) (time.Time, error) {
	if err := a.Stock.Resume(ctx); err != nil {
		return time.Time{}, err
	}
	return a.Store.NextDue(ctx, db.JobImport)
}

// estimateSales follows an import, and is no part of it, since a large shop's history takes a second to read.
func (a *App) estimateSales(ctx context.Context) (time.Time, error) {
	if !a.Store.StockState().InUse {
		return time.Time{}, nil
	}
	state, err := a.Store.ReadStockState(ctx)
	if err != nil {
		return time.Time{}, err
	}
	if running, err := a.Store.RunningImport(ctx); running != nil || err != nil { // its end is announced
		return time.Time{}, err
	}
	_, err = sales.UpdateOutlook(ctx, a.Store.DB(), state.Version, state.CountedAt)
	return time.Time{}, err
}

func (a *App) pruneDrops(ctx context.Context) error { return sales.Prune(ctx, a.Store.DB()) }

func (c *configured) prune(ctx context.Context) error {
	if err := c.desk.Store.EraseOldSales(ctx, c.desk.Rules.KeepPaidFor); err != nil {
		return err
	}
	return c.store.Prune(ctx, c.shop.Site.Reservations.EraseAfter.Std())
}

func (c *configured) checkPayments(ctx context.Context) (time.Time, error) {
	return c.desk.Payments().Work(ctx)
}

func (c *configured) sweepPayments(ctx context.Context) (time.Time, error) {
	return c.desk.Payments().Sweep(ctx, !c.swept.Swap(true))
}

func (c *configured) lookUpViewed(ctx context.Context) error { return c.filler.ViewedBooks(ctx) }

func (c *configured) lookUpUntitled(ctx context.Context) error { return c.filler.UntitledBooks(ctx) }

func (c *configured) readSource(ctx context.Context) (time.Time, error) { return c.sync.WorkUntil(ctx) }

func (c *configured) lapse(ctx context.Context) (time.Time, error) { return c.desk.Lapse(ctx) }

func (c *configured) queueStockAlerts(ctx context.Context) (time.Time, error) {
	return time.Time{}, c.desk.QueueStockAlerts(ctx)
}

func (c *configured) sendMail(ctx context.Context) (time.Time, error) {
	if c.mailer == nil {
		return time.Time{}, nil
	}
	return c.mailer.Work(ctx)
}

func (c *configured) lookUpDetails(ctx context.Context) (time.Time, error) {
	if _, err := c.filler.Details(ctx, nil); err != nil || len(c.filler.Sources.Details) == 0 {
		return time.Time{}, err
	}
	return c.store.NextDue(ctx, db.JobDetails)
}

func (c *configured) fetchCovers(ctx context.Context) (time.Time, error) {
	if err := c.filler.Covers(ctx); err != nil {
		return time.Time{}, err
	}
	return c.store.NextDue(ctx, db.JobCovers)
}
