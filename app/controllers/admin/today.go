package admin

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/web"
)

// Home is the Today page, which shows what needs attention.
func (a *Controller) Home(c echo.Context) error {
	ctx := c.Request().Context()
	attention, err := a.Store.Attention(ctx)
	if err != nil {
		return err
	}
	status, err := a.Insight.SyncStatus(ctx)
	if err != nil {
		return err
	}
	if status.FeedOverdue(a.Store.Now()) {
		attention.FeedError = status.Feed.Error
	}
	if status.PassFailing() {
		attention.PassError = status.Pass.Error
	}
	// Sign-ins from release 1 have no browser cookie yet.
	if err := a.rememberBrowser(c, middleware.User(c)); err != nil {
		return err
	}
	recent, err := a.Store.Posts(ctx, models.PostFilter{}, 1, 5)
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).Home(attention, a.Cache.Health(), a.Rejected(), recent.Items))
}

// DismissAlert takes a warning off the Today page.
func (a *Controller) DismissAlert(c echo.Context) error {
	var form struct {
		Alert models.Alert `form:"alert"`
	}
	web.Bind(c, &form)
	if err := a.Store.DismissAlert(c.Request().Context(), form.Alert); err != nil {
		return err
	}
	return c.Redirect(http.StatusSeeOther, "/admin")
}
