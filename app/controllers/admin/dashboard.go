package admin

import (
	"context"
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/insight"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/internal/sales"
)

// Dashboard shows how true the site's prices and stock are: those from the till's file, and those from the supplier.
func (a *Controller) Dashboard(c echo.Context) error {
	ctx := c.Request().Context()
	till, err := a.tillFreshness(ctx)
	if err != nil {
		return err
	}
	var summary insight.Summary
	if !a.Shop.NoSupplier {
		summary, err = a.Insight.Summary(ctx)
		if err != nil {
			return err
		}
	}
	return web.Render(c, http.StatusOK, a.page(c).Internal().Freshness(till, summary, a.Rejected()))
}

// filesCompared is how many of the latest imports the page goes by: two days of hourly files, or a year of weekly ones.
const filesCompared = 50

// tillFreshness returns nil for a shop without a till's file.
func (a *Controller) tillFreshness(ctx context.Context) (*sales.Freshness, error) {
	state, err := a.Store.ReadStockState(ctx)
	if err != nil || !state.InUse {
		return nil, err
	}
	till := &sales.Freshness{CountedAt: state.CountedAt}
	till.Outlook, err = sales.UpdateOutlook(ctx, a.Store.DB(), state.Version, state.CountedAt)
	if err != nil {
		return nil, err
	}
	imports, err := a.Store.Imports(ctx, 1, filesCompared)
	for _, imp := range imports.Items {
		report := imp.Report
		interval := report.CountedAt.Sub(imp.StateBefore.CountedAt)
		stands := imp.Status == models.ImportDone && !report.CountedAt.After(state.CountedAt) // an undo passes over those that changed nothing
		if stands && imp.StateBefore.InUse && !report.Partial && !report.Cleared && interval > 0 {
			till.Files = append(till.Files, sales.File{CountedAt: report.CountedAt, Interval: interval, Expected: report.Expected, SoldOut: report.SoldOut})
		}
	}
	return till, err
}

// WhatIf compares the policies on this shop. It is a page of its own because it takes a second or two.
func (a *Controller) WhatIf(c echo.Context) error {
	comparison, err := a.Insight.WhatIf(c.Request().Context())
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).WhatIf(comparison))
}
