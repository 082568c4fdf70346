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
)

// statsOverlap is read twice, to allow for slow commits and for servers' clocks differing.
const statsOverlap = 3 * time.Second

// readStats brings the ledger up to date with all servers' fetches, views and spending.
func (c *Cache) readStats(ctx context.Context) error {
	now, last, since := c.store.Now(), c.ledger.readAt.Load(), time.Time{}
	if last != 0 {
		since = time.UnixMicro(last).UTC().Add(-statsOverlap)
	}
	if err := c.store.EachStat(ctx, since, c.ledger.learn); err != nil {
		return err
	}
	c.ledger.readAt.CompareAndSwap(last, now.UnixMicro())
	rules := c.rules.Load()
	if rules.Policy != config.ByBudget {
		return nil
	}
	purse, err := c.store.Purse(ctx)
	if err != nil {
		return err
	}
	advance := func(p models.Purse) (models.Purse, bool) { return p.Advance(now, rules.Budget.CallsPerDay), true }
	if purse == (models.Purse{}) { // it earns nothing until it is first stored
		err = c.store.ChangePurse(ctx, advance)
	}
	purse, _ = advance(purse)
	c.ledger.setPurse(purse)
	return err
}

// saveViews writes in short transactions, so that staff's saves slip in between.
func (c *Cache) saveViews(ctx context.Context) error {
	all := c.ledger.unsavedViews()
	for isbns := range slices.Chunk(slices.Collect(maps.Keys(all)), 500) {
		counts := make(map[book.ISBN]int, len(isbns))
		for _, isbn := range isbns {
			counts[isbn] = all[isbn]
		}
		if err := c.store.AddViews(ctx, counts); err != nil {
			return err
		}
		c.ledger.savedViews(counts)
	}
	return nil
}

func (c *Cache) fitPool(ctx context.Context) error {
	recent, err := c.store.RecentObservations(ctx)
	if err == nil {
		c.ledger.setPool(policy.FitPool(recent))
	}
	return err
}

// Learned returns what is known of every book that has been fetched or viewed, and of the shop.
func (c *Cache) Learned() ([]BookState, policy.Shop) { return c.ledger.snapshot() }

// Outlook is what the cache expects of one book.
type Outlook struct {
	policy.Forecast
	ChangesPerDay  float64
	ViewsPerDay    float64
	ChanceOutdated float64
}

// Outlook says what has been learned of a book, and why and when it will next be refreshed.
func (c *Cache) Outlook(b *models.Book) Outlook {
	c.ledger.mu.Lock()
	state, shop := c.ledger.account(b.ISBN).State, c.ledger.shop
	c.ledger.mu.Unlock()
	state.RefreshedAt = b.Copy().RefreshedAt

	now := c.store.Now()
	outlook := Outlook{
		Forecast:      c.rules.Load().policy.Explain(state, &shop, now),
		ChangesPerDay: state.ChangesPerDay(shop.Pool), ViewsPerDay: state.Views.PerDay(now),
		ChanceOutdated: state.ChanceOutdated(shop.Pool, now),
	}
	switch {
	case c.supplier == nil:
		outlook.Forecast = policy.Forecast{Why: "Never: the shop has no source of prices."}
	case b.RetryAt != nil && b.RetryAt.After(now):
		outlook.Forecast = policy.Forecast{Why: "The last check failed, so the book is left alone for a while.", At: *b.RetryAt}
	case b.NoticeSeq != nil:
		outlook.Forecast = policy.Forecast{Why: "In a moment: the book is new, or the supplier has said that it changed."}
	}
	return outlook
}
