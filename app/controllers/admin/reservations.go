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

// Reservations lists the reservations of one status.
func (a *Controller) Reservations(c echo.Context) error {
	list, number, err := readList(c)
	if err != nil {
		return err
	}
	status := cmp.Or(models.ReservationStatus(list.Status), models.ReservationNew)
	queue, err := a.Store.Reservations(c.Request().Context(), status, number, rowsOnPage)
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).Reservations(status, queue, a.Mail))
}

// MoveReservation marks a reservation ready, collected or cancelled.
func (a *Controller) MoveReservation(c echo.Context) error {
	var form struct {
		To   models.ReservationStatus `form:"to"`
		From string                   `form:"from"` // the tab to go back to
	}
	web.Bind(c, &form)
	back := "/admin/reservations?status=" + url.QueryEscape(form.From)
	err := a.Store.MoveReservation(c.Request().Context(), intParam(c, "id"), form.To, a.Mail)
	if _, refused := errors.AsType[models.Refusal](err); refused {
		return redirectDone(c, back, "already-closed")
	} else if err != nil {
		return err
	}
	return redirectDone(c, back, string(form.To))
}
