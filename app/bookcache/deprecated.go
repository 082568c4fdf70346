package bookcache

import (
	"context"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/policy"
)

// Outlook is the former name of BookForecast.
//
// Deprecated: use BookForecast.
type Outlook = BookForecast

// Outlook is the former name of Forecast.
//
// Deprecated: use Forecast.
func (c *Cache) Outlook(b *models.Book) BookForecast {
	return c.Forecast(b)
}

// Learned is the former name of Stats.
//
// Deprecated: use Stats.
func (c *Cache) Learned() ([]BookState, policy.Shop) {
	return c.Stats()
}

// Introduce is the former name of AddBooks.
//
// Deprecated: use AddBooks.
func (c *Cache) Introduce(ctx context.Context, isbns []book.ISBN, wait time.Duration) error {
	return c.AddBooks(ctx, isbns, wait)
}

// Unviewed is the former name of DisplayWithoutRefresh.
//
// Deprecated: use DisplayWithoutRefresh.
func (c *Cache) Unviewed(copies ...book.Copy) Display {
	return c.DisplayWithoutRefresh(copies...)
}

// Ask is the former name of CallSupplier.
//
// Deprecated: use CallSupplier.
func (c *Cache) Ask(ctx context.Context, do func(context.Context) error) error {
	return c.CallSupplier(ctx, do)
}

// RefreshPatiently is the former name of RefreshWithRetries.
//
// Deprecated: use RefreshWithRetries.
func (c *Cache) RefreshPatiently(ctx context.Context, isbns []book.ISBN, progress func()) map[book.ISBN]error {
	return c.RefreshWithRetries(ctx, isbns, progress)
}
