package admin

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/web"
)

// Dashboard shows how fresh the shop's prices are, and at what cost.
func (a *Controller) Dashboard(c echo.Context) error {
	summary, err := a.Insight.Summary(c.Request().Context())
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).Dashboard(summary, a.Rejected()))
}

// WhatIf compares the policies on this shop. It is a page of its own because it takes a second or two.
func (a *Controller) WhatIf(c echo.Context) error {
	comparison, err := a.Insight.WhatIf(c.Request().Context())
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).WhatIf(comparison))
}
