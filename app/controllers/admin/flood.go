package admin

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/middleware"
	"shelftalker/app/web"
	views "shelftalker/views/admin"
)

// maxSenders is the most networks on the page that clears a flood, and so in its form.
const maxSenders = 500

// Flood lists the reservations that staff have not touched, by the network that sent them.
func (a *Controller) Flood(c echo.Context) error {
	senders, err := a.Store.OrderStore().Senders(c.Request().Context())
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).Flood(senders[:min(len(senders), maxSenders)]))
}

// ClearFlood cancels all that the ticked networks have sent.
func (a *Controller) ClearFlood(c echo.Context) error {
	var in struct {
		Networks []string `form:"network"`
		LastLine int64    `form:"last"`
	}
	if errs := web.Bind(c, &in); len(errs) > 0 || len(in.Networks) > maxSenders {
		return echo.ErrBadRequest
	}
	if len(in.Networks) == 0 {
		return redirectDone(c, views.FloodPath, "none-chosen")
	}
	moved, err := a.desk().ClearFlood(c.Request().Context(), in.Networks, in.LastLine, middleware.User(c).DisplayName())
	if err != nil {
		return err
	}
	return redirectMoved(c, views.DeskPath, "dismissed", moved)
}
