package admin

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/orders"
	"shelftalker/app/web"
	views "shelftalker/views/admin"
)

// FindPeople finds the people whose records staff may be asked to erase.
func (a *Controller) FindPeople(c echo.Context) error {
	filter, _, err := readList(c)
	if err != nil {
		return err
	}
	people, err := a.Store.People(c.Request().Context(), orders.ParseSearch(filter.Text).Words, a.Shop.Site.PhoneCountry(), rowsOnPage+1)
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).People(filter.Text, people[:min(len(people), rowsOnPage)], len(people) > rowsOnPage))
}

// ErasePerson erases one person's records.
func (a *Controller) ErasePerson(c echo.Context) error {
	var in struct {
		Key string `form:"person"`
	}
	web.Bind(c, &in)
	if err := a.desk().Erase(c.Request().Context(), in.Key); err != nil {
		return err
	}
	return redirectDone(c, views.DeskPath+"/erase", "erased")
}
