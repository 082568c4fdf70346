package bookcache

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/config"
)

const (
	maxCallsAtOnce = 8
	// databaseLimit bounds each of the cache's own transactions.
	databaseLimit = 20 * time.Second
	// databaseBackOff keeps views from queueing a book again at once while the database is away.
	databaseBackOff = 2 * time.Second
)

// Run turns queued books into supplier calls until ctx ends, and returns when their leases are given back.
func (c *Cache) Run(ctx context.Context) {
	if c.supplier == nil {
		return
	}
	var calls sync.WaitGroup
	defer calls.Wait()
	slots := make(chan struct{}, maxCallsAtOnce)
	for ctx.Err() == nil {
		if wait, waiting := c.queue.untilReady(c.BatchSize()); !waiting || wait > 0 {
			sleep(ctx, wait, c.queue.added)
			continue
		}
		slots <- struct{}{}
		next := c.nextCall(ctx)
		if next == nil {
			<-slots
			continue
		}
		calls.Go(func() {
			defer func() { <-slots }()
			c.makeCall(ctx, next)
			c.noticed.Fire() // a notice may have come during the call, or be waiting for room
		})
	}
}

// call is a batch of books that this server has the right to fetch.
type call struct {
	leases  []models.Lease
	flights map[book.ISBN]*flight // a book in a spare seat has none
	report  func(error)
}

// nextCall takes a batch only once the guard lets it go, so a batch that has had to wait is a full one.
func (c *Cache) nextCall(ctx context.Context) *call {
	report, err := c.guard.enter(ctx)
	batch := c.queue.take(c.BatchSize())
	if err != nil {
		c.abandon(batch, err, time.Time{})
		return nil
	}
	next := c.claim(ctx, batch)
	if next == nil {
		report(errNoCall)
		return nil
	}
	c.guard.spend()
	next.report = report
	return next
}

// claim leases what it can of a batch, and deals with the rest.
func (c *Cache) claim(ctx context.Context, batch []*flight) *call {
	ctx, cancel := context.WithTimeout(ctx, databaseLimit)
	defer cancel()
	claim, err := c.store.Claim(ctx, c.claimRequest(batch))
	if errors.Is(err, models.ErrOverBudget) {
		c.abandon(batch, err, c.store.Now().Add(time.Second))
		return nil
	} else if err != nil {
		c.abandon(batch, err, c.store.Now().Add(databaseBackOff))
		return nil
	}
	next := &call{leases: claim.Leases, flights: map[book.ISBN]*flight{}}
	leased := models.LeasedISBNs(claim.Leases)
	for _, f := range batch {
		switch retryAt, backingOff := claim.BackingOff[f.ISBN]; {
		case slices.Contains(leased, f.ISBN):
			next.flights[f.ISBN] = f
		case slices.Contains(claim.Later, f.ISBN):
			c.queue.putBack(f)
		case backingOff:
			c.queue.finish(f, errBackingOff, retryAt)
		default:
			c.queue.finish(f, nil, time.Time{})
		}
	}
	if len(leased) == 0 {
		return nil
	}
	return next
}

func (c *Cache) claimRequest(batch []*flight) models.ClaimRequest {
	var request models.ClaimRequest
	optional := true
	for _, f := range batch {
		request.Wants = append(request.Wants, f.Want)
		optional = optional && (f.cause == causeView || f.cause == causeSpare)
	}
	rules, now := c.rules.Load(), c.store.Now()
	if rules.Policy != config.ByBudget {
		return request
	}
	request.Spares = c.ledger.mostDeserving(c.BatchSize()-len(batch), request.Wants, now)
	request.Pay = func(purse models.Purse) (models.Purse, bool) {
		paid := true
		if purse = purse.Advance(now, rules.Budget.CallsPerDay); optional {
			purse, paid = purse.Spend()
		} else {
			purse = purse.Charge()
		}
		c.ledger.setPurse(purse)
		return purse, paid
	}
	return request
}

func (c *Cache) abandon(batch []*flight, err error, retryAt time.Time) {
	for _, f := range batch {
		c.metrics.refreshes.WithLabelValues(string(f.cause), "skipped").Inc()
		c.queue.finish(f, err, retryAt)
	}
}
