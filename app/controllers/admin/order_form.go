package admin

import (
	"crypto/rand"
	"errors"
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/app/words"
	"shelftalker/internal/contact"
	"shelftalker/internal/listings"
	"shelftalker/internal/orders"
	"shelftalker/lang"

	views "shelftalker/views/admin"
)

// orderInput is the form for an order taken at the counter or by telephone.
type orderInput struct {
	Token   string `form:"token"`
	Name    string `form:"name"`
	Contact string `form:"contact"`
	Books   string `form:"books,multiline"`
	Note    string `form:"note,multiline"`
}

// Validate implements web.Validator. The contact may be left out, for a customer who will call in.
func (in *orderInput) Validate() models.FieldErrors {
	errs := models.FieldErrors{}
	if in.Name == "" {
		errs["name"] = lang.Error("counter.no_name")
	}
	if email, phone := contact.Parse(in.Contact); in.Contact != "" && email+phone == "" {
		errs["contact"] = lang.Error("counter.bad_contact")
	}
	errs.Limit("name", lang.M("counter.name"), in.Name, orders.MaxName)
	errs.Limit("note", lang.M("desk_order.note"), in.Note, orders.MaxNote)
	return errs
}

// NewOrder shows the form. ?books= fills in its first field.
func (a *Controller) NewOrder(c echo.Context) error {
	return web.Render(c, http.StatusOK, a.page(c).NewOrder(views.OrderForm{Token: rand.Text(), Books: words.Head(web.Line(c.QueryParam("books")), maxSearch)}))
}

// EnterOrder stores the order. What is not on the shelf is to be ordered, and the order's page then says which is which.
func (a *Controller) EnterOrder(c echo.Context) error {
	ctx := c.Request().Context()
	var in orderInput
	errs := web.Bind(c, &in)
	if !web.IsToken(in.Token) {
		in.Token = rand.Text()
	}
	typed, err := a.withScansResolved(ctx, in.Books)
	if err != nil {
		return err
	}
	books, err := orders.ParseBooks(typed)
	if err != nil {
		errs["books"] = err
	}
	for i := range books {
		books[i].MayOrder = books[i].Quantity
		if code := books[i].ISBN; listings.IsCode(code) {
			if _, err := a.Store.Book(ctx, code); errors.Is(err, models.ErrNotFound) {
				errs["books"] = lang.Error("listing_form.unknown_code", "Code", code)
			}
		}
	}
	order := orders.NewOrder{Token: in.Token, Name: in.Name, Books: books, Note: in.Note, By: middleware.User(c).DisplayName()}
	order.Email, order.Phone = contact.Parse(in.Contact)
	if len(errs) == 0 {
		if err := a.desk().PlaceForStaff(ctx, order); errors.Is(err, orders.ErrFormUsed) {
			in.Token = rand.Text()
			errs["books"] = lang.Error("reserve.form_used")
		} else if err != nil {
			return err
		}
	}
	if len(errs) > 0 {
		form := views.OrderForm{Token: in.Token, Name: in.Name, Contact: in.Contact, Books: in.Books, Note: in.Note, Problems: errs.In(a.Shop.Locale)}
		return web.Render(c, http.StatusUnprocessableEntity, a.page(c).NewOrder(form))
	}
	placed, err := a.Store.OrderStore().OrderByToken(ctx, in.Token)
	if err != nil {
		return err
	}
	return redirectDone(c, views.OrderPath(placed.ID), "saved")
}
