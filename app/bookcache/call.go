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

// makeCall calls the supplier, stores the answers and finishes the call's tasks. ctx must be the server's context
// and not a request's, so that a visitor who leaves does not cancel a shared call.
func (c *Cache) makeCall(ctx context.Context, call *call) {
	answers, err := c.fetch(ctx, call.to, call.leases)
	stopping := err != nil && ctx.Err() != nil

	// Store the answers even if the server is shutting down.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), databaseTimeout)
	defer cancel()
	if stopping {
		call.report(errNoCall)
		c.failCall(call, cmp.Or(c.store.Release(ctx, call.leases), err))
		return
	}
	call.report(call.to.guard.errorForBreaker(models.LeasedISBNs(call.leases), err))
	if err != nil {
		c.metrics.failures.Inc()
		c.log.Warn("the supplier failed", "books", len(call.leases), "first", call.leases[0].ISBN, "error", err)
	}
	c.sharePause(ctx, err)
	results := resultsOf(call.leases, answers, err)
	stored, err := c.store.StoreFetched(ctx, c.translated(results), err != nil)
	if err != nil {
		c.log.Error("a refresh could not be stored", "books", len(results), "error", err)
		c.failCall(call, err)
		return
	}
	for _, result := range results {
		if stored[result.ISBN].Vanished {
			result.Err = models.ErrVanished
		}
		reason := causeFiller
		if t := call.tasks[result.ISBN]; t != nil {
			reason = t.cause
			defer c.queue.finish(t, result.Err, stored[result.ISBN].RetryAt)
		}
		c.metrics.refreshes.WithLabelValues(string(reason), outcomeLabel(result, stored[result.ISBN])).Inc()
		if result.Err == nil {
			c.stats.setRefreshedAt(result.ISBN, result.Began)
		}
	}
}

// sharePause tells the other servers of the Retry-After in err, if it has one.
func (c *Cache) sharePause(ctx context.Context, err error) {
	if !hasRetryAfter(err) {
		return
	}
	if err := c.store.PauseSupplier(ctx, retryAfter(err)); err != nil {
		c.log.Error("the other servers were not told of the supplier's Retry-After", "error", err)
	}
}

// failCall ends a call's tasks with err. It does not release their leases, which expire by themselves.
func (c *Cache) failCall(call *call, err error) {
	c.abandon(slices.Collect(maps.Values(call.tasks)), err, c.store.Now().Add(databaseBackOff))
}

// fetch calls the supplier and renews the leases until it answers. Leases can therefore be much shorter than the
// supplier's time-out.
func (c *Cache) fetch(ctx context.Context, from *supplier, leases []models.Lease) (bookapi.Answers, error) {
	ctx, cancel := context.WithTimeout(ctx, from.callLimit)
	defer cancel()
	const renewEvery = models.LeaseLength / 3
	renewal := time.AfterFunc(renewEvery, func() {
		schedule.Run(ctx, c.log, schedule.Job{Name: "renew leases", Every: renewEvery, Do: func(ctx context.Context) error {
			return c.store.Renew(ctx, leases)
		}})
	})
	defer renewal.Stop()

	began := time.Now()
	answers, err := from.source.Fetch(ctx, models.LeasedISBNs(leases))
	c.recordLatency(time.Since(began))
	return answers, err
}

// recordLatency updates the metrics. Under the ttl policy it also warns if a call took longer than the time between
// refresh_after and expire_after, because copies then expire before their refresh arrives.
func (c *Cache) recordLatency(took time.Duration) {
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
			results[i].Variants = answer.Variants
		}
	}
	return results
}

// translated returns results with their errors in the shop's language, because the admin pages show the stored text.
func (c *Cache) translated(results []models.Fetched) []models.Fetched {
	results = slices.Clone(results)
	for i, result := range results {
		if result.Err != nil {
			results[i].Err = errors.New(c.locale.Load().Text(result.Err))
		}
	}
	return results
}

// outcomeLabel returns the "outcome" label of the metric refreshes_total.
func outcomeLabel(result models.Fetched, stored models.Stored) string {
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
