package controllers

import (
	"cmp"
	"crypto/rand"
	"errors"
	"net/http"
	"strconv"
	"unicode/utf8"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/internal/contact"
	"shelftalker/internal/orders"
	"shelftalker/lang"
	"shelftalker/views"
)

// visitorInput is the part that all forms for ordering share.
type visitorInput struct {
	Token   string `form:"token"`
	Name    string `form:"name"`
	Contact string `form:"contact"`
	// Dedications are by ISBN.
	Dedications map[string]string `form:"dedication-*"`
}

// Validate implements web.Validator.
func (in *visitorInput) Validate() models.FieldErrors {
	errs := models.FieldErrors{}
	if in.Name == "" || utf8.RuneCountInString(in.Name) > orders.MaxName {
		errs["name"] = lang.Error("reserve.bad_name", "Limit", orders.MaxName)
	}
	if email, phone := contact.Parse(in.Contact); email+phone == "" {
		errs["contact"] = lang.Error("reserve.bad_contact")
	}
	for isbn, text := range in.Dedications {
		errs.Limit("dedication-"+isbn, lang.M("field.dedication"), text, orders.MaxDedication)
	}
	return errs
}

// readVisitor returns the form as typed, with its problems, and an order without books. A form that has no token gets
// fallbackToken, or else a new one.
func (r *Reservations) readVisitor(c echo.Context, fallbackToken string) (views.ReserveForm, orders.NewOrder) {
	var in visitorInput
	errs := web.Bind(c, &in)
	if !web.IsToken(in.Token) {
		in.Token = cmp.Or(fallbackToken, rand.Text())
	}
	order := orders.NewOrder{Token: in.Token, Name: in.Name}
	order.Email, order.Phone = contact.Parse(in.Contact)
	order.Dedications = map[book.ISBN]string{}
	for isbn, text := range in.Dedications {
		order.Dedications[book.ISBN(isbn)] = text
	}
	return views.ReserveForm{Token: in.Token, Name: in.Name, Contact: in.Contact, Dedications: in.Dedications, Problems: errs.In(r.Views.Locale)}, order
}

// refuse puts on the form why its request was not stored, and returns the status to show it with.
func (r *Reservations) refuse(c echo.Context, form *views.ReserveForm, err error) (status int) {
	if errors.Is(err, orders.ErrFormUsed) {
		form.Earlier = form.Token
		form.Token = rand.Text()
		form.Notice = r.Views.T("reserve.form_used")
		return http.StatusConflict
	}
	limit, limited := errors.AsType[*orders.LimitError](err)
	if !limited {
		r.Log.Error("a reservation could not be stored", "error", err)
		form.Notice = r.Views.T("reserve.failed")
		return http.StatusServiceUnavailable
	}
	form.Notice = r.Views.T("reserve.too_many")
	if limit.WholeShop {
		form.Notice = r.Views.T("reserve.paused")
	}
	web.RetryAfter(c, limit.Wait)
	return http.StatusTooManyRequests
}

// parseQuantity reads a number of copies, from lowest to the limit. An empty field is lowest.
func parseQuantity(typed string, lowest int) (quantity int, ok bool) {
	quantity, err := strconv.Atoi(cmp.Or(typed, strconv.Itoa(lowest)))
	return quantity, err == nil && quantity >= lowest && quantity <= orders.MaxQuantity
}

func (r *Reservations) badQuantity() string {
	return r.Views.T("basket.bad_quantity", "Limit", orders.MaxQuantity)
}
