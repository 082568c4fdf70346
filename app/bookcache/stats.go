package bookcache

import (
	"context"
	"maps"
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/policy"
	"shelftalker/config"
	"shelftalker/lang"
)

// statsOverlap is how far each read of the statistics overlaps the previous one, to allow for slow commits and for
// differences between servers' clocks.
const statsOverlap = 3 * time.Second

// readStats updates the statsCache from the database, which has the fetches, views and spending of all servers.
func (c *Cache) readStats(ctx context.Context) (next time.Time, err error) {
	now := c.store.Now()
	last := c.stats.readAt.Load()
	var since time.Time
	if last != 0 {
		since = time.UnixMicro(last).UTC().Add(-statsOverlap)
	}
	if err := c.store.EachStat(ctx, since, func(stats []models.BookStat) { c.stats.update(stats, now) }); err != nil {
		return time.Time{}, err
	}
	c.stats.readAt.CompareAndSwap(last, now.UnixMicro())
	return time.Time{}, c.readBudget(ctx, now)
}

func (c *Cache) readBudget(ctx context.Context, now time.Time) error {
	rules := c.rules.Load()
	if rules.Policy != config.ByBudget {
		return nil
	}
	balance, err := c.store.CallBudget(ctx)
	if err != nil {
		return err
	}
	advance := func(p policy.CallBudget) (policy.CallBudget, bool) {
		return p.Advance(now, rules.Budget.CallsPerDay), true
	}
	if balance == (policy.CallBudget{}) { // a new budget accrues tokens only once it is stored
		err = c.store.UpdateCallBudget(ctx, advance)
	}
	balance, _ = advance(balance)
	c.stats.setCallBudget(balance)
	return err
}

// saveViews adds this server's view counts to the database. It uses short transactions, so that other writes do not
// wait long.
func (c *Cache) saveViews(ctx context.Context) error {
	all := c.stats.unsavedViews()
	for isbns := range slices.Chunk(slices.Collect(maps.Keys(all)), 500) {
		counts := make(map[book.ISBN]int, len(isbns))
		for _, isbn := range isbns {
			counts[isbn] = all[isbn]
		}
		if err := c.store.AddViews(ctx, counts); err != nil {
			return err
		}
		c.stats.markViewsSaved(counts)
		c.watches.stats.Wake()
	}
	return nil
}

func (c *Cache) fitShopStats(ctx context.Context) error {
	recent, err := c.store.RecentObservations(ctx)
	if err == nil {
		c.stats.setShopStats(policy.FitShopStats(recent))
	}
	return err
}

// Stats returns the statistics of every book that has been fetched or viewed, and those of the whole shop.
func (c *Cache) Stats() ([]BookState, policy.Shop) { return c.stats.snapshot() }

// BookForecast is a book's next refresh, with the estimates behind it.
type BookForecast struct {
	policy.Forecast
	ChangesPerDay  float64
	ViewsPerDay    float64
	ChanceOutdated float64
}

// Forecast returns a book's estimated rates, and why and when it will next be refreshed.
func (c *Cache) Forecast(b *models.Book) BookForecast {
	c.stats.mu.Lock()
	state, shop := c.stats.entry(b.ISBN).State, c.stats.shop
	c.stats.mu.Unlock()
	held := b.Copy()
	state.RefreshedAt = held.ConfirmedAt()

	now := c.store.Now()
	forecast := BookForecast{
		Forecast:      c.rules.Load().policy.Explain(state, &shop, now),
		ChangesPerDay: state.ChangesPerDay(shop.Pool), ViewsPerDay: state.Views.PerDay(now),
		ChanceOutdated: state.ChanceOutdated(shop.Pool, now),
	}
	switch {
	case !held.FollowsSupplier():
		forecast.Forecast = policy.NewForecast(lang.M("forecast.from_till"), time.Time{})
	case !c.hasSupplier():
		forecast.Forecast = policy.NewForecast(lang.M("forecast.no_supplier"), time.Time{})
	case b.RetryAt != nil && b.RetryAt.After(now):
		forecast.Forecast = policy.NewForecast(lang.M("forecast.backing_off"), *b.RetryAt)
	case b.NoticeSeq != nil:
		forecast.Forecast = policy.NewForecast(lang.M("forecast.noticed"), time.Time{})
	}
	return forecast
}
