// Package admin holds the handlers of the pages under /admin. routes.Staff lists them all, with the role that
// each needs. Start with staff.go, which is a plain form, and then editor.go, which is the largest.
package admin

import (
	"net/http"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"shelftalker/app/auth"
	"shelftalker/app/backup"
	"shelftalker/app/bookapi"
	"shelftalker/app/bookcache"
	"shelftalker/app/catalogue"
	"shelftalker/app/insight"
	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/settings"
	"shelftalker/app/stock"
	"shelftalker/app/web"
	"shelftalker/app/words"
	"shelftalker/internal/health"
	shop "shelftalker/views"
	views "shelftalker/views/admin"
)

const rowsOnPage = 30

// Controller serves the admin pages.
type Controller struct {
	Store    *models.Store
	Cache    *bookcache.Cache
	Sources  bookapi.Sources
	Accounts *auth.Accounts
	Insight  *insight.Insight
	Shop     *shop.Shop
	Backups  *backup.Keeper    // optional
	Settings *settings.Manager // optional
	Monitor  *health.Monitor   // optional
	Importer *stock.Importer   // optional
	Mail     bool              // whether mail is set up
	Rejected func() error      // why the last edit of cache.yaml was rejected; nil if it is in force
}

func (a *Controller) page(c echo.Context) views.Page { return newPage(c, a.Shop, a.Store) }

// newPage returns what every admin view needs to know about the request.
func newPage(c echo.Context, site *shop.Shop, store *models.Store) views.Page {
	return views.Page{Shop: site, User: middleware.User(c), Path: c.Request().URL.Path, Done: c.QueryParam("done"), Now: store.Now()}
}

// catalogue is the one that the dashboard uses too.
func (a *Controller) catalogue() *catalogue.Catalogue { return a.Insight.Catalogue }

// attachCSV makes the response a download. name must need no escaping.
func attachCSV(c echo.Context, name string) {
	c.Response().Header().Set("Content-Type", "text/csv; charset=utf-8")
	c.Response().Header().Set("Content-Disposition", `attachment; filename="`+name+`.csv"`)
}

// redirectDone redirects to a page that then shows a flash message. The address carries only
// the message's name (see views.Page.Done), so a link cannot put words on an admin page.
func redirectDone(c echo.Context, path, name string) error {
	separator := "?"
	if strings.Contains(path, "?") {
		separator = "&"
	}
	return c.Redirect(http.StatusSeeOther, path+separator+"done="+name)
}

// intParam reads a number in the path. Anything else gives 0, which is no row's id.
func intParam(c echo.Context, name string) int64 {
	n, _ := strconv.ParseInt(c.Param(name), 10, 32)
	return n
}

// listFilter is the query string of the lists of posts, books and reservations.
type listFilter struct {
	Status string `form:"status"`
	Show   string `form:"show"`
	Text   string `form:"q"`
}

// maxSearch is the longest search, in characters.
const maxSearch = 200

// readList returns a list's filter and the number of its page.
func readList(c echo.Context) (filter listFilter, number int, err error) {
	web.Bind(c, &filter)
	filter.Text = words.Head(filter.Text, maxSearch)
	number, err = web.PageNumber(c)
	return filter, number, err
}
