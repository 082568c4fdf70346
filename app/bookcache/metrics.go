package bookcache

import (
	"context"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"golang.org/x/time/rate"
)

type metrics struct {
	refreshes  *prometheus.CounterVec
	failures   prometheus.Counter
	latency    prometheus.Histogram
	waits      prometheus.Histogram
	overWindow prometheus.Counter

	windowWarning rate.Sometimes
}

func newMetrics(registry prometheus.Registerer, c *Cache) *metrics {
	registry = prometheus.WrapRegistererWithPrefix("shelftalker_", registry)
	registry.MustRegister(displayCollector(c.stats))
	with := promauto.With(registry)
	with.NewGaugeFunc(prometheus.GaugeOpts{Name: "queue_depth", Help: "Books waiting for the supplier or being fetched."},
		func() float64 { return float64(c.queue.depth()) })
	with.NewGaugeFunc(prometheus.GaugeOpts{Name: "breaker_state", Help: "The supplier's circuit breaker: 0 closed, 1 probing, 2 open."},
		func() float64 { return float64(c.guard().breaker.State()) })
	return &metrics{
		refreshes: with.NewCounterVec(prometheus.CounterOpts{Name: "refreshes_total", Help: "Books refreshed, by cause and outcome."},
			[]string{"cause", "outcome"}),
		failures: with.NewCounter(prometheus.CounterOpts{Name: "supplier_failures_total", Help: "Supplier calls that failed."}),
		latency:  with.NewHistogram(prometheus.HistogramOpts{Name: "supplier_latency_seconds", Help: "How long supplier calls took."}),
		waits:    with.NewHistogram(prometheus.HistogramOpts{Name: "wait_seconds", Help: "How long pages waited for the supplier."}),
		overWindow: with.NewCounter(prometheus.CounterOpts{Name: "supplier_over_window_total",
			Help: "Calls slower than the window between refresh_after and expire_after."}),
		windowWarning: rate.Sometimes{Interval: 10 * time.Minute},
	}
}

// Health is how the supplier is doing, as this server sees it.
type Health string

// The states of health.
const (
	NoSupplier Health = "none"
	Answering  Health = "ok"
	Paused     Health = "paused"
	Failing    Health = "failing"
)

// Health reports on the supplier without calling it.
func (c *Cache) Health() Health {
	switch {
	case !c.hasSupplier():
		return NoSupplier
	case !c.guard().breaker.Closed():
		return Failing
	case c.guard().breaker.PauseLeft() > 0:
		return Paused
	}
	return Answering
}

// CheckHealth is like Health, but also queries the database. It reports Failing if the supplier answers but has
// stopped listing many books at once.
func (c *Cache) CheckHealth(ctx context.Context) Health {
	health := c.Health()
	if health == Answering {
		if vanishing, err := c.store.Vanishing(ctx); err == nil && vanishing.Fault {
			return Failing
		}
	}
	return health
}
