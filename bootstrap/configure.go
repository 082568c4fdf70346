package bootstrap

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/labstack/echo/v4"

	"shelftalker/app/bookfill"
	"shelftalker/app/booksync"
	"shelftalker/app/controllers"
	"shelftalker/app/covers"
	"shelftalker/app/mailer"
	"shelftalker/app/models"
	"shelftalker/app/settings"
	"shelftalker/app/stock"
	"shelftalker/config"
	"shelftalker/internal/db"
	"shelftalker/internal/orders"
	"shelftalker/internal/payments/stripe"
	"shelftalker/views"
)

// configured is the parts of the app that are built from the settings. Apart from swept they are never changed, only replaced as a whole,
// so no request sees a mixture and none of them needs a lock.
type configured struct {
	settings   *settings.InForce
	store      *models.Store
	shop       *views.Shop
	desk       orders.Desk
	filler     *bookfill.Filler
	sync       *booksync.Syncer
	mailer     *mailer.Mailer // nil if no mail can be sent
	storefront *controllers.Storefront
	live       *controllers.Live
	routes     []route
	onError    echo.HTTPErrorHandler
	swept      atomic.Bool // the provider's lists have been read since the server started, with this key

	lifetime context.Context // ends when they are replaced
	end      context.CancelFunc
}

// configure builds the parts for s and puts them to use. If it fails, nothing has changed.
func (a *App) configure(ctx context.Context, s *settings.InForce) error {
	log, last := a.options.Log, a.current.Load()
	next := &configured{settings: s, store: a.Store}
	sources, err := Sources(s.Settings, a.options.Now)
	if err != nil {
		return err
	}
	next.shop, err = a.newShop(s)
	if err != nil {
		return err
	}
	next.desk = orders.Desk{
		Store: a.Store.OrderStore(), Cache: a.Cache, Site: s.Site, Mail: s.HasMail(),
		Rules: next.shop.Checkout, Provider: stripe.New(s.Checkout.Stripe), Locale: next.shop.Locale, Log: log,
	}
	next.swept.Store(last != nil && last.swept.Load() && last.settings.Checkout.Stripe == s.Checkout.Stripe)
	if s.Env.MailURL != "" {
		next.mailer, err = mailer.NewFromEnv(s.Env, a.Store, next.shop, log)
		if err != nil {
			return err
		}
	}

	// Sources that have not changed are kept, with their tokens, rate limits and pauses.
	newSources := last == nil || s.Site.Currency != last.settings.Site.Currency || !reflect.DeepEqual(s.Supplier, last.settings.Supplier)
	if newSources {
		a.Cache.SetSupplier(sources.Offers, s.Supplier.CallsPerSecond, 3*s.Supplier.Timeout.Std()) // a fetch may need a token and a second page
		a.watcher.SetSupplier(s.Supplier)
		fetcher := covers.NewFetcher(sources.TrustedHosts, userAgent(s.Env))
		next.filler = &bookfill.Filler{Store: a.Store, Sources: sources, Fetcher: fetcher, Log: log, Cache: a.Cache, CoverCache: a.coverCache}
	} else {
		next.filler, sources = last.filler, last.filler.Sources
	}
	locale := next.shop.Locale
	next.sync = booksync.New(booksync.Options{
		Store: a.Store, Cache: a.Cache, List: sources.List, Changes: sources.Changes, Settings: s.Supplier, Locale: locale, Log: log,
	})
	a.Store.DB().SetZone(locale.Zone)
	a.Cache.SetLocale(locale)
	a.Stock.Configure(stock.Settings{Currency: s.Site.Currency, Offers: s.Value(settings.KeyOffers), Locale: locale})
	a.catalogue.Index.SetArticles(strings.Fields(locale.T("search.articles")))
	a.buildControllers(next, last)

	next.lifetime, next.end = context.WithCancel(context.Background())
	a.current.Store(next)
	if last == nil {
		return nil
	}
	last.end()
	a.Store.DB().Notify(db.JobSettings)
	if newSources { // so that a corrected key or address shows at once
		if err := errors.Join(a.Store.EndBackOffs(ctx), next.sync.EndBackOffs(ctx)); err != nil {
			log.Warn("what failed with the old source will be tried again only later", "error", err)
		}
	}
	return nil
}

func (a *App) newShop(s *settings.InForce) (*views.Shop, error) {
	shop, err := views.NewShop(s.Site, s.Env.PublicURL())
	if err != nil {
		return nil, err
	}
	shop.HasStock = func() bool { return a.current.Load().storefront.Internal().HasStock() }
	shop.HasComing = func() bool {
		_, hasComing := a.catalogue.Index.Has()
		return hasComing
	}
	shop.HasFeed = func() bool { return a.Cache.Settings().PollChanges != 0 }
	shop.Menu, shop.Now = a.Store.Menu, a.Store.Now
	shop.HasMail = s.HasMail()
	shop.NoSupplier = s.Value(settings.KeyOffers) == config.SourceNone // not if it is only turned off by a fault
	shop.Checkout = s.Checkout.Rules(s.Site.Currency, s.Site.Country)
	shop.CreditsBnF = slices.Contains(s.Supplier.Details, config.SourceBnF)
	return shop, nil
}

// configureCache applies an edit of cache.yaml.
func (a *App) configureCache(settings config.Cache) {
	polled := a.Cache.Settings().PollChanges != 0
	a.Cache.Configure(settings)
	a.Store.DB().Notify(db.JobSettings)
	if polled != (settings.PollChanges != 0) { // pages follow their books only while there is a feed
		a.current.Load().storefront.DropPages()
	}
}

// watchSettings applies what has changed in the files or in the database.
func (a *App) watchSettings(ctx context.Context) error {
	a.watcher.Poll()
	if cache := a.Cache.Settings(); cache.PollChanges != a.Settings.InForce().Cache.PollChanges {
		if err := a.Settings.SetCache(ctx, cache); err != nil {
			return err
		}
	}
	return a.Settings.Poll(ctx)
}
