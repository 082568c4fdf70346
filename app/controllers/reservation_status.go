package controllers

import (
	"net/http"
	"strconv"

	"github.com/labstack/echo/v4"

	"shelftalker/app/web"
	"shelftalker/internal/orders"
	"shelftalker/views"
)

// The notices that an order's page may have. Each names a message in the group order_notice.
const (
	noticeUnavailable = "unavailable"
	noticeTooMany     = "too_many"
	noticeTooSmall    = "too_small"
	noticeWithdrawn   = "withdrawn"
)

// Status shows an order to its visitor. It goes on working after the shop switches reservations off.
//
// With ?cancel= or ?withdraw=, which are a line's id or 0 for all, it asks them to confirm that. With ?returned they have come from the
// provider's page, so the provider is asked first.
func (r *Reservations) Status(c echo.Context) error {
	ctx := c.Request().Context()
	order, err := r.Store.OrderStore().OrderByToken(ctx, web.Param(c, "token"))
	if err == nil && c.QueryParams().Has("returned") {
		if err := r.desk().CheckPayment(ctx, order); err != nil { // the job will find out
			r.Log.Error("a payment could not be checked", "order", order.ID, "error", err)
		}
		order, err = r.Store.OrderStore().OrderByToken(ctx, order.Token)
	}
	if err != nil {
		return err
	}
	lineID, err := strconv.ParseInt(c.QueryParam("cancel"), 10, 64)
	if err == nil && len(order.OrderedIn(lineID)) > 0 {
		return web.Render(c, http.StatusOK, r.Views.AskToCancel(order, lineID))
	}
	lineID, err = strconv.ParseInt(c.QueryParam("withdraw"), 10, 64)
	if lines := order.Withdrawable(r.Store.Now()); err == nil && len(lines) > 0 {
		chosen := order.Where(func(l *orders.Line) bool { return lineID == 0 || l.ID == lineID })
		return web.Render(c, http.StatusOK, r.Views.Internal().Withdraw(order, lines, chosen, ""))
	}
	r.allowProvider(c)
	return web.Render(c, http.StatusOK, r.Views.Internal().OrderStatus(order, r.noticeFor(order, c.QueryParam("notice"))))
}

// noticeFor returns the words of a notice, unless the order has moved on since its address was made.
func (r *Reservations) noticeFor(order *orders.Order, name string) string {
	withdrawn := order.Where(func(l *orders.Line) bool { return l.Withdrawing || !l.Stands() })
	aboutPaying := name == noticeUnavailable || name == noticeTooMany || name == noticeTooSmall
	if name == noticeWithdrawn && len(withdrawn) > 0 || aboutPaying && order.Bill().Some() {
		return r.Views.T("order_notice." + name)
	}
	return ""
}

// Cancel cancels one line of an order or, if the form names none, all that are open. It first asks about one that is ordered or paid for.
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
	switch {
	case err != nil:
		return err
	case !in.Sure && orders.AnyPaid(order.ToCancel(in.Line)):
		return c.Redirect(http.StatusSeeOther, views.ReservationPath(token)+"?withdraw="+strconv.FormatInt(in.Line, 10))
	case !in.Sure && len(order.OrderedIn(in.Line)) > 0:
		return c.Redirect(http.StatusSeeOther, views.ReservationPath(token)+"?cancel="+strconv.FormatInt(in.Line, 10))
	}
	if err := r.Store.OrderStore().CancelForVisitor(ctx, order.ID, in.Line, r.desk().Terms()); err != nil {
		return err
	}
	return c.Redirect(http.StatusSeeOther, views.ReservationPath(token))
}

// Withdraw takes a customer's confirmation that they withdraw from some lines of a sale.
func (r internalReservations) Withdraw(c echo.Context) error {
	ctx := c.Request().Context()
	var in struct {
		Lines []int64 `form:"line"`
	}
	if errs := web.Bind(c, &in); len(errs) > 0 {
		return echo.ErrBadRequest
	}
	order, err := r.Store.OrderStore().OrderByToken(ctx, web.Param(c, "token"))
	if err != nil {
		return err
	}
	if lines := order.Withdrawable(r.Store.Now()); len(in.Lines) == 0 && len(lines) > 0 {
		return web.Render(c, http.StatusUnprocessableEntity, r.Views.Internal().Withdraw(order, lines, nil, r.Views.T("withdraw.none_chosen")))
	}
	if err := r.Store.OrderStore().Withdraw(ctx, order.ID, in.Lines, r.desk().Terms()); err != nil {
		return err
	}
	return c.Redirect(http.StatusSeeOther, views.ReservationPath(order.Token)+"?notice="+noticeWithdrawn)
}
