// Package bookcache keeps the shop's copies of books up to date. A copy is the stored record of a book, including
// its offer: the supplier's price and stock. The package does not deal with HTTP or templates.
//
// Start at Cache.RefreshCopies, in view.go, which runs for each page view. From there a refresh goes through:
//
//	view.go      asks package policy which books are due
//	queue.go     holds one task per book, shared by all who ask for it
//	dispatch.go  groups tasks into batches, and leases their books
//	fillers.go   chooses books for a batch's free slots
//	guard.go     applies the rate limit, Retry-After and the circuit breaker
//	call.go      calls the supplier and stores the answers
//
// A lease is a short lock in the database that stops two servers from fetching the same book. force.go has the
// refreshes that staff and commands ask for. maintain.go has the background jobs, including the one for notices: the
// supplier's messages that a book has changed.
package bookcache

import (
	"cmp"
	"log/slog"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/models"
	"shelftalker/app/policy"
	"shelftalker/app/schedule"
	"shelftalker/config"
	"shelftalker/internal/db"
	"shelftalker/lang"
)

// Options are the dependencies and settings of a Cache.
type Options struct {
	Store          *models.Store
	Supplier       bookapi.Source // nil: the shop has no source of offers, and nothing is refreshed
	Settings       config.Cache
	CallsPerSecond float64         // for a Supplier that package bookapi did not make; the others have their own limit
	CallLimit      time.Duration   // the longest that one Fetch may take
	Roll           func() float64  // returns a random number in [0, 1); must be safe for concurrent use
	Locale         *lang.Locale    // the language in which failures are stored for staff; nil is English
	Ticker         schedule.Ticker // paces the jobs of Maintain; optional
	Log            *slog.Logger
	Metrics        prometheus.Registerer
}

// Cache refreshes copies from the supplier. It fetches nothing until Run is called.
type Cache struct {
	store  *models.Store
	roll   func() float64
	log    *slog.Logger
	ticker schedule.Ticker

	rules    atomic.Pointer[rules]
	supplier atomic.Pointer[supplier]
	locale   atomic.Pointer[lang.Locale]
	queue    *queue
	stats    *statsCache
	metrics  *metrics
	watches  jobWatches
	checks   stockChecks
	watchers watchers
}

// rules are the settings and the policy built from them. They are replaced together, so that a view never mixes two
// versions of cache.yaml.
type rules struct {
	config.Cache
	policy policy.Policy
}

// New builds a Cache.
func New(o Options) *Cache {
	c := &Cache{
		store: o.Store, roll: o.Roll, log: o.Log, ticker: o.Ticker, queue: newQueue(), stats: newStatsCache(), watches: newJobWatches(o.Store.DB()),
		checks:   stockChecks{byISBN: map[book.ISBN]stockCheck{}},
		watchers: watchers{byTopic: map[db.Topic]map[schedule.Signal]bool{}},
	}
	c.SetSupplier(o.Supplier, o.CallsPerSecond, o.CallLimit)
	c.SetLocale(cmp.Or(o.Locale, lang.English()))
	c.metrics = newMetrics(o.Metrics, c)
	c.Configure(o.Settings)
	o.Store.DB().OnChange(c.stats.resetAfterRestore)
	o.Store.DB().OnChange(c.watchers.wake)
	return c
}

// Configure applies new settings from the next view on.
func (c *Cache) Configure(settings config.Cache) {
	c.rules.Store(&rules{settings, policy.New(settings)})
	c.watches.wakeAll()
}

// Settings returns the settings in force.
func (c *Cache) Settings() config.Cache { return c.rules.Load().Cache }

// SetLocale changes Options.Locale.
func (c *Cache) SetLocale(locale *lang.Locale) { c.locale.Store(locale) }

// cause is why a book is fetched. Its values are labels of the metric refreshes_total.
type cause string

const (
	causeView     cause = "view"       // the policy chose it during a view
	causeExpired  cause = "expired"    // it was viewed when older than expire_after
	causeForced   cause = "forced"     // staff, a command or a reservation asked for it
	causeNotice   cause = "notice"     // it is new, or has a change notice
	causeSweep    cause = "sweep"      // it is older than sweep_after
	causeProbe    cause = "probe"      // it tests whether a failing supplier has recovered
	causeVanished cause = "vanished"   // the supplier stopped listing it; see models.ErrVanished
	causeFiller   cause = "spare_seat" // it fills a free slot in a batch
)

func (c cause) fromView() bool { return c == causeView || c == causeExpired || c == causeFiller }
