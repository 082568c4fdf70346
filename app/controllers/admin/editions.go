package admin

import (
	"cmp"
	"errors"

	"github.com/labstack/echo/v4"

	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/internal/editions"
	"shelftalker/internal/listings"
	views "shelftalker/views/admin"
)

func (a *Controller) editions() editions.Finder {
	return editions.Finder{Store: a.Store, Index: a.catalogue().Index}
}

// LinkEdition records that another book is an edition of the same work, or with "part" that it is not.
func (a internalHandlers) LinkEdition(c echo.Context) error {
	ctx := c.Request().Context()
	b, err := a.findBook(c)
	if err != nil {
		return err
	}
	var in struct {
		Join string `form:"join"`
		Part string `form:"part"`
	}
	web.Bind(c, &in)
	key, _ := listings.ParseKey(cmp.Or(in.Part, in.Join)) // "" finds nothing
	other, err := a.Store.Book(ctx, key)
	if errors.Is(err, models.ErrNotFound) || err == nil && other.Listings()[0].ISBN == b.Listings()[0].ISBN {
		return redirectDone(c, views.BookPath(b.ISBN), "no-such-edition")
	}
	if err == nil {
		err = a.editions().Link(ctx, b, other, in.Part == "")
	}
	if err != nil {
		return err
	}
	return redirectDone(c, views.BookPath(b.ISBN), "saved")
}
