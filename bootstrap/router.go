package bootstrap

import (
	"slices"

	"github.com/labstack/echo/v4"

	"shelftalker/app/controllers"
	"shelftalker/app/controllers/admin"
	"shelftalker/app/insight"
	"shelftalker/app/middleware"
	"shelftalker/routes"
	adminviews "shelftalker/views/admin"
)

// buildRouter makes the one router. Each of its routes passes the request to the same route of the current controllers.
func (a *App) buildRouter() error {
	env := a.options.Env
	safety, err := middleware.Safety(env.PublicURL())
	if err != nil {
		return err
	}
	a.Router = echo.New()
	a.Router.HTTPErrorHandler = func(err error, c echo.Context) { a.current.Load().onError(err, c) }
	a.Router.IPExtractor = a.health.WatchProxies(middleware.ClientAddress(env.TrustedProxies))
	a.Router.Use(safety, middleware.NoFinalSlash, middleware.Crawlers())
	for i, r := range a.current.Load().routes {
		a.Router.Add(r.Method, r.Path, func(c echo.Context) error { return a.current.Load().routes[i].handler(c) }).Name = r.Name
	}
	return nil
}

// route is an address with its handler, inside the route's own middleware.
type route struct {
	echo.Route
	handler echo.HandlerFunc
}

// listRoutes returns what routes.Register adds, which is the same addresses in the same order for any controllers.
func listRoutes(c routes.Controllers) (all []route) {
	e := echo.New()
	e.OnAddRouteHandler = func(_ string, r echo.Route, handler echo.HandlerFunc, middleware []echo.MiddlewareFunc) {
		for _, wrap := range slices.Backward(middleware) {
			handler = wrap(handler)
		}
		all = append(all, route{r, handler})
	}
	routes.Register(e, c)
	return all
}

// buildControllers completes next, which is to replace last if there is one.
func (a *App) buildControllers(next, last *configured) {
	env, log, shop, sources := a.options.Env, a.options.Log, next.shop, next.filler.Sources
	if last == nil {
		next.storefront = controllers.NewStorefront(a.Store, a.Cache, a.catalogue, shop)
		next.live = controllers.NewLive(a.Cache, shop)
	} else {
		next.storefront = last.storefront.WithViews(shop)
		next.live = last.live.WithViews(shop)
	}
	next.storefront.Filler = next.filler
	next.onError = controllers.ErrorHandler(shop, log)
	next.routes = listRoutes(routes.Controllers{
		Storefront:   next.storefront,
		Live:         next.live,
		Reservations: &controllers.Reservations{Store: a.Store, Books: a.Cache, Views: shop, Mail: shop.HasMail, Log: log, Provider: next.desk.Provider},
		Webhooks:     &controllers.Webhooks{Read: sources.Notices, Books: a.Cache, Now: a.Store.Now, Log: log},
		Monitoring:   &controllers.Monitoring{Store: a.Store, Books: a.Cache, Gatherer: a.metrics, Token: env.MetricsToken, Monitor: a.health},
		Staff:        &middleware.Staff{Store: a.Store, Views: shop, Log: log},
		Stock:        &controllers.Stock{Importer: a.Stock, Token: env.StockToken},
		AdminStock: &admin.Stock{
			Store: a.Store, Importer: a.Stock, Sync: next.sync, Shop: shop, Sample: a.options.SampleStock,
			Automatic: adminviews.AutomaticImports{Script: env.StockToken != "", Folder: env.StockFile != ""},
		},
		AdminSettings: &admin.Settings{Store: a.Store, Manager: a.Settings, Shop: shop, NewSources: Sources, Accounts: a.Accounts, Log: log},
		Admin: &admin.Controller{
			Store: a.Store, Cache: a.Cache, Sources: sources, Accounts: a.Accounts, Shop: shop, Mail: shop.HasMail, Backups: a.Backups,
			Insight:  &insight.Insight{Store: a.Store, Cache: a.Cache, Catalogue: a.catalogue, Sync: next.sync},
			Rejected: a.watcher.Rejected, Settings: a.Settings, Importer: a.Stock, Monitor: a.health,
		},
	})
}
