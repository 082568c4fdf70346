// Package admin answers staff.
package admin

import (
	"bytes"
	"context"
	"net/http"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"shelftalker/app/auth"
	"shelftalker/app/bookapi"
	"shelftalker/app/bookcache"
	"shelftalker/app/images"
	"shelftalker/app/insight"
	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/web"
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
	Mail     bool         // whether mail is set up
	Rejected func() error // why cache.yaml as it stands is not in force
}

func (a *Controller) page(c echo.Context) views.Page {
	return views.Page{Shop: a.Shop, User: middleware.User(c), Path: c.Request().URL.Path, Done: c.QueryParam("done"), Now: a.Store.Now()}
}

// Home shows what needs attention.
func (a *Controller) Home(c echo.Context) error {
	ctx := c.Request().Context()
	attention, err := a.Store.Attention(ctx)
	if err != nil {
		return err
	}
	if err := a.rememberBrowser(c, middleware.User(c)); err != nil { // for a sign-in from before there were such cookies
		return err
	}
	recent, err := a.Store.Posts(ctx, models.PostFilter{}, 1, 5)
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).Home(attention, a.Cache.Health(), a.Rejected(), recent.Items))
}

// DismissAlert takes a warning off the front page.
func (a *Controller) DismissAlert(c echo.Context) error {
	if err := a.Store.DismissAlert(c.Request().Context(), models.Alert(c.FormValue("alert"))); err != nil {
		return err
	}
	return c.Redirect(http.StatusSeeOther, "/admin")
}

// done redirects to a page that reports what was done. The words are the page's; the address only names them.
func done(c echo.Context, path, what string) error {
	separator := "?"
	if strings.Contains(path, "?") {
		separator = "&"
	}
	return c.Redirect(http.StatusSeeOther, path+separator+"done="+what)
}

// number reads a part of the path. What is not a number is 0, which no row has.
func number(c echo.Context, name string) int64 {
	n, _ := strconv.ParseInt(c.Param(name), 10, 32)
	return n
}

// upload stores the picture sent as field and returns its id, or kept if none was sent or it has a problem.
func (a *Controller) upload(c echo.Context, field, kept string, width, height int, problems models.Problems) (string, error) {
	if !models.IsImageID(kept) || c.FormValue("remove_"+field) != "" {
		kept = ""
	}
	file := web.File(c, field)
	if kept != "" && file == nil {
		if stored, err := a.Store.HasImage(c.Request().Context(), kept); err != nil {
			return kept, err
		} else if !stored {
			problems[field] = "The picture was never saved, and has since been removed. Choose it again, or go on without it."
			return "", nil
		}
	}
	if file == nil {
		return kept, nil
	}
	picture, err := images.PrepareContext(c.Request().Context(), bytes.NewReader(file), width, height)
	if err != nil {
		problems[field] = sentence(err)
		return kept, nil
	}
	return a.Store.SaveImage(context.WithoutCancel(c.Request().Context()), picture.Data)
}

// sentence writes an error for a page.
func sentence(err error) string {
	text := strings.TrimSuffix(err.Error(), ".") + "."
	if first := text[0]; first >= 'a' && first <= 'z' {
		return strings.ToUpper(text[:1]) + text[1:]
	}
	return text
}
