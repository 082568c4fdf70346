// Package routes is the table of every address. Register lists the public ones, and Staff those that need a sign-in.
package routes

import (
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"shelftalker/app/controllers"
	"shelftalker/app/controllers/admin"
	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/internal/turns"
)

// Controllers are what the routes lead to.
type Controllers struct {
	Storefront    *controllers.Storefront
	Live          *controllers.Live
	Reservations  *controllers.Reservations
	Webhooks      *controllers.Webhooks
	Monitoring    *controllers.Monitoring
	Admin         *admin.Controller
	Staff         *middleware.Staff
	Stock         *controllers.Stock
	AdminStock    *admin.Stock
	AdminSettings *admin.Settings
}

// Register adds every route to e.
func Register(e *echo.Echo, c Controllers) {
	get := func(path string, handler echo.HandlerFunc, guards ...echo.MiddlewareFunc) {
		e.Match([]string{http.MethodGet, http.MethodHead}, path, handler, guards...)
	}
	searching := turns.PerClient(2) // of the index's four readers

	get("/", c.Storefront.Home)
	get("/posts/:slug", c.Storefront.Post)
	get("/pages/:slug", c.Storefront.Post)
	get("/events", c.Storefront.Events)
	get("/events.ics", c.Storefront.Calendar)
	get("/events/:slug", c.Storefront.Post)
	get("/events/:slug/event.ics", c.Storefront.EventCalendar)
	get("/preview/:token", c.Storefront.Preview)
	get("/books", c.Storefront.Books)
	get("/books/:isbn", c.Storefront.Book)
	get("/sections/:slug", c.Storefront.Section)
	get("/coming-soon", c.Storefront.Internal().ComingSoon)
	get("/tags", c.Storefront.Browse)
	get("/tags/:slug", c.Storefront.Tag)
	get("/authors/:slug", c.Storefront.Author)
	get("/booksellers/:slug", c.Storefront.Bookseller)
	get("/search", c.Storefront.Search, searching)
	get("/search/suggest", c.Storefront.Suggest, searching)
	get("/search/outside", c.Storefront.Internal().SearchOutside, turns.PerClient(1))
	get("/about", c.Storefront.About)
	get("/terms", c.Storefront.Internal().Terms)
	get("/feed.xml", c.Storefront.Feed)
	get("/sitemap.xml", c.Storefront.Sitemap)
	get("/robots.txt", c.Storefront.Robots)
	get("/assets/:file", c.Storefront.Asset)
	get("/images/:file", c.Storefront.Image)
	get("/live", c.Live.Prices)

	get("/books/:isbn/reserve", c.Reservations.Form)
	e.POST("/books/:isbn/reserve", c.Reservations.Submit, middleware.Form(16<<10))
	get("/basket", c.Reservations.Basket)
	e.POST("/basket", c.Reservations.SubmitBasket, middleware.Form(64<<10))
	get("/basket/count.css", c.Reservations.Internal().BasketCount)
	get("/request", c.Reservations.RequestForm)
	e.POST("/request", c.Reservations.SubmitRequest, middleware.Form(16<<10))
	get("/reservations/:token", c.Reservations.Status)
	e.POST("/reservations/:token/cancel", c.Reservations.Cancel, middleware.Form(16<<10))
	e.POST("/reservations/:token/pay", c.Reservations.Internal().Pay, middleware.Form(16<<10))
	e.POST("/reservations/:token/withdraw", c.Reservations.Internal().Withdraw, middleware.Form(16<<10))
	get("/books/:isbn/alert", c.Reservations.StockAlertForm)
	e.POST("/books/:isbn/alert", c.Reservations.AddStockAlert, middleware.Form(16<<10))
	get("/alerts/:token", c.Reservations.StockAlert)
	e.POST("/alerts/:token/cancel", c.Reservations.CancelStockAlert, middleware.Form(16<<10))

	e.POST("/webhooks/books", c.Webhooks.Notice, middleware.Limit(1<<20))
	e.POST("/webhooks/stripe", c.Reservations.Internal().StripeNotice, middleware.Limit(1<<20))
	e.PUT("/stock", c.Stock.Put)
	get("/healthz", c.Monitoring.Health)
	get("/metrics", c.Monitoring.Metrics)

	get("/setup", c.Admin.SetupForm)
	e.POST("/setup", c.Admin.Setup, middleware.Form(16<<10))
	get("/admin/login", c.Admin.LoginForm)
	e.POST("/admin/login", c.Admin.Login, c.Staff.SignInForm)
	get("/admin/forgot", c.Admin.ForgotForm)
	e.POST("/admin/forgot", c.Admin.Forgot, middleware.Form(16<<10))
	get("/admin/reset/:token", c.Admin.PasswordLink)
	e.POST("/admin/reset/:token", c.Admin.UsePasswordLink, middleware.Form(16<<10))

	staff := e.Group("/admin", c.Staff.Guard)
	for _, route := range Staff(c) {
		if route.Method == http.MethodPost && route.Path == "/admin/stock" {
			e.POST(route.Path, route.Handler, c.Staff.GuardUpload, middleware.RequireRole(route.Role))
			continue
		}
		staff.Add(route.Method, strings.TrimPrefix(route.Path, "/admin"), route.Handler, middleware.RequireRole(route.Role))
	}
}

// StaffRoute is a route that needs a sign-in.
type StaffRoute struct {
	Role    models.Role // the least that may use it; an admin may use an editor's routes
	Method  string
	Path    string
	Handler echo.HandlerFunc
}

// Staff lists the routes that need a sign-in. A test tries each as a guest, an editor and an admin, and expects what Role says.
func Staff(c Controllers) []StaffRoute {
	const get, post = http.MethodGet, http.MethodPost
	return []StaffRoute{
		{models.Editor, get, "/admin", c.Admin.Home},
		{models.Editor, post, "/admin/alerts/dismiss", c.Admin.DismissAlert},
		{models.Editor, post, "/admin/logout", c.Admin.Logout},
		{models.Editor, get, "/admin/password", c.Admin.PasswordForm},
		{models.Editor, post, "/admin/password", c.Admin.ChangePassword},

		{models.Editor, get, "/admin/posts", c.Admin.Posts},
		{models.Editor, post, "/admin/posts", c.Admin.SubmitPost},
		{models.Editor, get, "/admin/posts/new", c.Admin.NewPost},
		{models.Editor, get, "/admin/posts/books", c.Admin.BookRows},
		{models.Editor, post, "/admin/posts/books", c.Admin.FindBooks},
		{models.Editor, post, "/admin/posts/pictures", c.Admin.AddPicture},
		{models.Editor, post, "/admin/posts/text", c.Admin.RenderText},
		{models.Editor, get, "/admin/posts/:id", c.Admin.EditPost},
		{models.Editor, get, "/admin/posts/:id/books.csv", c.Admin.ExportPost},
		{models.Editor, get, "/admin/posts/:id/cards", c.Admin.Cards},
		{models.Editor, post, "/admin/posts/:id/copy", c.Admin.CopyPost},
		{models.Editor, post, "/admin/posts/:id/trash", c.Admin.TrashPost},
		{models.Editor, post, "/admin/posts/:id/restore", c.Admin.RestorePost},
		{models.Editor, post, "/admin/posts/:id/delete", c.Admin.DeletePost},
		{models.Editor, get, "/admin/posts/:id/revisions/:version", c.Admin.Revision},
		{models.Editor, post, "/admin/posts/:id/revisions/:version", c.Admin.RestoreRevision},

		{models.Editor, get, "/admin/books", c.Admin.Books},
		{models.Editor, post, "/admin/books", c.Admin.EnterBook},
		{models.Editor, get, "/admin/books/new", c.Admin.NewBook},
		{models.Editor, post, "/admin/books/vanished", c.Admin.ConfirmVanished},
		{models.Editor, get, "/admin/books/:isbn", c.Admin.Book},
		{models.Editor, post, "/admin/books/:isbn", c.Admin.CorrectBook},
		{models.Editor, get, "/admin/books/:isbn/label", c.Admin.Internal().Label},
		{models.Editor, post, "/admin/books/:isbn/editions", c.Admin.Internal().LinkEdition},
		{models.Editor, get, "/admin/books/listing", c.Admin.Internal().NewListing},
		{models.Editor, post, "/admin/books/listing", c.Admin.Internal().EnterListing},

		{models.Editor, get, "/admin/stock", c.AdminStock.Index},
		{models.Editor, post, "/admin/stock", c.AdminStock.Upload},
		{models.Editor, get, "/admin/stock/export.csv", c.AdminStock.Export},
		{models.Editor, get, "/admin/stock/sample.csv", c.AdminStock.SampleFile},
		{models.Editor, get, "/admin/stock/:id", c.AdminStock.Import},
		{models.Editor, post, "/admin/stock/:id", c.AdminStock.Confirm},
		{models.Editor, get, "/admin/stock/:id/skipped.csv", c.AdminStock.Skipped},
		{models.Editor, post, "/admin/stock/:id/undo", c.AdminStock.Undo},
		{models.Editor, post, "/admin/stock/clear", c.AdminStock.Clear},
		{models.Editor, post, "/admin/stock/sync", c.AdminStock.SyncNow},

		{models.Editor, get, "/admin/reservations", c.Admin.Reservations},
		{models.Editor, post, "/admin/reservations", c.Admin.MoveReservations},
		{models.Editor, post, "/admin/reservations/undo", c.Admin.UndoMove},
		{models.Editor, get, "/admin/reservations/new", c.Admin.NewOrder},
		{models.Editor, post, "/admin/reservations/new", c.Admin.EnterOrder},
		{models.Editor, get, "/admin/reservations/pick-list", c.Admin.PickList},
		{models.Editor, get, "/admin/reservations/slips", c.Admin.Slips},
		{models.Editor, get, "/admin/reservations/to-order", c.Admin.ToOrder},
		{models.Editor, get, "/admin/reservations/to-order.csv", c.Admin.ToOrderCSV},
		{models.Editor, get, "/admin/reservations/pre-orders", c.Admin.Internal().Preorders},
		{models.Editor, get, "/admin/reservations/erase", c.Admin.FindPeople},
		{models.Editor, post, "/admin/reservations/erase", c.Admin.ErasePerson},
		{models.Editor, get, "/admin/reservations/flood", c.Admin.Flood},
		{models.Editor, post, "/admin/reservations/flood", c.Admin.ClearFlood},
		{models.Editor, get, "/admin/reservations/payments", c.Admin.Internal().Payments},
		{models.Editor, post, "/admin/reservations/payments", c.Admin.Internal().DealWithPayment},
		{models.Editor, get, "/admin/reservations/payments.csv", c.Admin.Internal().PaymentsCSV},
		{models.Editor, get, "/admin/reservations/guests/:id", c.Admin.Internal().Guests},
		{models.Editor, post, "/admin/reservations/guests/:id", c.Admin.Internal().SaveSeats},
		{models.Editor, get, "/admin/reservations/:id", c.Admin.Order},
		{models.Editor, post, "/admin/reservations/:id", c.Admin.MoveReservation},
		{models.Editor, post, "/admin/reservations/:id/edit", c.Admin.EditReservation},
		{models.Editor, post, "/admin/reservations/:id/money", c.Admin.Internal().ChangeMoney},
		{models.Editor, post, "/admin/reservations/:id/delivery", c.Admin.Internal().ChangeDelivery},

		{models.Editor, get, "/admin/cache", c.Admin.Dashboard},
		{models.Editor, get, "/admin/cache/what-if", c.Admin.WhatIf},

		{models.Admin, post, "/admin/first-steps/hide", c.Admin.HideFirstSteps},
		{models.Admin, get, "/admin/settings", c.AdminSettings.ShopForm},
		{models.Admin, post, "/admin/settings", c.AdminSettings.SubmitShop},
		{models.Admin, get, "/admin/settings/source", c.AdminSettings.SourceForm},
		{models.Admin, post, "/admin/settings/source", c.AdminSettings.SubmitSource},
		{models.Admin, get, "/admin/settings/mail", c.AdminSettings.MailForm},
		{models.Admin, post, "/admin/settings/mail", c.AdminSettings.SubmitMail},
		{models.Admin, get, "/admin/settings/checkout", c.AdminSettings.Internal().CheckoutForm},
		{models.Admin, post, "/admin/settings/checkout", c.AdminSettings.Internal().SubmitCheckout},

		{models.Admin, get, "/admin/backups", c.Admin.ListBackups},
		{models.Admin, post, "/admin/backups", c.Admin.MakeBackup},
		{models.Admin, get, "/admin/backups/:file", c.Admin.DownloadBackup},

		{models.Admin, get, "/admin/staff", c.Admin.Staff},
		{models.Admin, post, "/admin/staff", c.Admin.AddStaff},
		{models.Admin, get, "/admin/staff/:id", c.Admin.EditStaff},
		{models.Admin, post, "/admin/staff/:id", c.Admin.UpdateStaff},
		{models.Admin, post, "/admin/staff/:id/link", c.Admin.GiveLink},
		{models.Admin, post, "/admin/staff/:id/remove", c.Admin.RemoveStaff},
	}
}
