package controllers

import (
	"crypto/rand"
	"errors"
	"log/slog"
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/internal/listings"
	"shelftalker/internal/orders"
	"shelftalker/internal/payments"
	"shelftalker/views"
)

// Reservations lets a visitor ask for books, and follow the request. This file has the form for one book.
type Reservations struct {
	Store *models.Store
	Books *bookcache.Cache
	Views *views.Shop
	Mail  bool // whether mail is set up
	Log   *slog.Logger
	// Provider is for this module's own use.
	Provider payments.Provider
}

func (r *Reservations) desk() orders.Desk {
	return orders.Desk{
		Store: r.Store.OrderStore(), Cache: r.Books, Site: r.Views.Site, Mail: r.Mail,
		Rules: r.Views.Checkout, Provider: r.Provider, Locale: r.Views.Locale, Log: r.Log,
	}
}

// Form asks for a name and a contact.
func (r *Reservations) Form(c echo.Context) error {
	quote, err := r.quote(c, true)
	if err != nil {
		return err
	}
	if orders.Promised(quote.Promise) == 0 || quote.Listing.IsSeats() {
		return c.Redirect(http.StatusSeeOther, views.BookPath(quote.ISBN))
	}
	return r.show(c, http.StatusOK, quote, views.ReserveForm{Token: rand.Text(), Order: quote.Order > 0})
}

// Submit checks the stock and stores the request.
func (r *Reservations) Submit(c echo.Context) error {
	var in struct {
		Seen  string `form:"seen"`
		Order bool   `form:"order"`
	}
	web.Bind(c, &in)
	form, order := r.readVisitor(c, "")
	form.Seen, form.Order = in.Seen, in.Order
	quote, err := r.quote(c, false)
	if web.Status(err) == http.StatusNotFound {
		return err
	}
	if err == nil && len(form.Problems) > 0 {
		return r.show(c, http.StatusUnprocessableEntity, quote, form)
	}
	if err == nil {
		wanted := orders.WantedBook{ISBN: quote.ISBN, Quantity: 1}
		if form.Order {
			wanted.MayOrder = 1
		}
		wanted.SeenPrice, err = r.seenPrice(c.Request().Context(), quote.Shown, form.Seen)
		if err == nil {
			order.Books = []orders.WantedBook{wanted}
			order.AsOffered = true
			order.Seen = map[book.ISBN]string{quote.ISBN: seenKind(quote.Shown, form.Seen)}
			err = r.desk().Place(c.Request().Context(), order, web.Client(c))
		}
	}
	if errors.Is(err, orders.ErrCopyGone) {
		// This form needs no cookie, so it is shown at once: a redirect would need one to carry what was typed.
		quote, err = r.quote(c, false)
		if err == nil {
			form.Order = quote.Order > 0
			form.Notice = r.Views.T(noticeOfChange(quote.Promise))
			return r.show(c, http.StatusOK, quote, form)
		}
	}
	if err != nil {
		return web.Render(c, r.refuse(c, &form, err), r.Views.Reserve(quote.Shown, form))
	}
	return c.Redirect(http.StatusSeeOther, views.ReservationPath(form.Token))
}

// noticeOfChange says why a form has come back, by what can be promised now.
func noticeOfChange(now orders.Promise) string {
	switch {
	case orders.Promised(now) == 0:
		return "reserve.just_gone"
	case now.Order > 0:
		return "reserve.just_sold"
	}
	return "reserve.other_copy"
}

// quote returns the book in the address. If the database fails, the quote holds the ISBN alone.
func (r *Reservations) quote(c echo.Context, asView bool) (quote orders.Quote, err error) {
	quote.ISBN, err = listings.ParseKey(web.Param(c, "isbn"))
	if err != nil || !r.Views.Site.Reservations.Enabled {
		return quote, echo.ErrNotFound
	}
	quotes, err := r.desk().Quotes(c.Request().Context(), []orders.Item{{ISBN: quote.ISBN, Quantity: 1}}, asView)
	if err != nil {
		return quote, err
	}
	if len(quotes) == 0 {
		return quote, echo.ErrNotFound
	}
	return quotes[0], nil
}

func (r *Reservations) show(c echo.Context, status int, quote orders.Quote, form views.ReserveForm) error {
	if key, err := r.Store.DB().SigningKey(c.Request().Context()); err != nil {
		status = r.refuse(c, &form, err)
	} else {
		form.Seen = signOffer(key, quote.Copy, r.Store.Now())
	}
	form.Confirm = quote.Confirm > 0
	return web.Render(c, status, r.Views.Reserve(quote.Shown, form))
}
