package controllers

import (
	"crypto/rand"
	"errors"
	"log/slog"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/app/words"
	"shelftalker/views"
)

// Reservations lets a visitor ask for a book, and follow the request.
type Reservations struct {
	Store *models.Store
	Books *bookcache.Cache
	Views *views.Shop
	Mail  bool // whether mail is set up
	Log   *slog.Logger
}

// Form asks for a name and a contact.
func (r *Reservations) Form(c echo.Context) error {
	held, err := r.book(c)
	if err != nil {
		return err
	}
	shown := r.Books.RefreshIfNeeded(c.Request().Context(), held).Books()[0]
	return r.show(c, http.StatusOK, shown, views.ReserveForm{Token: rand.Text(), Order: shown.MustBeOrdered()})
}

// Submit checks the stock and stores the request.
func (r *Reservations) Submit(c echo.Context) error {
	ctx := c.Request().Context()
	form, request := r.readForm(c)
	held, err := r.book(c)
	if web.Status(err) == http.StatusNotFound {
		return err
	} else if err != nil {
		return r.failed(c, book.Shown{Copy: held}, form, err)
	}
	shown := r.Books.DisplayWithoutRefresh(held).Books()[0]
	if len(form.Problems) > 0 {
		return r.show(c, http.StatusUnprocessableEntity, shown, form)
	}
	if _, err := r.Store.ReservationByToken(ctx, form.Token); err == nil {
		return c.Redirect(http.StatusSeeOther, views.ReservationPath(form.Token))
	}
	wait, err := r.Store.CountAttempt(ctx,
		models.Limit{Key: "reserve from " + web.Client(c), Max: 10, Window: time.Hour},
		models.Limit{Key: "reserve for " + words.Fold(form.Contact), Max: 15, Window: 24 * time.Hour})
	if err != nil {
		return r.failed(c, shown, form, err)
	}
	if wait > 0 {
		form.Notice = r.Views.T("reserve.too_many")
		web.RetryAfter(c, wait)
		return r.show(c, http.StatusTooManyRequests, shown, form)
	}

	request.ISBN, request.Title, request.Kind = held.ISBN, held.Name(), models.ToConfirm
	if fresh, checked := r.Books.CheckStock(ctx, held.ISBN); checked {
		if fresh.MustBeOrdered() && !form.Order {
			form.Order, form.Notice = true, r.Views.T("reserve.just_sold")
			return r.show(c, http.StatusOK, book.Shown{Copy: fresh}, form)
		}
		request.Title, request.Kind, request.CheckedPrice = fresh.Name(), kindFor(fresh.Offer), fresh.Price
	}
	if request.SeenPrice, err = r.seenPrice(ctx, shown, form.Seen); err == nil {
		err = r.Store.Reserve(ctx, request, r.Mail)
	}
	if err != nil {
		return r.failed(c, shown, form, err)
	}
	return c.Redirect(http.StatusSeeOther, views.ReservationPath(form.Token))
}

func kindFor(offer book.Offer) models.ReservationKind {
	switch {
	case offer.MustBeOrdered():
		return models.ToOrder
	case offer.Stock == book.InStock:
		return models.FromShelf
	}
	return models.ToConfirm
}

// Status shows a reservation to its visitor. It goes on working after the shop switches reservations off.
func (r *Reservations) Status(c echo.Context) error {
	reservation, err := r.Store.ReservationByToken(c.Request().Context(), web.Param(c, "token"))
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, r.Views.Reservation(reservation))
}

// Cancel withdraws a reservation.
func (r *Reservations) Cancel(c echo.Context) error {
	ctx := c.Request().Context()
	reservation, err := r.Store.ReservationByToken(ctx, web.Param(c, "token"))
	if err != nil {
		return err
	}
	err = r.Store.MoveReservation(ctx, reservation.ID, models.ReservationCancelled, r.Mail)
	if _, tooLate := errors.AsType[models.Refusal](err); err != nil && !tooLate { // it was closed already, which the status page shows
		return err
	}
	return c.Redirect(http.StatusSeeOther, views.ReservationPath(reservation.Token))
}

// book returns the book in the address. If the database fails, the copy holds the ISBN alone.
func (r *Reservations) book(c echo.Context) (book.Copy, error) {
	isbn, err := book.ParseISBN(web.Param(c, "isbn"))
	if err != nil || !r.Views.Site.Reservations.Enabled {
		return book.Copy{}, echo.ErrNotFound
	}
	b, err := r.Store.PublicBook(c.Request().Context(), isbn)
	if err != nil {
		return book.Copy{Book: book.Book{ISBN: isbn}}, err
	}
	return b.Copy(), nil
}

func (r *Reservations) failed(c echo.Context, shown book.Shown, form views.ReserveForm, err error) error {
	r.Log.Error("a reservation could not be stored", "isbn", shown.ISBN, "error", err)
	form.Notice = r.Views.T("reserve.failed")
	return web.Render(c, http.StatusServiceUnavailable, r.Views.Reserve(shown, form))
}

func (r *Reservations) show(c echo.Context, status int, shown book.Shown, form views.ReserveForm) error {
	key, err := r.Store.SigningKey(c.Request().Context())
	if err != nil {
		return r.failed(c, shown, form, err)
	}
	form.Seen = signPrice(key, shown.ISBN, shown.Price)
	return web.Render(c, status, r.Views.Reserve(shown, form))
}
