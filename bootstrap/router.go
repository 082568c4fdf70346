package bootstrap

import (
	"slices"

	"github.com/labstack/echo/v4"

	"shelftalker/app/controllers"
	"shelftalker/app/controllers/admin"
	"shelftalker/app/insight"
	"shelftalker/app/mailer"
	"shelftalker/app/middleware"
	"shelftalker/config"
	"shelftalker/routes"
	"shelftalker/views"
	adminviews "shelftalker/views/admin"
)

func (a *App) buildRouter() error {
	env, log := a.options.Env, a.options.Log
	shop, err := views.NewShop(a.options.Site, env.PublicURL())
	if err != nil {
		return err
	}
	if env.MailURL != "" {
		if a.mailer, err = mailer.New(env.MailURL, a.Store, shop, log); err != nil {
			return err
		}
	}
	safety, err := middleware.Safety(shop.URL)
	if err != nil {
		return err
	}
	shop.HasStock = func() bool { return a.Store.StockState().Online() }
	shop.HasFeed = func() bool { return a.Cache.Settings().PollChanges != 0 }
	shop.CreditsBnF = slices.Contains(a.options.Supplier.Details, config.SourceBnF)
	a.storefront = controllers.NewStorefront(a.Store, a.Cache, a.catalogue, shop)
	a.storefront.Filler = a.Filler
	a.live = controllers.NewLive(a.Cache, shop)

	a.Router = echo.New()
	a.Router.HTTPErrorHandler = controllers.ErrorHandler(shop, log)
	a.Router.IPExtractor = middleware.ClientAddress(env.TrustedProxies)
	a.Router.Use(safety, middleware.NoFinalSlash, middleware.Crawlers())
	routes.Register(a.Router, routes.Controllers{
		Storefront:   a.storefront,
		Live:         a.live,
		Reservations: &controllers.Reservations{Store: a.Store, Books: a.Cache, Views: shop, Mail: a.mailer != nil, Log: log},
		Webhooks:     &controllers.Webhooks{Read: a.Sources.Notices, Books: a.Cache, Now: a.Store.Now, Log: log},
		Monitoring:   &controllers.Monitoring{Store: a.Store, Books: a.Cache, Gatherer: a.metrics, Token: env.MetricsToken},
		Staff:        &middleware.Staff{Store: a.Store, Views: shop, Log: log},
		Stock:        &controllers.Stock{Importer: a.Stock, Token: env.StockToken},
		AdminStock: &admin.Stock{
			Store: a.Store, Importer: a.Stock, Sync: a.Sync, Shop: shop, Sample: a.options.SampleStock,
			Automatic: adminviews.AutomaticImports{Script: env.StockToken != "", Folder: env.StockFile != ""},
		},
		Admin: &admin.Controller{
			Store: a.Store, Cache: a.Cache, Sources: a.Sources, Accounts: a.Accounts, Shop: shop, Mail: a.mailer != nil,
			Insight: &insight.Insight{Store: a.Store, Cache: a.Cache, Catalogue: a.catalogue, Sync: a.Sync}, Rejected: a.watcher.Rejected,
		},
	})
	return nil
}
