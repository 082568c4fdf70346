// Package bootstrap wires the app together, in the same way for commands and for tests. Start at New,
// which builds every part, and App.Serve, which runs them and lists the background jobs.
package bootstrap

import (
	"context"
	"errors"
	"log/slog"
	"path/filepath"
	"strings"
	"time"

	"github.com/labstack/echo/v4"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"gorm.io/gorm"

	"shelftalker/app/auth"
	"shelftalker/app/bookapi"
	"shelftalker/app/bookcache"
	"shelftalker/app/bookfill"
	"shelftalker/app/booksync"
	"shelftalker/app/catalogue"
	"shelftalker/app/controllers"
	"shelftalker/app/covers"
	"shelftalker/app/mailer"
	"shelftalker/app/models"
	"shelftalker/app/search"
	"shelftalker/app/stock"
	"shelftalker/config"
	"shelftalker/database"
	"shelftalker/lang"
)

// coverCacheBytes is room for some 6,000 covers.
const coverCacheBytes = 256 << 20

// Options are all that the app takes from outside.
type Options struct {
	config.Settings
	Now  func() time.Time
	Roll func() float64 // uniform in [0, 1), and safe for concurrent use
	Log  *slog.Logger
	// SampleStock is a till's file that the stock page offers to try. Only the demo has one.
	SampleStock []byte
}

// App is a shop with all its parts. Nothing runs until Serve or Fetching is called.
type App struct {
	DB       *gorm.DB
	Store    *models.Store
	Sources  bookapi.Sources
	Cache    *bookcache.Cache
	Filler   *bookfill.Filler
	Accounts *auth.Accounts
	Router   *echo.Echo
	Stock    *stock.Importer
	Sync     *booksync.Syncer

	options    Options
	catalogue  *catalogue.Catalogue
	metrics    *prometheus.Registry
	watcher    *config.CacheWatcher
	storefront *controllers.Storefront
	live       *controllers.Live
	mailer     *mailer.Mailer // nil without MAIL_URL
}

// New opens and migrates the database, and builds the app on it.
func New(ctx context.Context, o Options) (*App, error) {
	sources, err := Sources(o.Settings, o.Now)
	if err != nil {
		return nil, err
	}
	locale, err := lang.New(o.Site.Language, o.Site.Zone)
	if err != nil {
		return nil, err
	}
	db, err := database.Open(ctx, o.Env.DatabaseURL, o.Env.StorageDir)
	if err != nil {
		return nil, err
	}
	a := &App{DB: db, Sources: sources, options: o, metrics: prometheus.NewRegistry()}
	if a.Store, err = models.NewStore(ctx, db, o.Now); err != nil {
		return nil, errors.Join(err, a.Close())
	}
	a.metrics.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	a.Cache = bookcache.New(bookcache.Options{
		Store: a.Store, Supplier: sources.Offers, Settings: o.Cache, Roll: o.Roll, Locale: locale, Log: o.Log, Metrics: a.metrics,
		CallsPerSecond: o.Supplier.CallsPerSecond,
		CallLimit:      3 * o.Supplier.Timeout.Std(), // a fetch may need a token and a second page
	})
	a.Sync = booksync.New(booksync.Options{
		Store: a.Store, Cache: a.Cache, List: sources.List, Changes: sources.Changes, Settings: o.Supplier, Locale: locale, Log: o.Log,
	})
	a.Filler = &bookfill.Filler{
		Store: a.Store, Sources: sources, Fetcher: covers.NewFetcher(sources.TrustedHosts, userAgent(o.Env)), Log: o.Log,
		Cache: a.Cache, CoverCache: &covers.Cache{Dir: filepath.Join(o.Env.StorageDir, "covers"), MaxBytes: coverCacheBytes},
	}
	a.Accounts = &auth.Accounts{Store: a.Store}
	// Listeners are told of a change in the order in which they were added. The catalogue comes before
	// the page cache, so that a page which is rebuilt at once does not use the catalogue's old data.
	index := search.New(search.Options{Store: a.Store, Dir: o.Env.StorageDir, Articles: strings.Fields(locale.T("search.articles")), Log: o.Log})
	a.catalogue = catalogue.WithIndex(index)
	a.Stock = stock.New(stock.Options{
		Store: a.Store, Index: index, TempDir: filepath.Join(o.Env.StorageDir, "tmp"),
		Currency: o.Site.Currency, Offers: o.Supplier.Offers, Locale: locale, Log: o.Log,
	})
	a.watcher = config.WatchCache(o.Env.ConfigDir, o.Cache, a.configure, o.Log)
	a.watcher.Supplier = &o.Supplier
	if err := a.buildRouter(); err != nil {
		return nil, errors.Join(err, a.Close())
	}
	return a, nil
}

// configure applies an edit of cache.yaml.
func (a *App) configure(settings config.Cache) {
	polled := a.Cache.Settings().PollChanges != 0
	a.Cache.Configure(settings)
	if polled != (settings.PollChanges != 0) { // pages follow their books only while there is a feed
		a.storefront.DropPages()
	}
}

// Close stops what runs in the background, and releases the search index and the database.
func (a *App) Close() (err error) {
	if a.Stock != nil {
		a.Stock.Close()
		err = a.Stock.Index.Close()
	}
	return errors.Join(err, database.Close(a.DB))
}

// Sources builds the supplier clients, which need no database.
func Sources(s config.Settings, now func() time.Time) (bookapi.Sources, error) {
	return bookapi.New(s.Supplier, bookapi.Options{
		Currency: s.Site.Currency, UserAgent: userAgent(s.Env), WebhookSecret: s.Env.WebhookSecret, Now: now,
		NoticeURL: s.Env.PublicURL() + "/webhooks/books",
	})
}

func userAgent(env config.Env) string { return "Shelftalker (+" + env.PublicURL() + ")" }
