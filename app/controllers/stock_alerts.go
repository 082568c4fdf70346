package controllers

import (
	"crypto/rand"
	"errors"
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/internal/listings"
	"shelftalker/internal/orders"
	"shelftalker/views"
)

// StockAlertForm asks for the address to write to when a book is back. If it is back already, it leads to the book.
func (r *Reservations) StockAlertForm(c echo.Context) error {
	quote, err := r.quote(c, false)
	switch {
	case !r.Mail:
		return echo.ErrNotFound
	case err != nil:
		return err
	case !mayComeBack(quote.Copy):
		return c.Redirect(http.StatusSeeOther, views.BookPath(quote.ISBN))
	}
	return web.Render(c, http.StatusOK, r.Views.StockAlertForm(quote.Shown, views.ReserveForm{Token: rand.Text()}))
}

// AddStockAlert stores the address.
func (r *Reservations) AddStockAlert(c echo.Context) error {
	form, visitor := r.readVisitor(c, "")
	form.Problems = nil // it has no name
	quote, err := r.quote(c, false)
	switch {
	case !r.Mail, web.Status(err) == http.StatusNotFound:
		return echo.ErrNotFound
	case err == nil && !mayComeBack(quote.Copy):
		return c.Redirect(http.StatusSeeOther, views.BookPath(quote.ISBN))
	case visitor.Email == "":
		form.Problems = models.Problems{"contact": r.Views.T("alert.bad_email")}
		return web.Render(c, http.StatusUnprocessableEntity, r.Views.StockAlertForm(quote.Shown, form))
	case err == nil:
		err = r.desk().AddStockAlert(c.Request().Context(), orders.StockAlert{Token: form.Token, ISBN: quote.ISBN, Email: visitor.Email}, web.Client(c))
	}
	if err != nil {
		return web.Render(c, r.refuse(c, &form, err), r.Views.StockAlertForm(quote.Shown, form))
	}
	return c.Redirect(http.StatusSeeOther, views.StockAlertPath(form.Token))
}

// StockAlert shows an alert to its visitor. One that has been sent or cancelled is deleted, so any other token shows as ended.
func (r *Reservations) StockAlert(c echo.Context) error {
	ctx, token := c.Request().Context(), web.Param(c, "token")
	alert, err := r.Store.OrderStore().StockAlertByToken(ctx, token)
	if errors.Is(err, models.ErrNotFound) && web.IsToken(token) {
		return web.Render(c, http.StatusOK, r.Views.StockAlertEnded())
	} else if err != nil {
		return err
	}
	b, err := r.Store.Book(ctx, alert.ISBN)
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, r.Views.StockAlert(alert, b.Copy()))
}

// CancelStockAlert deletes an alert.
func (r *Reservations) CancelStockAlert(c echo.Context) error {
	ctx, token := c.Request().Context(), web.Param(c, "token")
	if !web.IsToken(token) {
		return echo.ErrNotFound
	}
	alert, err := r.Store.OrderStore().StockAlertByToken(ctx, token)
	if err == nil {
		err = r.Store.OrderStore().CancelStockAlert(ctx, alert)
	}
	if err != nil && !errors.Is(err, models.ErrNotFound) {
		return err
	}
	return c.Redirect(http.StatusSeeOther, views.StockAlertPath(token))
}

// mayComeBack is false of a book that is here, and of a used copy, which is sold only once.
func mayComeBack(c book.Copy) bool {
	neverReturns := listings.IsCode(c.ISBN) && c.Listing.Used
	return c.Stock != book.InStock && !neverReturns
}
