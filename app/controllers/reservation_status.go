package controllers

import (
	"net/http"
	"strconv"

	"github.com/labstack/echo/v4"

	"shelftalker/app/web"
	"shelftalker/views"
)

// Status shows an order to its visitor. It goes on working after the shop switches reservations off. With ?cancel=, which is a
// line's id or 0 for all, it asks whether to cancel a book that the shop has ordered.
func (r *Reservations) Status(c echo.Context) error {
	order, err := r.Store.OrderStore().OrderByToken(c.Request().Context(), web.Param(c, "token"))
	if err != nil {
		return err
	}
	lineID, err := strconv.ParseInt(c.QueryParam("cancel"), 10, 64)
	if err == nil && len(order.OrderedIn(lineID)) > 0 {
		return web.Render(c, http.StatusOK, r.Views.AskToCancel(order, lineID))
	}
	return web.Render(c, http.StatusOK, r.Views.OrderStatus(order))
}

// Cancel withdraws one line of an order or, if the form names none, all that are open.
func (r *Reservations) Cancel(c echo.Context) error {
	ctx := c.Request().Context()
	var in struct {
		Line int64 `form:"line"`
		Sure bool  `form:"sure"`
	}
	if errs := web.Bind(c, &in); len(errs) > 0 {
		return echo.ErrBadRequest
	}
	token := web.Param(c, "token")
	order, err := r.Store.OrderStore().OrderByToken(ctx, token)
	if err != nil {
		return err
	}
	if !in.Sure && len(order.OrderedIn(in.Line)) > 0 {
		return c.Redirect(http.StatusSeeOther, views.ReservationPath(token)+"?cancel="+strconv.FormatInt(in.Line, 10))
	}
	if err := r.Store.OrderStore().CancelForVisitor(ctx, order.ID, in.Line, r.desk().Terms()); err != nil {
		return err
	}
	return c.Redirect(http.StatusSeeOther, views.ReservationPath(token))
}
