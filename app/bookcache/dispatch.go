package bookcache

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/policy"
	"shelftalker/app/schedule"
	"shelftalker/config"
)

const (
	maxCallsAtOnce = 8
	// databaseTimeout limits each transaction that leases books or stores answers.
	databaseTimeout = 20 * time.Second
	// databaseBackOff is how long views may not queue a book again after a database error.
	databaseBackOff = 2 * time.Second
)

// Run fetches the queued books in batches until ctx ends. It then waits for its calls to release their leases.
func (c *Cache) Run(ctx context.Context) {
	var calls sync.WaitGroup
	defer calls.Wait()
	slots := make(chan struct{}, maxCallsAtOnce)
	for ctx.Err() == nil {
		if wait, waiting := c.queue.untilReady(c.BatchSize()); !waiting || wait > 0 {
			schedule.Sleep(ctx, wait, c.queue.added)
			continue
		}
		slots <- struct{}{}
		next := c.nextCall(ctx)
		if next == nil {
			<-slots
			continue
		}
		prepaid := next.to.guard.limiter.Prepay(ctx)
		calls.Go(func() {
			defer func() { <-slots }()
			c.makeCall(prepaid, next)
			c.watches.noticed.Wake() // a notice may have arrived during the call, or more noticed books may be waiting
		})
	}
}

// call is one supplier call, for a batch of books that this server has leased.
type call struct {
	to     *supplier
	leases []models.Lease
	tasks  map[book.ISBN]*task // no entry for a book that topCandidates added
	report func(error)         // tells the guard how the call ended
}

// nextCall returns the next call to make, or nil if there is nothing to fetch. It waits for the guard before it
// takes a batch from the queue, so that books queued during the wait can join the batch.
func (c *Cache) nextCall(ctx context.Context) *call {
	to := c.supplier.Load()
	if to.source == nil { // it was removed while books were queued
		c.abandon(c.queue.take(c.queue.depth()), ErrNoSupplier, time.Time{})
		return nil
	}
	report, err := to.guard.acquire(ctx)
	if c.supplier.Load() != to { // it was replaced during the wait
		if err == nil {
			report(errNoCall)
		}
		return nil
	}
	batch := c.queue.take(to.batchSize())
	if err != nil {
		c.abandon(batch, err, time.Time{})
		return nil
	}
	next := c.leaseBatch(ctx, batch, to.batchSize())
	if next == nil {
		report(errNoCall)
		return nil
	}
	next.to, next.report = to, report
	return next
}

// leaseBatch leases the books of a batch that need fetching, and returns nil if there are none. It requeues those
// that must wait, and finishes the tasks of those that are backing off or already refreshed.
func (c *Cache) leaseBatch(ctx context.Context, batch []*task, batchSize int) *call {
	ctx, cancel := context.WithTimeout(ctx, databaseTimeout)
	defer cancel()
	result, err := c.store.AcquireLeases(ctx, c.leaseRequest(batch, batchSize))
	if errors.Is(err, models.ErrOverBudget) {
		c.abandon(batch, err, c.store.Now().Add(time.Second))
		return nil
	} else if err != nil {
		c.abandon(batch, err, c.store.Now().Add(databaseBackOff))
		return nil
	}
	next := &call{leases: result.Leases, tasks: map[book.ISBN]*task{}}
	leased := models.LeasedISBNs(result.Leases)
	for _, t := range batch {
		switch retryAt, backingOff := result.BackingOff[t.ISBN]; {
		case slices.Contains(leased, t.ISBN):
			next.tasks[t.ISBN] = t
		case slices.Contains(result.Later, t.ISBN):
			c.queue.requeue(t)
		case backingOff:
			c.queue.finish(t, errBackingOff, retryAt)
		default:
			c.queue.finish(t, nil, time.Time{})
		}
	}
	if len(leased) == 0 {
		return nil
	}
	return next
}

// leaseRequest builds the request for a batch. It fills the free slots if the settings say so, and under the budget
// policy it pays for the call. The budget may refuse only a call that contains nothing but the policy's own choices.
func (c *Cache) leaseRequest(batch []*task, batchSize int) models.LeaseRequest {
	var request models.LeaseRequest
	optional := true
	for _, t := range batch {
		request.Wants = append(request.Wants, t.FetchRequest)
		optional = optional && (t.cause == causeView || t.cause == causeFiller)
	}
	rules, now := c.rules.Load(), c.store.Now()
	if rules.FillsBatches() && len(batch) > 0 {
		// Offer more books than there are slots, since some are being fetched or backing off.
		request.MaxBooks = batchSize
		request.Spares = c.stats.topCandidates(3*(batchSize-len(batch)), request.Wants, rules.FillBatches, now)
	}
	if rules.Policy != config.ByBudget {
		return request
	}
	request.Pay = func(balance policy.CallBudget) (policy.CallBudget, bool) {
		paid := true
		balance = balance.Advance(now, rules.Budget.CallsPerDay)
		if optional {
			balance, paid = balance.Spend()
		} else {
			balance = balance.Charge()
		}
		c.stats.setCallBudget(balance)
		return balance, paid
	}
	return request
}

// abandon ends tasks with err and counts them as skipped. Views may not queue their books again before retryAt.
func (c *Cache) abandon(batch []*task, err error, retryAt time.Time) {
	for _, t := range batch {
		c.metrics.refreshes.WithLabelValues(string(t.cause), "skipped").Inc()
		c.queue.finish(t, err, retryAt)
	}
}
