// Package bootstrap wires the app together, in the same way for commands and for tests. Start at New,
// which builds every part, and App.Serve, which runs them. App.configure builds again those that depend on the settings.
package bootstrap

import (
	"context"
	"errors"
	"log/slog"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/labstack/echo/v4"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"gorm.io/gorm"

	"shelftalker/app/auth"
	"shelftalker/app/backup"
	"shelftalker/app/bookapi"
	"shelftalker/app/bookcache"
	"shelftalker/app/bookfill"
	"shelftalker/app/booksync"
	"shelftalker/app/catalogue"
	"shelftalker/app/covers"
	"shelftalker/app/mailer"
	"shelftalker/app/models"
	"shelftalker/app/schedule"
	"shelftalker/app/search"
	"shelftalker/app/settings"
	"shelftalker/app/stock"
	"shelftalker/config"
	"shelftalker/database"
	"shelftalker/internal/allowance"
	"shelftalker/internal/health"
	"shelftalker/views"
)

// coverCacheBytes is room for some 6,000 covers.
const coverCacheBytes = 256 << 20

// allowanceBytes is the memory for visitors' connections and their unfinished requests: room for some 3,000 ordinary ones.
const allowanceBytes = 96 << 20

// Options are all that the app takes from outside.
type Options struct {
	config.Settings
	Now  func() time.Time
	Roll func() float64 // uniform in [0, 1), and safe for concurrent use
	Log  *slog.Logger
	// Ticker paces the background jobs. Only tests set it.
	Ticker schedule.Ticker
	// SampleStock is a till's file that the stock page offers to try. Only the demo has one.
	SampleStock []byte
}

// App is a shop with all its parts. Nothing runs until Serve or Fetching is called.
type App struct {
	DB       *gorm.DB
	Store    *models.Store
	Settings *settings.Manager
	Cache    *bookcache.Cache
	Accounts *auth.Accounts
	Router   *echo.Echo
	Stock    *stock.Importer
	Backups  *backup.Keeper

	// These three are as New built them, which is all that a command needs. A server builds others when the settings change.
	Sources bookapi.Sources
	Filler  *bookfill.Filler
	Sync    *booksync.Syncer

	options    Options
	allowance  *allowance.Allowance
	health     *health.Monitor
	catalogue  *catalogue.Catalogue
	coverCache *covers.Cache
	metrics    *prometheus.Registry
	watcher    *config.CacheWatcher
	current    atomic.Pointer[configured]
}

// New opens and migrates the database, and builds the app on it. Settings that are saved there replace those in o.
func New(ctx context.Context, o Options) (*App, error) {
	db, err := backup.OpenDatabase(ctx, o.Env, o.Now())
	if err != nil {
		return nil, err
	}
	a := &App{DB: db, options: o, metrics: prometheus.NewRegistry(), allowance: allowance.New(allowanceBytes)}
	if err := a.build(ctx); err != nil {
		return nil, errors.Join(err, a.Close())
	}
	return a, nil
}

// build makes the parts that last as long as the app. configure makes the others.
func (a *App) build(ctx context.Context) (err error) {
	o := a.options
	a.health, err = health.New(a.DB, o.Log, o.Env.StorageDir, o.Env.Backups.Dir)
	if err != nil {
		return err
	}
	a.Store, err = models.NewStore(ctx, a.DB, o.Now)
	if err != nil {
		return err
	}
	a.Settings, err = settings.New(ctx, settings.Options{Store: a.Store, Files: o.Settings, Check: Check, Apply: a.configure, Log: o.Log})
	if err != nil {
		return err
	}
	a.metrics.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	a.Cache = bookcache.New(bookcache.Options{Store: a.Store, Settings: o.Cache, Roll: o.Roll, Ticker: o.Ticker, Log: o.Log, Metrics: a.metrics})
	a.coverCache = &covers.Cache{Dir: filepath.Join(o.Env.StorageDir, "covers"), MaxBytes: coverCacheBytes}
	if o.Env.Backups.Dir != "" { // an Env that LoadEnv did not make may name no folder
		a.Backups = backup.NewKeeper(a.DB, a.Store, o.Env.Backups, func() *time.Location { return a.current.Load().shop.Zone })
	}
	a.Accounts = &auth.Accounts{Store: a.Store}
	// Listeners are told of a change in the order in which they were added. The catalogue comes before
	// the page cache, so that a page which is rebuilt at once does not use the catalogue's old data.
	index := search.New(search.Options{Store: a.Store, Dir: o.Env.StorageDir, Log: o.Log})
	a.catalogue = catalogue.WithIndex(index)
	a.Stock = stock.New(stock.Options{Store: a.Store, Index: index, TempDir: filepath.Join(o.Env.StorageDir, "tmp"), Log: o.Log})
	a.watcher = config.WatchCache(o.Env.ConfigDir, o.Cache, a.configureCache, o.Log)
	if err := a.configure(ctx, a.Settings.InForce()); err != nil {
		return err
	}
	first := a.current.Load()
	a.Sources, a.Filler, a.Sync = first.filler.Sources, first.filler, first.sync
	return a.buildRouter()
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

// Check builds what depends on the settings and needs no connection, so that settings which pass also let a server start.
func Check(s config.Settings) error {
	if _, err := Sources(s, time.Now); err != nil {
		return err
	}
	if _, err := views.NewShop(s.Site, s.Env.PublicURL()); err != nil || s.Env.MailURL == "" {
		return err
	}
	return mailer.Check(s.Env.MailURL, s.Site)
}

func userAgent(env config.Env) string { return "Shelftalker (+" + env.PublicURL() + ")" }
