package controllers

import (
	"cmp"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/pagecache"
	"shelftalker/app/web"
	"shelftalker/internal/listings"
	"shelftalker/internal/orders"
	"shelftalker/views"
)

// addInput is a form that adds one book or several.
type addInput struct {
	ISBNs      []string `form:"isbn"`
	Quantities []string `form:"quantity"` // in the same order; 1 for any that has none
	Back       string   `form:"back"`
}

// addToBasket adds all the books or, if they would pass a limit, none. It passes over those that have left the site.
func (r *Reservations) addToBasket(c echo.Context, basket orders.Basket) error {
	var in addInput
	web.Bind(c, &in)
	if len(in.ISBNs) > 3*orders.MaxBooks { // an order may have three lines for each book
		return r.refuseToAdd(c, basket, r.Views.T("basket.full", "Limit", orders.MaxBooks))
	}
	isbns := make([]book.ISBN, len(in.ISBNs))
	for i, written := range in.ISBNs {
		isbns[i], _ = listings.ParseKey(written) // "" is no book's
	}
	offered, err := r.Store.OrderStore().Offered(c.Request().Context(), isbns)
	if err != nil || len(offered) == 0 {
		return cmp.Or[error](err, echo.ErrNotFound)
	}
	changed := orders.Basket{Token: basket.Token, Items: slices.Clone(basket.Items)}
	typed := slices.Concat(in.Quantities, make([]string, len(isbns)))
	var added []book.Copy
	for i, isbn := range isbns {
		b, onSite := offered[isbn]
		if !onSite {
			continue
		}
		quantity, ok := parseQuantity(typed[i], 1)
		had := changed.Quantity(isbn)
		fits := ok && changed.Set(isbn, had+quantity)
		if !fits && ok && had == 0 {
			return r.refuseToAdd(c, basket, r.Views.T("basket.full", "Limit", orders.MaxBooks))
		} else if !fits {
			return r.refuseToAdd(c, basket, r.badQuantity())
		}
		added = append(added, b.Copy)
	}
	r.saveBasket(c, changed)
	r.noteCopies(c, changed, added)
	form := "all"
	if len(isbns) == 1 {
		form = string(isbns[0])
	}
	return c.Redirect(http.StatusSeeOther, r.afterAdding(c, in.Back, form))
}

func (r *Reservations) refuseToAdd(c echo.Context, basket orders.Basket, notice string) error {
	return r.showBasket(c, http.StatusUnprocessableEntity, basket, views.ReserveForm{Token: basket.Token, Notice: notice}, nil)
}

// afterAdding returns the address of the form that was used, or the basket's if that is not known or the form asks for it. The Referer
// comes first, since it has the page's search and filters.
func (r *Reservations) afterAdding(c echo.Context, back, form string) string {
	from, err := url.Parse(c.Request().Referer())
	if err != nil || from.Host != c.Request().Host && from.Scheme+"://"+from.Host != r.Views.URL {
		from, err = url.Parse(back)
	}
	if err != nil || back == views.BasketPath || from.Path == views.BasketPath || !isOwnPath(from.Path) {
		return views.BasketPath
	}
	return (&url.URL{Path: from.Path, RawQuery: from.RawQuery, Fragment: "add-" + form}).String()
}

// isOwnPath refuses a path that a browser would take for the address of another site.
func isOwnPath(path string) bool {
	return strings.HasPrefix(path, "/") && !strings.HasPrefix(path, "//") && !strings.Contains(path, `\`)
}

// BasketCount is a stylesheet that writes the number of books in the header, for a browser that runs no scripts.
func (r internalReservations) BasketCount(c echo.Context) error {
	css := ""
	if count := copiesIn(r.cookieBasket(c)); count > 0 {
		css = fmt.Sprintf(`[data-basket]::after{content:" (%d)"}`, count)
	}
	c.Response().Header().Set("Cache-Control", pagecache.Never)
	return c.Blob(http.StatusOK, "text/css; charset=utf-8", []byte(css))
}
