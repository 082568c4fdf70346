package controllers

import (
	"net/http"
	"slices"
	"strconv"

	"github.com/labstack/echo/v4"

	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/views"
)

// Status shows an order to its visitor. It goes on working after the shop switches reservations off. With ?cancel=, which is a
// line's id or 0 for all, it asks whether to cancel a book that the shop has ordered.
func (r *Reservations) Status(c echo.Context) error {
	order, err := r.Store.OrderByToken(c.Request().Context(), web.Param(c, "token"))
	if err != nil {
		return err
	}
	if lineID, err := strconv.ParseInt(c.QueryParam("cancel"), 10, 64); err == nil {
		if lines := orderedIn(order, lineID); len(lines) > 0 {
			return web.Render(c, http.StatusOK, r.Views.AskToCancel(order, lineID, lines))
		}
	}
	return web.Render(c, http.StatusOK, r.Views.Order(order))
}

// orderedIn returns the lines that the shop has ordered, among those that cancelling lineID would close.
func orderedIn(order models.Order, lineID int64) []models.Reservation {
	return slices.DeleteFunc(order.Open(), func(r models.Reservation) bool { return !r.OrderedIn() || lineID != 0 && r.ID != lineID })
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
	order, err := r.Store.OrderByToken(ctx, token)
	if err != nil {
		return err
	}
	if !in.Sure && len(orderedIn(order, in.Line)) > 0 {
		return c.Redirect(http.StatusSeeOther, views.ReservationPath(token)+"?cancel="+strconv.FormatInt(in.Line, 10))
	}
	if err := r.Store.CancelForVisitor(ctx, order.Number(), in.Line, r.desk().Terms()); err != nil {
		return err
	}
	return c.Redirect(http.StatusSeeOther, views.ReservationPath(token))
}
