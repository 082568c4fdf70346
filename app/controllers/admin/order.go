package admin

import (
	"errors"
	"net/http"
	"strconv"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/internal/orders"
	"shelftalker/lang"
	views "shelftalker/views/admin"
)

// Order shows the order that has a line, with its notes and its history.
func (a *Controller) Order(c echo.Context) error {
	return a.showOrder(c, http.StatusOK, views.LineForm{})
}

func (a *Controller) showOrder(c echo.Context, status int, form views.LineForm) error {
	order, err := a.Store.OrderStore().Order(c.Request().Context(), intParam(c, "id"))
	if err != nil {
		return err
	}
	history, err := a.Store.OrderStore().History(c.Request().Context(), order)
	if err != nil {
		return err
	}
	return a.renderDesk(c, status, func(d views.OrderDesk) templ.Component { return d.Order(order, history, form) })
}

// lineInput is one of the small forms of a line. Each sends only its own field.
type lineInput struct {
	Note  *string `form:"note,multiline"`
	ISBN  *string `form:"isbn"`
	Split *string `form:"split"`
	Join  int64   `form:"join"` // the other part of a split
	Title *string `form:"title"`
	Price *string `form:"price"`
	Was   string  `form:"was,multiline"` // the note, the title, the price or the quantity, when the form was shown
}

// EditReservation saves a line's note, gives it an ISBN, a title or a price, splits it, or joins it again.
func (a *Controller) EditReservation(c echo.Context) error {
	var in lineInput
	web.Bind(c, &in)
	ctx := c.Request().Context()
	id := intParam(c, "id")
	by := middleware.User(c).DisplayName()
	store := a.Store.OrderStore()
	form, errs := views.LineForm{ID: id}, models.FieldErrors{}
	var err error
	switch {
	case in.Note != nil:
		form.Field, form.Typed = "note", *in.Note
		errs.Limit("note", lang.M("desk_order.note"), *in.Note, orders.MaxNote)
		if len(errs) == 0 {
			err = store.SetNote(ctx, id, in.Was, *in.Note, by)
		}
	case in.ISBN != nil:
		form.Field, form.Typed = "isbn", *in.ISBN
		if isbn, bad := orders.ParseISBN(*in.ISBN); bad != nil {
			errs["isbn"] = lang.Error("invalid.isbn", "Reason", bad)
		} else {
			err = a.desk().Identify(ctx, id, isbn, by)
		}
	case in.Title != nil:
		form.Field, form.Typed = "title", *in.Title
		errs.Limit("title", lang.M("field.title"), *in.Title, book.MaxTitle)
		if *in.Title == "" {
			errs["title"] = lang.Error("invalid.no_book_title")
		}
		if len(errs) == 0 {
			err = store.SetTitle(ctx, id, in.Was, *in.Title, by)
		}
	case in.Price != nil:
		form.Field, form.Typed = "price", *in.Price
		was := a.parsePrice(in.Was, models.FieldErrors{})
		price := a.parsePrice(*in.Price, errs)
		if len(errs) == 0 {
			err = store.SetPrice(ctx, id, was, price, by)
		}
	case in.Split != nil:
		form.Field, form.Typed = "split", *in.Split
		was, _ := strconv.Atoi(in.Was) // 0 fits no line
		if copies, bad := strconv.Atoi(*in.Split); bad != nil || copies < 1 || copies >= was {
			errs["split"] = lang.Error("basket.bad_quantity", "Limit", max(1, was-1))
		} else {
			err = store.Split(ctx, id, was, copies, by)
		}
	case in.Join != 0:
		err = store.Join(ctx, id, in.Join, by)
		if errors.Is(err, orders.ErrChanged) {
			return redirectDone(c, views.OrderPath(id), "moved-since")
		}
	}
	if errors.Is(err, orders.ErrChanged) {
		errs[form.Field] = err
	} else if err != nil {
		return err
	}
	if len(errs) > 0 {
		form.Problem = a.Shop.Sentence(errs[form.Field])
		return a.showOrder(c, http.StatusUnprocessableEntity, form)
	}
	return redirectDone(c, views.OrderPath(id), "saved")
}
