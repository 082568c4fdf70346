package controllers

import (
	"errors"
	"io"
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"shelftalker/app/web"
	"shelftalker/internal/orders"
	"shelftalker/internal/payments"
	"shelftalker/views"
)

// Pay leads to the provider's page.
func (r internalReservations) Pay(c echo.Context) error {
	order, err := r.Store.OrderStore().OrderByToken(c.Request().Context(), web.Param(c, "token"))
	if err != nil {
		return err
	}
	return r.pay(c, order)
}

// pay leads back to the order's page if there is nothing to pay, or no way to just now. That page then says why.
func (r *Reservations) pay(c echo.Context, order *orders.Order) error {
	address, err := r.desk().Pay(c.Request().Context(), order, r.Views.Internal().PaymentRequest)
	own := views.ReservationPath(order.Token)
	_, limited := errors.AsType[*orders.LimitError](err)
	switch {
	case err == nil:
		return c.Redirect(http.StatusSeeOther, address)
	case errors.Is(err, orders.ErrNothingToPay):
		return c.Redirect(http.StatusSeeOther, own)
	case limited:
		return c.Redirect(http.StatusSeeOther, own+"?notice="+noticeTooMany)
	case errors.Is(err, payments.ErrTooSmall):
		return c.Redirect(http.StatusSeeOther, own+"?notice="+noticeTooSmall)
	case !errors.Is(err, payments.ErrUnavailable):
		r.Log.Error("a payment could not be begun", "order", order.ID, "error", err)
	}
	return c.Redirect(http.StatusSeeOther, own+"?notice="+noticeUnavailable)
}

// afterOrdering leads to the order's page or, if the order stands only once it is paid for, straight to the provider's.
func (r *Reservations) afterOrdering(c echo.Context, token string) error {
	if r.Views.Checkout.Online {
		// If the order cannot be read, its page has the button.
		if order, err := r.Store.OrderStore().OrderByToken(c.Request().Context(), token); err == nil && order.Tentative() {
			c.SetCookie(r.cookie(payingCookie, token, int(payments.TimeToPay.Seconds())))
			return r.pay(c, order)
		}
	}
	return c.Redirect(http.StatusSeeOther, views.ReservationPath(token))
}

// payingCookie has the token of the order that the basket has just become. Back from the provider's page leads to an empty basket,
// which must then show the way to that order.
const payingCookie = "shelftalker_paying"

// recallUnpaid uses that order, unless it has been paid for. An empty basket shows the way to it. If its customer has cancelled it to
// change something, the form gets what they had typed.
func (r *Reservations) recallUnpaid(c echo.Context, basket orders.Basket, form *views.ReserveForm) {
	cookie, err := c.Cookie(payingCookie)
	if err != nil {
		return
	}
	order, err := r.Store.OrderStore().OrderByToken(c.Request().Context(), cookie.Value)
	if err != nil || !order.Tentative() {
		return
	}
	if len(basket.Items) > 0 {
		form.Name, form.Contact, form.Checkout = order.Name, order.Contact(), order.Form
	} else if len(order.Open()) > 0 {
		form.Earlier = order.Token
	}
}

// allowProvider lets the page's forms lead to the provider's page. A browser applies the policy's form-action to a form's redirect too.
// Stripe can also serve that page from a subdomain of the shop's own.
func (r *Reservations) allowProvider(c echo.Context) {
	if !r.Views.Checkout.Online {
		return
	}
	allowed := "form-action 'self' https://checkout.stripe.com"
	if own, err := url.Parse(r.Views.URL); err == nil && own.Scheme == "https" {
		allowed += " https://*." + strings.TrimPrefix(own.Hostname(), "www.")
	}
	if standIn := r.Views.Checkout.StandIn; standIn != "" {
		allowed += " " + standIn
	}
	header := c.Response().Header()
	header.Set("Content-Security-Policy", strings.Replace(header.Get("Content-Security-Policy"), "form-action 'self'", allowed, 1))
}

// StripeNotice takes Stripe's webhook. All that it believes of one is that there is something to ask about.
func (r internalReservations) StripeNotice(c echo.Context) error {
	if r.Provider == nil {
		return echo.ErrNotFound
	}
	body, err := io.ReadAll(c.Request().Body)
	if err != nil {
		return echo.ErrBadRequest.WithInternal(err)
	}
	id, err := r.Provider.Notice(c.Request().Header.Get("Stripe-Signature"), body, r.Store.Now())
	if errors.Is(err, payments.ErrNoWebhook) {
		return echo.ErrNotFound
	} else if err != nil {
		r.Log.Warn("a webhook from Stripe was refused", "error", err)
		return c.String(http.StatusBadRequest, "the signature does not verify\n")
	}
	if err := r.desk().Payments().Notice(c.Request().Context(), id); err != nil {
		return err
	}
	return c.String(http.StatusOK, "ok\n")
}
