// Package routes is the one table of every address.
package routes

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/controllers"
	"shelftalker/app/controllers/admin"
	"shelftalker/app/middleware"
)

// Controllers are what the routes lead to.
type Controllers struct {
	Storefront   *controllers.Storefront
	Live         *controllers.Live
	Reservations *controllers.Reservations
	Webhooks     *controllers.Webhooks
	Monitoring   *controllers.Monitoring
	Admin        *admin.Controller
	Staff        *middleware.Staff
}

// Register adds every route to e.
func Register(e *echo.Echo, c Controllers) {
	get := func(path string, handler echo.HandlerFunc) {
		e.Match([]string{http.MethodGet, http.MethodHead}, path, handler)
	}
	get("/", c.Storefront.Home)
	get("/posts/:slug", c.Storefront.Post)
	get("/preview/:token", c.Storefront.Preview)
	get("/books/:isbn", c.Storefront.Book)
	get("/tags", c.Storefront.Browse)
	get("/tags/:slug", c.Storefront.Tag)
	get("/authors/:slug", c.Storefront.Author)
	get("/booksellers/:slug", c.Storefront.Bookseller)
	get("/search", c.Storefront.Search)
	get("/about", c.Storefront.About)
	get("/feed.xml", c.Storefront.Feed)
	get("/sitemap.xml", c.Storefront.Sitemap)
	get("/robots.txt", c.Storefront.Robots)
	get("/assets/:file", c.Storefront.Asset)
	get("/images/:file", c.Storefront.Image)
	get("/live", c.Live.Prices)

	get("/books/:isbn/reserve", c.Reservations.Form)
	e.POST("/books/:isbn/reserve", c.Reservations.Submit, middleware.Form(16<<10))
	get("/reservations/:token", c.Reservations.Status)
	e.POST("/reservations/:token/cancel", c.Reservations.Cancel, middleware.Form(16<<10))

	e.POST("/webhooks/books", c.Webhooks.Notice, middleware.Limit(1<<20))
	get("/healthz", c.Monitoring.Health)
	get("/metrics", c.Monitoring.Metrics)

	get("/admin/login", c.Admin.LoginForm)
	e.POST("/admin/login", c.Admin.Login, c.Staff.SignInForm)

	staff := e.Group("/admin", c.Staff.Guard)
	staff.GET("", c.Admin.Home)
	staff.POST("/alerts/dismiss", c.Admin.DismissAlert)
	staff.POST("/logout", c.Admin.Logout)
	staff.GET("/password", c.Admin.PasswordForm)
	staff.POST("/password", c.Admin.ChangePassword)

	staff.GET("/posts", c.Admin.Posts)
	staff.POST("/posts", c.Admin.SubmitPost)
	staff.GET("/posts/new", c.Admin.NewPost)
	staff.GET("/posts/books", c.Admin.BookRows)
	staff.POST("/posts/books", c.Admin.FindBooks)
	staff.GET("/posts/:id", c.Admin.EditPost)
	staff.GET("/posts/:id/books.csv", c.Admin.ExportPost)
	staff.POST("/posts/:id/trash", c.Admin.TrashPost)
	staff.POST("/posts/:id/restore", c.Admin.RestorePost)
	staff.POST("/posts/:id/delete", c.Admin.DeletePost)
	staff.GET("/posts/:id/revisions/:version", c.Admin.Revision)
	staff.POST("/posts/:id/revisions/:version", c.Admin.RestoreRevision)

	staff.GET("/books", c.Admin.Books)
	staff.POST("/books", c.Admin.EnterBook)
	staff.GET("/books/new", c.Admin.NewBook)
	staff.POST("/books/vanished", c.Admin.ConfirmVanished)
	staff.GET("/books/:isbn", c.Admin.Book)
	staff.POST("/books/:isbn", c.Admin.CorrectBook)

	staff.GET("/reservations", c.Admin.Reservations)
	staff.POST("/reservations/:id", c.Admin.MoveReservation)
	staff.GET("/cache", c.Admin.Dashboard)
	staff.GET("/cache/what-if", c.Admin.WhatIf)

	staff.GET("/staff", c.Admin.Staff, middleware.AdminsOnly)
	staff.POST("/staff", c.Admin.AddStaff, middleware.AdminsOnly)
	staff.GET("/staff/:id", c.Admin.EditStaff, middleware.AdminsOnly)
	staff.POST("/staff/:id", c.Admin.UpdateStaff, middleware.AdminsOnly)
	staff.POST("/staff/:id/remove", c.Admin.RemoveStaff, middleware.AdminsOnly)
}
