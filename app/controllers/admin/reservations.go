package admin

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"

	"github.com/labstack/echo/v4"

	"shelftalker/app/models"
	"shelftalker/app/web"
)

// Reservations is the queue.
func (a *Controller) Reservations(c echo.Context) error {
	number, err := web.PageNumber(c)
	if err != nil {
		return err
	}
	status := cmp.Or(models.ReservationStatus(web.Line(c.QueryParam("status"))), models.ReservationNew)
	queue, err := a.Store.Reservations(c.Request().Context(), status, number, rowsOnPage)
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).Reservations(status, queue, a.Mail))
}

// MoveReservation marks a reservation ready, collected or cancelled.
func (a *Controller) MoveReservation(c echo.Context) error {
	to, back := models.ReservationStatus(c.FormValue("to")), "/admin/reservations?status="+url.QueryEscape(c.FormValue("from"))
	err := a.Store.MoveReservation(c.Request().Context(), number(c, "id"), to, a.Mail)
	if _, refused := errors.AsType[models.Refusal](err); refused {
		return done(c, back, "already-closed")
	} else if err != nil {
		return err
	}
	return done(c, back, string(to))
}
