// Package bookcache decides when the shop's copies of books are refreshed, and
// refreshes them. It knows no HTTP and no views.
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
	"shelftalker/lang"
)

// Options are a Cache's parts.
type Options struct {
	Store          *models.Store
	Supplier       bookapi.Source // nil: the shop has no source of offers, and nothing is refreshed
	Settings       config.Cache
	CallsPerSecond float64
	CallLimit      time.Duration  // the longest that one Fetch may take
	Roll           func() float64 // uniform in [0, 1), and safe for concurrent use
	Locale         *lang.Locale   // the language in which failures are stored for staff; nil is English
	Log            *slog.Logger
	Metrics        prometheus.Registerer
}

// Cache is the BookCache. Nothing is fetched until Run is called.
type Cache struct {
	store     *models.Store
	supplier  bookapi.Source
	callLimit time.Duration
	roll      func() float64
	locale    *lang.Locale
	log       *slog.Logger
	started   time.Time

	rules   atomic.Pointer[rules]
	queue   *queue
	guard   *guard
	ledger  *ledger
	metrics *metrics
	noticed schedule.Signal
	checks  stockChecks
}

// rules are swapped whole, so that one view never mixes two versions of cache.yaml.
type rules struct {
	config.Cache
	policy policy.Policy
}

// New builds a Cache.
func New(o Options) *Cache {
	c := &Cache{
		store: o.Store, supplier: o.Supplier, callLimit: o.CallLimit, roll: o.Roll, log: o.Log, started: o.Store.Now(),
		queue: newQueue(), guard: newGuard(o.CallsPerSecond, o.Log), ledger: newLedger(), noticed: schedule.NewSignal(),
		locale: cmp.Or(o.Locale, lang.English()), checks: stockChecks{byISBN: map[book.ISBN]stockCheck{}},
	}
	c.metrics = newMetrics(o.Metrics, c)
	c.Configure(o.Settings)
	o.Store.OnChange(c.ledger.startAfresh)
	return c
}

// Configure applies new settings from the next view on.
func (c *Cache) Configure(settings config.Cache) {
	c.rules.Store(&rules{settings, policy.New(settings)})
}

// Settings returns the settings in force.
func (c *Cache) Settings() config.Cache { return c.rules.Load().Cache }

// BatchSize is how many books one call takes.
func (c *Cache) BatchSize() int {
	if c.supplier == nil {
		return 1
	}
	return c.supplier.BatchSize()
}

// cause is why a book is fetched.
type cause string

const (
	causeView     cause = "view"
	causeExpired  cause = "expired"
	causeForced   cause = "forced"
	causeNotice   cause = "notice"
	causeSweep    cause = "sweep"
	causeProbe    cause = "probe"
	causeVanished cause = "vanished"
	causeSpare    cause = "spare_seat"
)

func (c cause) fromAView() bool { return c == causeView || c == causeExpired || c == causeSpare }
