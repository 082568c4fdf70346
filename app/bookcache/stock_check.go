package bookcache

import (
	"context"
	"maps"
	"sync"
	"time"

	"shelftalker/app/book"
)

// reuseCheckFor is how long one stock check answers for a book, so that a flood of reservations is not a flood of calls.
const reuseCheckFor = 10 * time.Second

// stockChecks holds the latest stock check of each book.
type stockChecks struct {
	mu     sync.Mutex
	byISBN map[book.ISBN]stockCheck
}

type stockCheck struct {
	flight *flight
	began  time.Time
}

// CheckStock asks the supplier about a book that a visitor is reserving, or shares a check that is some seconds old.
// It reports false if the supplier gave no offer within max_wait.
func (c *Cache) CheckStock(ctx context.Context, isbn book.ISBN) (book.Copy, bool) {
	// Forcing a vanished book would give its second "no such book" seconds after the first, and clear its price.
	if b, err := c.store.Book(ctx, isbn); err != nil || b.Vanished() {
		return book.Copy{}, false
	}
	waiting, cancel := context.WithTimeout(ctx, c.Settings().MaxWait.Std())
	defer cancel()
	if c.stockCheck(context.WithoutCancel(ctx), isbn).wait(waiting) != nil {
		return book.Copy{}, false
	}
	b, err := c.store.Book(ctx, isbn)
	return b.Copy(), err == nil && !b.Missing
}

// stockCheck returns the fetch that answers for a book now, starting one if there is none.
func (c *Cache) stockCheck(ctx context.Context, isbn book.ISBN) *flight {
	c.checks.mu.Lock()
	defer c.checks.mu.Unlock()
	now := c.store.Now()
	maps.DeleteFunc(c.checks.byISBN, func(_ book.ISBN, check stockCheck) bool {
		return check.flight.ended() && now.Sub(check.began).Abs() > reuseCheckFor
	})
	if _, ok := c.checks.byISBN[isbn]; !ok {
		c.checks.byISBN[isbn] = stockCheck{c.force(ctx, []book.ISBN{isbn})[isbn], now}
	}
	return c.checks.byISBN[isbn].flight
}
