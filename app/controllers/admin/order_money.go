package admin

import (
	"errors"
	"net/http"
	"unicode/utf8"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/internal/checkout"
	"shelftalker/internal/orders"
	"shelftalker/internal/payments"
	views "shelftalker/views/admin"
)

// moneyInput is one of the small forms of an order's panels. Do names its button, and each sends only what that needs.
type moneyInput struct {
	Do       string  `form:"do"`
	Total    int64   `form:"total"`   // what was paid, in minor units
	Before   int64   `form:"before"`  // see orders.Taken
	Payment  int64   `form:"payment"` // the one to take back
	IDs      []int64 `form:"id"`      // the lines that the page showed as paid
	Tracking string  `form:"tracking"`
	Was      string  `form:"was"`
}

// ChangeMoney marks an order as paid, takes that back, asks for payment, refunds the postage or everything, or corrects a tracking link.
func (a internalHandlers) ChangeMoney(c echo.Context) error {
	var in moneyInput
	if errs := web.Bind(c, &in); len(errs) > 0 || utf8.RuneCountInString(in.Tracking) > orders.MaxTracking {
		return echo.ErrBadRequest
	}
	ctx, id, by, desk := c.Request().Context(), intParam(c, "id"), middleware.User(c).DisplayName(), a.desk()
	var err error
	done := in.Do
	switch in.Do {
	case string(payments.Transfer), string(payments.Counter):
		done = "marked-paid"
		err = desk.MarkPaid(ctx, id, orders.Taken{Method: payments.Method(in.Do), Total: in.Total, Before: in.Before}, by)
	case "void":
		err = desk.Void(ctx, id, in.Payment, by)
	case "ask":
		err = desk.AskForPayment(ctx, id, by)
	case "waive", "unwaive":
		err = desk.WaivePostage(ctx, id, in.Do == "waive", by)
	case "track":
		done = "saved"
		err = desk.SetTracking(ctx, id, in.Was, in.Tracking, by)
	case "refund":
		moved, err := desk.Store.Move(ctx, orders.Move{IDs: in.IDs, Action: orders.ActionRefund, By: by}, desk.Terms())
		if err == nil && moved.Step != "" {
			return redirectMoved(c, views.OrderPath(id), done, moved)
		}
		return a.afterChange(c, views.OrderPath(id), "order-changed", err)
	default:
		return echo.ErrBadRequest
	}
	return a.afterChange(c, views.OrderPath(id), done, err)
}

// afterChange leads back to a page, which says that the change is done or that it came too late.
func (a internalHandlers) afterChange(c echo.Context, back, done string, err error) error {
	switch {
	case errors.Is(err, orders.ErrChanged), errors.Is(err, payments.ErrChanged):
		done = "order-changed"
	case err != nil:
		return err
	}
	return redirectDone(c, back, done)
}

// ChangeDelivery corrects an order's address, or changes it between being posted and being collected.
func (a internalHandlers) ChangeDelivery(c echo.Context) error {
	ctx := c.Request().Context()
	order, err := a.Store.OrderStore().Order(ctx, intParam(c, "id"))
	if err != nil {
		return err
	}
	var typed checkout.Form
	var in struct {
		Was string `form:"was"`
	}
	web.Bind(c, &typed)
	web.Bind(c, &in)
	form := typed.Tidied()
	errs := models.FieldErrors(a.Shop.Checkout.Check(form))
	if form.Country == order.Country && order.ByPost() { // the shop may have stopped posting there since
		delete(errs, "country")
	}
	if len(errs) == 0 {
		err := a.desk().SetDelivery(ctx, order.ID, in.Was, form, middleware.User(c).DisplayName())
		if !errors.Is(err, orders.ErrChanged) {
			return a.afterChange(c, views.OrderPath(order.ID), "saved", err)
		}
		errs["address"] = err
	}
	history, err := a.Store.OrderStore().History(ctx, order)
	if err != nil {
		return err
	}
	return a.renderDesk(c, http.StatusUnprocessableEntity, func(d views.OrderDesk) templ.Component {
		d.Back = views.OrderPath(order.ID)
		return d.Internal().OrderWithDelivery(d, order, history, typed, errs.In(a.Shop.Locale))
	})
}
