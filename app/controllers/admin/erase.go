package admin

import (
	"net/http"
	"slices"

	"github.com/labstack/echo/v4"

	"shelftalker/app/web"
	"shelftalker/internal/contact"
	"shelftalker/internal/orders"
	views "shelftalker/views/admin"
)

// FindPeople finds the people whose records staff may be asked to erase.
func (a *Controller) FindPeople(c echo.Context) error {
	filter, _, err := readList(c)
	if err != nil {
		return err
	}
	people, err := a.Store.OrderStore().People(c.Request().Context(), orders.ParseSearch(filter.Text).Words, a.Shop.Site.PhoneCountry(), rowsOnPage+1)
	if err != nil {
		return err
	}
	// The search goes by a number's last digits. Whoever has the very number that was typed is shown alone.
	_, phone := contact.Parse(filter.Text)
	exact := slices.IndexFunc(people, func(p orders.Person) bool {
		return phone != "" && contact.SamePhone(p.Key, phone, a.Shop.Site.PhoneCountry())
	})
	if exact >= 0 {
		people = people[exact : exact+1]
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
