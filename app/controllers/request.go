package controllers

import (
	"crypto/rand"
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/web"
	"shelftalker/app/words"
	"shelftalker/internal/orders"
	"shelftalker/views"
)

// RequestForm asks which book the visitor wants. ?q= fills in the words of a search that found nothing.
func (r *Reservations) RequestForm(c echo.Context) error {
	if !r.Views.Site.Reservations.Enabled {
		return echo.ErrNotFound
	}
	query, _ := readQuery(c)
	return web.Render(c, http.StatusOK, r.Views.Request(words.Head(query, orders.MaxDescription), "1", views.ReserveForm{Token: rand.Text()}))
}

// SubmitRequest stores a request for any book. The visitor is asking the shop to order it, so they are not asked again.
func (r *Reservations) SubmitRequest(c echo.Context) error {
	if !r.Views.Site.Reservations.Enabled {
		return echo.ErrNotFound
	}
	var in struct {
		Book     string `form:"book"`
		Quantity string `form:"quantity"`
	}
	web.Bind(c, &in)
	form, order := r.readVisitor(c, "")
	wanted, err := orders.ParseBook(in.Book)
	if err != nil {
		form.Problems["book"] = r.Views.Sentence(err)
	}
	quantity, ok := parseQuantity(in.Quantity, 1)
	if !ok {
		form.Problems["quantity"] = r.badQuantity()
	}
	if len(form.Problems) > 0 {
		return web.Render(c, http.StatusUnprocessableEntity, r.Views.Request(in.Book, in.Quantity, form))
	}
	wanted.Quantity, wanted.MayOrder = quantity, quantity
	order.Books = []orders.WantedBook{wanted}
	if err := r.desk().Place(c.Request().Context(), order, web.Client(c)); err != nil {
		return web.Render(c, r.refuse(c, &form, err), r.Views.Request(in.Book, in.Quantity, form))
	}
	return c.Redirect(http.StatusSeeOther, views.ReservationPath(form.Token))
}
