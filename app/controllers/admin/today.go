package admin

import (
	"cmp"
	"net/http"
	"slices"

	"github.com/labstack/echo/v4"

	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/internal/health"
	"shelftalker/internal/payments"
	views "shelftalker/views/admin"
)

// Home is the Today page, which shows what needs attention.
func (a *Controller) Home(c echo.Context) error {
	today, err := a.today(c)
	today.Server = a.Monitor.Report()
	if err != nil && today.Server.Damage == "" { // on a damaged database, the page says at least that
		return err
	}
	if proxy, found := health.UntrustedProxy(c.Request(), c.RealIP()); found {
		today.Server.Proxy = proxy
	}
	return web.Render(c, http.StatusOK, a.page(c).Today(today))
}

func (a *Controller) today(c echo.Context) (today views.Today, err error) {
	ctx := c.Request().Context()
	attention, err := a.Store.Attention(ctx)
	if err != nil {
		return today, err
	}
	status, err := a.Insight.SyncStatus(ctx)
	if err != nil {
		return today, err
	}
	if status.FeedOverdue(a.Store.Now()) {
		attention.FeedError = status.Feed.Error
	}
	if status.PassFailing() {
		attention.PassError = status.Pass.Error
	}
	attention.OrdersPausedUntil, err = a.desk().PausedUntil(ctx)
	if err != nil {
		return today, err
	}
	if a.Importer != nil {
		attention.RefusedImport = cmp.Or(a.Importer.Unrecorded(), attention.RefusedImport)
	}
	attention.Backups, err = a.backupTrouble(ctx)
	if err != nil {
		return today, err
	}
	// Sign-ins from release 1 have no browser cookie yet.
	if err := a.rememberBrowser(c, middleware.User(c)); err != nil {
		return today, err
	}
	recent, err := a.Store.Posts(ctx, models.PostFilter{}, 1, 5)
	if err != nil {
		return today, err
	}
	today = views.Today{Attention: attention, Supplier: a.Cache.Health(), CacheRejected: a.Rejected(), Recent: recent.Items}
	today.Money, err = a.Store.OrderStore().MoneyAttention(ctx)
	if err != nil {
		return today, err
	}
	if a.Shop.Checkout.Online {
		_ = payments.SweepSoon(ctx, a.Store.DB()) // Today must show even while nothing can be written
	}
	if a.Settings != nil {
		_ = a.Settings.Refresh(ctx) // it waits for a change that is being applied; a failure is logged by the job that polls
		today.Settings = a.Settings.InForce()
		today.FilesRejected = a.Settings.Rejected()
		today.Steps, err = a.firstSteps(c)
		if err != nil {
			return today, err
		}
	}
	return today, nil
}

// firstSteps returns the checklist for a new shop, or nil if it is done, is hidden, or is not this user's to do.
func (a *Controller) firstSteps(c echo.Context) ([]views.Step, error) {
	if middleware.User(c).Role != models.Admin || a.Shop.Site.Demo {
		return nil, nil
	}
	stored, err := a.Store.FirstSteps(c.Request().Context())
	if err != nil || stored.Hidden {
		return nil, err
	}
	steps := []views.Step{
		{Name: "stock", Path: "/admin/stock", Done: a.Store.StockState().Online()},
		{Name: "post", Path: "/admin/posts/new", Done: stored.Published},
		{Name: "hours", Path: views.SettingsPath + "#opening_hours", Done: len(a.Shop.Site.OpeningHours) > 0},
		{Name: "mail", Path: views.MailSettingsPath, Done: a.Settings.InForce().Env.MailURL != ""},
		{Name: "backups", Path: views.BackupsPath, Done: stored.BackedUp},
	}
	if !slices.ContainsFunc(steps, func(step views.Step) bool { return !step.Done }) {
		return nil, nil
	}
	return steps, nil
}

// HideFirstSteps takes the checklist off the Today page.
func (a *Controller) HideFirstSteps(c echo.Context) error {
	if err := a.Store.HideFirstSteps(c.Request().Context()); err != nil {
		return err
	}
	return c.Redirect(http.StatusSeeOther, "/admin")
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
