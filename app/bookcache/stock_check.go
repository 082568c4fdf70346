package bookcache

import (
	"context"
	"maps"
	"sync"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
)

// reuseCheckFor is how long a book's stock check is reused, so that a flood of reservations does not cause a flood
// of calls.
const reuseCheckFor = 10 * time.Second

// stockChecks holds the latest stock check of each book.
type stockChecks struct {
	mu     sync.Mutex
	byISBN map[book.ISBN]stockCheck
}

type stockCheck struct {
	task  *task
	began time.Time
}

// CheckStock fetches a book that a visitor is reserving, or reuses a check from the last few seconds. It reports
// false if the supplier gave no offer within max_wait, or if the till's file is older than expire_after.
func (c *Cache) CheckStock(ctx context.Context, isbn book.ISBN) (book.Copy, bool) {
	b, err := c.store.Book(ctx, isbn)
	if err != nil {
		return book.Copy{}, false
	}
	// Only the till knows what is on the shelf. The supplier would at most change the price of an order.
	if held := b.Copy(); held.FromTill != "" {
		display := c.DisplayWithoutRefresh(held)
		if len(display.withheld) > 0 { // the price is the supplier's, and has expired
			held.Price = book.Money{}
		}
		return held, !display.stockExpired
	}
	// An offer that staff entered is in force, so a fetch would not change it.
	if held := b.Copy(); !held.EnteredAt.IsZero() {
		return held, true
	}
	// Do not fetch a vanished book. A second "no such book" clears its price, and must not come seconds after the
	// first.
	fetched := b.Listings()[0]
	if fetched.Vanished() || listings.IsCode(isbn) && b.Listing.VariantID == "" {
		return book.Copy{}, false
	}
	waiting, cancel := context.WithTimeout(ctx, c.Settings().MaxWait.Std())
	defer cancel()
	if c.stockCheck(context.WithoutCancel(ctx), fetched.ISBN).wait(waiting) != nil {
		return book.Copy{}, false
	}
	b, err = c.store.Book(ctx, isbn)
	return b.Copy(), err == nil && (!b.Unsupplied() || b.Item != nil)
}

// stockCheck returns the task of a book's running or recent stock check, and starts one if there is none.
func (c *Cache) stockCheck(ctx context.Context, isbn book.ISBN) *task {
	c.checks.mu.Lock()
	defer c.checks.mu.Unlock()
	now := c.store.Now()
	maps.DeleteFunc(c.checks.byISBN, func(_ book.ISBN, check stockCheck) bool {
		return check.task.ended() && now.Sub(check.began).Abs() > reuseCheckFor
	})
	if _, ok := c.checks.byISBN[isbn]; !ok {
		c.checks.byISBN[isbn] = stockCheck{c.queueForced(ctx, []book.ISBN{isbn})[isbn], now}
	}
	return c.checks.byISBN[isbn].task
}
