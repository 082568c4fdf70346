package bookcache

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
)

// Why a forced refresh did not come.
var (
	ErrNoSupplier    = errors.New("no source of prices is set in supplier.yaml")
	ErrStillFetching = errors.New("the supplier has not answered yet")
)

// forcedAtOnce leaves most of the queue to visitors, however many books are forced.
const forcedAtOnce = 500

// Refresh fetches books whatever the policy says, with calls that begin after
// this one, and returns the failures. If ctx ends first, the fetches asked for so far go on.
// progress, if not nil, is called as each book ends.
func (c *Cache) Refresh(ctx context.Context, isbns []book.ISBN, progress func()) map[book.ISBN]error {
	failed := map[book.ISBN]error{}
	for some := range slices.Chunk(isbns, forcedAtOnce) {
		flights := c.force(ctx, some)
		for _, isbn := range some {
			if err := flights[isbn].wait(ctx); err != nil {
				failed[isbn] = err
			}
			if progress != nil {
				progress()
			}
		}
	}
	return failed
}

// RefreshPatiently is Refresh for a command: it sits out pauses and the breaker, for as long as that gets it somewhere.
func (c *Cache) RefreshPatiently(ctx context.Context, isbns []book.ISBN, progress func()) map[book.ISBN]error {
	failed := c.Refresh(ctx, isbns, progress)
	for idleRounds, left := 0, len(isbns); ; left = len(failed) {
		if idleRounds++; len(failed) < left {
			idleRounds = 0
		}
		var again []book.ISBN
		for _, isbn := range isbns {
			if err := failed[isbn]; retryAfter(err) > 0 && idleRounds < 3 || errors.Is(err, errBreakerOpen) && idleRounds == 0 {
				again = append(again, isbn)
			}
		}
		for len(again) > 0 && c.guard.pause() <= shortPause && !c.guard.admits() && ctx.Err() == nil {
			sleep(ctx, recheckAfter, nil)
		}
		if len(again) == 0 || !c.guard.admits() {
			return failed
		}
		for _, isbn := range again {
			delete(failed, isbn)
		}
		maps.Copy(failed, c.Refresh(ctx, again, nil))
	}
}

func (c *Cache) force(ctx context.Context, isbns []book.ISBN) map[book.ISBN]*flight {
	flights := make(map[book.ISBN]*flight, len(isbns))
	refuse := func(err error) map[book.ISBN]*flight {
		for _, isbn := range isbns {
			flights[isbn] = endedFlight(err)
		}
		return flights
	}
	if c.supplier == nil {
		return refuse(ErrNoSupplier)
	}
	if ctx.Err() != nil {
		return refuse(ErrStillFetching)
	}
	requests := make([]request, len(isbns))
	for i, isbn := range isbns {
		requests[i] = request{models.Want{ISBN: isbn, Force: true}, causeForced}
	}
	for i, f := range c.queue.add(requests, c.store.Now()) {
		flights[isbns[i]] = f
	}
	return flights
}

// Introduce adds books to the shop and starts fetching those that are new, waiting for them no longer than wait.
func (c *Cache) Introduce(ctx context.Context, isbns []book.ISBN, wait time.Duration) error {
	if err := c.store.AddBooks(ctx, isbns); err != nil || c.supplier == nil || !c.guard.healthy() {
		return err
	}
	requests := make([]request, len(isbns))
	for i, isbn := range isbns {
		requests[i] = request{models.Want{ISBN: isbn}, causeNotice} // having seen no copy, any copy settles it
	}
	if flights := c.queue.add(requests, c.store.Now()); wait > 0 {
		c.await(ctx, flights, wait)
	}
	return nil
}

// Ask makes some other request of the supplier, such as a search, within the limits that protect it.
func (c *Cache) Ask(ctx context.Context, ask func(context.Context) error) error {
	report, err := c.guard.enter(ctx)
	if err != nil {
		return err
	}
	c.guard.spend()
	err = ask(ctx)
	if ctx.Err() != nil {
		report(errNoCall) // the asker left, which says nothing of the supplier
	} else {
		report(err)
	}
	return err
}
