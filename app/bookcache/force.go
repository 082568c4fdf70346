package bookcache

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/schedule"
	"shelftalker/lang"
)

// Errors of a forced refresh.
var (
	ErrNoSupplier    = lang.Error("bookcache.no_supplier")
	ErrStillFetching = lang.Error("bookcache.still_fetching")
)

// maxForcedAtOnce is how many books Refresh queues at a time. It leaves most of the queue free for page views.
const maxForcedAtOnce = 500

// Refresh fetches books regardless of the policy, waits for them, and returns the errors of those that failed. It
// never reuses a supplier call that had already begun. If ctx ends first, the books queued so far are still fetched.
// progress, if not nil, is called once for each finished book.
func (c *Cache) Refresh(ctx context.Context, isbns []book.ISBN, progress func()) map[book.ISBN]error {
	failed := map[book.ISBN]error{}
	for chunk := range slices.Chunk(c.withoutCodes(ctx, isbns), maxForcedAtOnce) {
		tasks := c.queueForced(ctx, chunk)
		for _, isbn := range chunk {
			if err := tasks[isbn].wait(ctx); err != nil {
				failed[isbn] = err
			}
			if progress != nil {
				progress()
			}
		}
	}
	return failed
}

// RefreshWithRetries is Refresh for commands, which can afford to wait. It retries the books that failed because the
// supplier was busy or the circuit breaker was open. It gives up when retries stop making progress, or when the
// supplier asks for a pause longer than maxPauseWait.
func (c *Cache) RefreshWithRetries(ctx context.Context, isbns []book.ISBN, progress func()) map[book.ISBN]error {
	failed := c.Refresh(ctx, isbns, progress)
	for stalledRounds, left := 0, len(isbns); ; left = len(failed) {
		stalledRounds++
		if len(failed) < left {
			stalledRounds = 0
		}
		var again []book.ISBN
		for _, isbn := range isbns {
			if err := failed[isbn]; retryAfter(err) > 0 && stalledRounds < 3 || errors.Is(err, errBreakerOpen) && stalledRounds == 0 {
				again = append(again, isbn)
			}
		}
		for len(again) > 0 && c.guard().breaker.PauseLeft() <= maxPauseWait && !c.guard().acceptsWork() && ctx.Err() == nil {
			schedule.Sleep(ctx, pollInterval, nil)
		}
		if len(again) == 0 || !c.guard().acceptsWork() {
			return failed
		}
		for _, isbn := range again {
			delete(failed, isbn)
		}
		maps.Copy(failed, c.Refresh(ctx, again, nil))
	}
}

// queueForced queues a forced refresh of each book, and returns the tasks without waiting for them.
func (c *Cache) queueForced(ctx context.Context, isbns []book.ISBN) map[book.ISBN]*task {
	tasks := make(map[book.ISBN]*task, len(isbns))
	refuse := func(err error) map[book.ISBN]*task {
		for _, isbn := range isbns {
			tasks[isbn] = endedTask(err)
		}
		return tasks
	}
	if !c.hasSupplier() {
		return refuse(ErrNoSupplier)
	}
	if ctx.Err() != nil {
		return refuse(ErrStillFetching)
	}
	requests := make([]request, len(isbns))
	for i, isbn := range isbns {
		requests[i] = request{models.FetchRequest{ISBN: isbn, Force: true}, causeForced}
	}
	for i, t := range c.queue.add(requests, c.store.Now()) {
		tasks[isbns[i]] = t
	}
	return tasks
}

// AddBooks adds books to the shop and starts fetching the new ones. It waits for the fetches for at most wait.
func (c *Cache) AddBooks(ctx context.Context, isbns []book.ISBN, wait time.Duration) error {
	if err := c.store.AddBooks(ctx, isbns); err != nil || !c.hasSupplier() || !c.guard().healthy() {
		return err
	}
	isbns = c.withoutCodes(ctx, isbns)
	requests := make([]request, len(isbns))
	for i, isbn := range isbns {
		requests[i] = request{models.FetchRequest{ISBN: isbn}, causeNotice} // Seen is zero, so a book that has a copy is skipped
	}
	tasks := c.queue.add(requests, c.store.Now())
	if wait > 0 {
		c.await(ctx, tasks, wait)
	}
	return nil
}

// CallSupplier runs do, which makes some other request to the supplier such as a search, under the same rate limit
// and circuit breaker as refreshes.
func (c *Cache) CallSupplier(ctx context.Context, do func(context.Context) error) error {
	guard := c.guard()
	report, err := guard.acquire(ctx)
	if err != nil {
		return err
	}
	err = do(guard.limiter.Prepay(ctx))
	if ctx.Err() != nil {
		report(errNoCall) // the caller cancelled, which is not a failure of the supplier
	} else {
		report(err)
	}
	return err
}

// CallPager runs do, which reads a page of the supplier's feed or list, under the same rate limit and pauses as refreshes.
// It leaves the circuit breaker out, so that a broken feed and broken look-ups do not stop each other.
func (c *Cache) CallPager(ctx context.Context, do func(context.Context) error) error {
	guard := c.guard()
	if err := guard.wait(ctx); err != nil {
		return err
	}
	err := do(guard.limiter.Prepay(ctx))
	guard.breaker.Pause(retryAfter(err))
	c.sharePause(ctx, err)
	return err
}

// PauseLeft is the time for which the supplier has asked not to be called; zero or less if there is none.
func (c *Cache) PauseLeft() time.Duration { return c.guard().breaker.PauseLeft() }
