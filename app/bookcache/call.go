package bookcache

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"shelftalker/app/bookapi"
	"shelftalker/app/models"
	"shelftalker/app/schedule"
	"shelftalker/config"
)

// makeCall calls the supplier and stores what it says. ctx is the server's, never a visitor's.
func (c *Cache) makeCall(ctx context.Context, call *call) {
	answers, err := c.fetch(ctx, call.leases)
	stopping := err != nil && ctx.Err() != nil

	// An answer is worth storing even while the server stops.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), databaseLimit)
	defer cancel()
	if stopping {
		call.report(errNoCall)
		c.giveUp(call, cmp.Or(c.store.Release(ctx, call.leases), err))
		return
	}
	call.report(c.guard.blame(models.LeasedISBNs(call.leases), err))
	if err != nil {
		c.metrics.failures.Inc()
		c.log.Warn("the supplier failed", "books", len(call.leases), "first", call.leases[0].ISBN, "error", err)
	}
	if saysWhen(err) {
		if err := c.store.PauseSupplier(ctx, retryAfter(err)); err != nil {
			c.log.Error("the other servers were not told of the supplier's Retry-After", "error", err)
		}
	}
	results := resultsOf(call.leases, answers, err)
	stored, err := c.store.StoreFetched(ctx, c.translated(results), err != nil)
	if err != nil {
		c.log.Error("a refresh could not be stored", "books", len(results), "error", err)
		c.giveUp(call, err)
		return
	}
	for _, result := range results {
		if stored[result.ISBN].Vanished {
			result.Err = models.ErrVanished
		}
		why := causeSpare
		if f := call.flights[result.ISBN]; f != nil {
			why = f.cause
			defer c.queue.finish(f, result.Err, stored[result.ISBN].RetryAt)
		}
		c.metrics.refreshes.WithLabelValues(string(why), outcome(result, stored[result.ISBN])).Inc()
		if result.Err == nil {
			c.ledger.refreshed(result.ISBN, result.Began)
		}
	}
}

// giveUp leaves the leases to lapse.
func (c *Cache) giveUp(call *call, err error) {
	c.abandon(slices.Collect(maps.Values(call.flights)), err, c.store.Now().Add(databaseBackOff))
}

// fetch keeps the leases alive meanwhile, so they can be short whatever the supplier's time-out.
func (c *Cache) fetch(ctx context.Context, leases []models.Lease) (bookapi.Answers, error) {
	ctx, cancel := context.WithTimeout(ctx, c.callLimit)
	defer cancel()
	const renewEvery = models.LeaseLength / 3
	renewal := time.AfterFunc(renewEvery, func() {
		schedule.Run(ctx, c.log, schedule.Job{Name: "renew leases", Every: renewEvery, Do: func(ctx context.Context) error {
			return c.store.Renew(ctx, leases)
		}})
	})
	defer renewal.Stop()

	began := time.Now()
	answers, err := c.supplier.Fetch(ctx, models.LeasedISBNs(leases))
	c.noteLatency(time.Since(began))
	return answers, err
}

func (c *Cache) noteLatency(took time.Duration) {
	c.metrics.latency.Observe(took.Seconds())
	rules := c.rules.Load()
	window := rules.ExpireAfter - rules.TTL.RefreshAfter
	if rules.Policy != config.ByTTL || rules.ExpireAfter == 0 || took <= window.Std() {
		return
	}
	c.metrics.overWindow.Inc()
	c.metrics.windowWarning.Do(func() {
		c.log.Warn("the supplier's latency exceeds the window between refresh_after and expire_after, so visitors will wait; widen it",
			"latency", took.Round(time.Millisecond), "window", window.Std())
	})
}

func resultsOf(leases []models.Lease, answers bookapi.Answers, callErr error) []models.Fetched {
	results := make([]models.Fetched, len(leases))
	for i, lease := range leases {
		answer, known := answers[lease.ISBN]
		results[i] = models.Fetched{Lease: lease, Err: cmp.Or(callErr, answer.Err), RetryAfter: retryAfter(callErr)}
		if known && results[i].Err == nil {
			results[i].Book, results[i].Refs = &answer.Book, answer.Refs
		}
	}
	return results
}

// translated returns results with their errors in the shop's language, since staff read them as they are stored.
func (c *Cache) translated(results []models.Fetched) []models.Fetched {
	results = slices.Clone(results)
	for i, result := range results {
		if result.Err != nil {
			results[i].Err = errors.New(c.locale.Text(result.Err))
		}
	}
	return results
}

func outcome(result models.Fetched, stored models.Stored) string {
	switch {
	case stored.Vanished:
		return "vanished"
	case result.Err != nil:
		return "failed"
	case result.Book == nil:
		return "not_found"
	case stored.Changed:
		return "changed"
	}
	return "unchanged"
}
