package bookcache

import (
	"time"

	"shelftalker/app/bookapi"
	"shelftalker/internal/ratelimit"
)

// supplier is the source of offers, with all that must be replaced together with it.
type supplier struct {
	source    bookapi.Source // nil if the shop has none
	guard     *guard
	callLimit time.Duration
	since     time.Time
}

// SetSupplier changes the Options of the same names. Calls that have begun go on, and the former supplier's pauses and
// failures are forgotten.
func (c *Cache) SetSupplier(source bookapi.Source, callsPerSecond float64, callLimit time.Duration) {
	limiter := ratelimit.New(callsPerSecond)
	if limited, ok := source.(ratelimit.Limited); ok {
		limiter = limited.Limiter()
	}
	c.supplier.Store(&supplier{source, newGuard(limiter, c.log), callLimit, c.store.Now()})
	c.queue.clearBackOffs()
	c.watches.wakeAll()
}

// BatchSize is the most books that one supplier call can fetch.
func (c *Cache) BatchSize() int { return c.supplier.Load().batchSize() }

func (s *supplier) batchSize() int {
	if s.source == nil {
		return 1
	}
	return s.source.BatchSize()
}

func (c *Cache) hasSupplier() bool { return c.supplier.Load().source != nil }

func (c *Cache) guard() *guard { return c.supplier.Load().guard }

// Limiter returns the supplier's rate limit. It is for this module's own use.
func (c *Cache) Limiter() *ratelimit.Limiter { return c.guard().limiter }
