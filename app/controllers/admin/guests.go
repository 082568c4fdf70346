package admin

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"strconv"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/internal/listings"
	"shelftalker/internal/orders"
	"shelftalker/lang"
	views "shelftalker/views/admin"
)

// seatsInput is the form for an event's seats.
type seatsInput struct {
	Seats string `form:"seats"`
	Price string `form:"price"`
	Was   string `form:"was"` // seatsVersion, when the form was shown
}

func seatsVersion(seats orders.Book) string {
	return fmt.Sprint(seats.Shelf.Copies, " ", seats.Price.Minor)
}

// findSeats returns the event that the path names, and its seats.
func (a internalHandlers) findSeats(c echo.Context) (*models.Post, orders.Book, error) {
	post, err := a.Store.Post(c.Request().Context(), intParam(c, "id"))
	if err != nil || post.Kind != models.KindEvent {
		return nil, orders.Book{}, cmp.Or[error](err, echo.ErrNotFound)
	}
	seats, err := a.Store.OrderStore().Seats(c.Request().Context(), listings.SeatsCode(post.Token))
	return post, seats, err
}

// Guests shows an event's guest list, and the form for its seats.
func (a internalHandlers) Guests(c echo.Context) error {
	post, seats, err := a.findSeats(c)
	if err != nil {
		return err
	}
	var in seatsInput
	if seats.Shelf.Copies > 0 {
		in.Seats = strconv.Itoa(seats.Shelf.Copies)
	}
	if seats.Price.Minor > 0 {
		in.Price = a.Shop.Amount(seats.Price)
	}
	return a.showGuests(c, http.StatusOK, post, seats, in, nil)
}

func (a internalHandlers) showGuests(c echo.Context, status int, post *models.Post, seats orders.Book, in seatsInput, errs models.FieldErrors) error {
	guests, err := a.Store.OrderStore().Guests(c.Request().Context(), listings.SeatsCode(post.Token))
	if err != nil {
		return err
	}
	return a.renderDesk(c, status, func(d views.OrderDesk) templ.Component {
		form := d.Internal().SeatsForm()
		form.Seats, form.Price, form.Was, form.Problems = in.Seats, in.Price, seatsVersion(seats), errs.In(a.Shop.Locale)
		return d.Internal().Guests(d, post, seats, guests, form)
	})
}

// SaveSeats sets the number and the price of an event's seats. Those that are booked keep their price.
func (a internalHandlers) SaveSeats(c echo.Context) error {
	post, seats, err := a.findSeats(c)
	if err != nil {
		return err
	}
	var in seatsInput
	errs := web.Bind(c, &in)
	offer := book.Offer{Price: a.parsePrice(cmp.Or(in.Price, "0"), errs), Stock: book.InStock}
	offer.Count, err = strconv.Atoi(cmp.Or(in.Seats, "0"))
	taken := seats.Claims.Held + seats.Claims.Collected
	unchanged := offer.Count == seats.Shelf.Copies && offer.Price.Minor == seats.Price.Minor
	switch {
	case err != nil || offer.Count < 0 || offer.Count > maxCount:
		errs["seats"] = lang.Error("seats.bad_number", "Limit", maxCount)
	case offer.Count < taken:
		errs["seats"] = lang.Error("seats.too_few", "Taken", taken)
	case in.Was != seatsVersion(seats) && !unchanged:
		errs["seats"] = lang.Error("seats.changed_meanwhile", "Seats", seats.Shelf.Copies, "Price", a.Shop.Internal().PriceOfSeat(seats.Price))
	case offer.Count == 0:
		offer.Stock = book.SoldOut
	}
	if len(errs) > 0 {
		return a.showGuests(c, http.StatusUnprocessableEntity, post, seats, in, errs)
	}
	correction := models.Correction{Details: book.Details{Title: post.Title}, Offer: offer, Overrides: true, Listing: listings.Entered{ByHand: true, SeatsAt: post.ID}}
	if err := a.Store.CorrectBook(c.Request().Context(), listings.SeatsCode(post.Token), correction); err != nil {
		return err
	}
	return redirectDone(c, a.page(c).Internal().GuestsPath(post.ID), "saved")
}

// hasGuests reports whether anybody is counting on a post, or is yet to be told and refunded now that it is cancelled.
func (a internalHandlers) hasGuests(c echo.Context) (bool, error) {
	post, seats, err := a.findSeats(c)
	switch {
	case errors.Is(err, echo.ErrNotFound), errors.Is(err, models.ErrNotFound): // it is no event
		return false, nil
	case err != nil:
		return false, err
	}
	return seats.Claims.Held > 0 && (post.Event.Cancelled || !post.Event.Over(a.Store.Now())), nil
}
