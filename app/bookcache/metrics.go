package bookcache

import (
	"context"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/sony/gobreaker/v2"
	"golang.org/x/time/rate"

	"shelftalker/app/policy"
)

type metrics struct {
	displays   prometheus.Counter
	refreshes  *prometheus.CounterVec
	failures   prometheus.Counter
	latency    prometheus.Histogram
	waits      prometheus.Histogram
	ages       prometheus.Histogram
	overWindow prometheus.Counter

	windowWarning rate.Sometimes
}

func newMetrics(registry prometheus.Registerer, c *Cache) *metrics {
	with := promauto.With(prometheus.WrapRegistererWithPrefix("shelftalker_", registry))
	with.NewGaugeFunc(prometheus.GaugeOpts{Name: "queue_depth", Help: "Books waiting for the supplier or being fetched."},
		func() float64 { return float64(c.queue.depth()) })
	with.NewGaugeFunc(prometheus.GaugeOpts{Name: "breaker_state", Help: "The supplier's circuit breaker: 0 closed, 1 probing, 2 open."},
		func() float64 { return float64(c.limiter.breaker.State()) })
	const hour, day = 3600, 86400
	return &metrics{
		displays: with.NewCounter(prometheus.CounterOpts{Name: "displays_total", Help: "Books shown with a price."}),
		refreshes: with.NewCounterVec(prometheus.CounterOpts{Name: "refreshes_total", Help: "Books refreshed, by cause and outcome."},
			[]string{"cause", "outcome"}),
		failures: with.NewCounter(prometheus.CounterOpts{Name: "supplier_failures_total", Help: "Supplier calls that failed."}),
		latency:  with.NewHistogram(prometheus.HistogramOpts{Name: "supplier_latency_seconds", Help: "How long supplier calls took."}),
		waits:    with.NewHistogram(prometheus.HistogramOpts{Name: "wait_seconds", Help: "How long pages waited for the supplier."}),
		ages: with.NewHistogram(prometheus.HistogramOpts{Name: "copy_age_seconds", Help: "The age of the copies shown.",
			Buckets: []float64{60, 600, hour, 6 * hour, day, 3 * day, 10 * day, 30 * day}}),
		overWindow: with.NewCounter(prometheus.CounterOpts{Name: "supplier_over_window_total",
			Help: "Calls slower than the window between refresh_after and expire_after."}),
		windowWarning: rate.Sometimes{Interval: 10 * time.Minute},
	}
}

// observeAge records the age of a displayed copy.
func (m *metrics) observeAge(state policy.State, now time.Time) {
	if !state.RefreshedAt.IsZero() {
		m.ages.Observe(max(0, now.Sub(state.RefreshedAt).Seconds()))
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
	case c.supplier == nil:
		return NoSupplier
	case c.limiter.breaker.State() != gobreaker.StateClosed:
		return Failing
	case c.limiter.pauseLeft() > 0:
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
