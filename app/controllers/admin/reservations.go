package admin

import (
	"net/http"
	"slices"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"shelftalker/app/web"
	"shelftalker/internal/db"
	"shelftalker/internal/orders"
	views "shelftalker/views/admin"
)

const (
	// linesOnPaper is the most lines in a printed list or a CSV.
	linesOnPaper = 200
	// linesInMove is the most that one form moves: a page of the desk's orders, if each is a school's list.
	linesInMove = db.MaxInList
)

func (a *Controller) desk() orders.Desk {
	return orders.Desk{Store: a.Store.OrderStore(), Cache: a.Cache, Site: a.Shop.Site, Mail: a.Mail, Rules: a.Shop.Checkout}
}

// Reservations is the desk. It lists the lines of one status, or those that a search or a scan finds.
func (a *Controller) Reservations(c echo.Context) error {
	ctx := c.Request().Context()
	filter, number, err := readList(c)
	if err != nil {
		return err
	}
	list, err := a.Store.OrderStore().List(ctx, filter.Status, filter.Text, number, rowsOnPage)
	if err != nil {
		return err
	}
	return a.renderDesk(c, http.StatusOK, func(d views.OrderDesk) templ.Component { return d.List(list) })
}

// renderDesk renders one of the desk's pages. After a move, the page tells of it and offers to undo it.
func (a *Controller) renderDesk(c echo.Context, status int, view func(views.OrderDesk) templ.Component) (err error) {
	d := views.OrderDesk{Page: a.page(c), Mail: a.Mail, Back: deskAddress(c.Request().URL.RequestURI())}
	d.LastMove, err = a.lastMove(c)
	if err != nil {
		return err
	}
	return web.Render(c, status, view(d))
}

// PickList is the list to walk the shelves with.
func (a *Controller) PickList(c echo.Context) error {
	pick, err := a.Store.OrderStore().PickList(c.Request().Context(), linesOnPaper)
	if err != nil {
		return err
	}
	putBack, err := a.Store.OrderStore().PutBackList(c.Request().Context(), linesOnPaper)
	if err != nil {
		return err
	}
	return a.renderDesk(c, http.StatusOK, func(d views.OrderDesk) templ.Component { return d.PickList(pick, putBack) })
}

// Slips prints a slip for each order that has one of the lines.
func (a *Controller) Slips(c echo.Context) error {
	var in moveInput
	if err := in.bind(c); err != nil {
		return err
	}
	parcels, err := a.Store.OrderStore().Orders(c.Request().Context(), in.IDs)
	if err != nil {
		return err
	}
	if len(parcels) == 0 {
		return redirectDone(c, in.Back, "none-chosen")
	}
	return a.renderDesk(c, http.StatusOK, func(d views.OrderDesk) templ.Component { return d.Slips(parcels) })
}

// ToOrder lists what the shop has yet to order.
func (a *Controller) ToOrder(c echo.Context) error {
	lines, err := a.Store.OrderStore().ToOrderList(c.Request().Context(), linesOnPaper)
	if err != nil {
		return err
	}
	return a.renderDesk(c, http.StatusOK, func(d views.OrderDesk) templ.Component { return d.ToOrder(lines) })
}

// ToOrderCSV is ToOrder as a file. ?last= is the id of the page's last line. Newer lines are left out, because staff would order
// them from the file, and the page's button would then not mark them as ordered. ?day= gives the pre-orders of one day instead.
func (a *Controller) ToOrderCSV(c echo.Context) error {
	var in struct {
		Last int64  `form:"last"`
		Day  string `form:"day"`
	}
	web.Bind(c, &in)
	var lines orders.Page
	var err error
	if in.Day == "" {
		lines, err = a.Store.OrderStore().ToOrderList(c.Request().Context(), linesOnPaper)
	} else {
		lines, err = a.Store.OrderStore().ToOrderFor(c.Request().Context(), in.Day, linesOnPaper)
	}
	if err != nil {
		return err
	}
	attachCSV(c, "to-order")
	return orders.WriteCSV(c.Response(), slices.DeleteFunc(lines.Items, func(r orders.Line) bool { return in.Last != 0 && r.ID > in.Last }))
}

// Preorders lists the lines whose books are not out, by day.
func (a internalHandlers) Preorders(c echo.Context) error {
	releases, err := a.Store.OrderStore().Releases(c.Request().Context())
	if err != nil {
		return err
	}
	return a.renderDesk(c, http.StatusOK, func(d views.OrderDesk) templ.Component { return d.Internal().Preorders(d, releases) })
}
