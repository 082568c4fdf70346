package admin

import (
	"context"
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/insight"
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

// tillFreshness returns nil for a shop without a till's file.
func (a *Controller) tillFreshness(ctx context.Context) (*sales.Freshness, error) {
	state, err := a.Store.ReadStockState(ctx)
	if err != nil || !state.InUse {
		return nil, err
	}
	till, err := sales.ReadFreshness(ctx, a.Store.DB(), state.Version, state.CountedAt)
	if err != nil {
		return nil, err
	}
	till.Unattended = state.Unattended
	return till, nil
}

// WhatIf compares the policies on this shop. It is a page of its own because it takes a second or two.
func (a *Controller) WhatIf(c echo.Context) error {
	comparison, err := a.Insight.WhatIf(c.Request().Context())
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).WhatIf(comparison))
}
