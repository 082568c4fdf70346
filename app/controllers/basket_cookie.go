package controllers

import (
	"crypto/rand"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"shelftalker/app/orders"
	"shelftalker/app/web"
	"shelftalker/config"
	"shelftalker/views"
)

const basketCookie = "shelftalker_basket"

// cookieBasket returns the basket as the browser sent it, or an empty one without a token.
func cookieBasket(c echo.Context) orders.Basket {
	if cookie, err := c.Cookie(basketCookie); err == nil {
		if basket := orders.ParseBasket(cookie.Value); web.IsToken(basket.Token) {
			return basket
		}
	}
	return orders.Basket{}
}

// readBasket returns the visitor's basket. One that has been ordered is replaced by a new one: the browser still has it if the
// reply to its order was lost.
func (r *Reservations) readBasket(c echo.Context) (orders.Basket, error) {
	if !r.Views.Site.Reservations.Enabled {
		return orders.Basket{}, echo.ErrNotFound
	}
	if basket := cookieBasket(c); basket.Token != "" {
		if placed, err := r.desk().Placed(c.Request().Context(), basket.Token); !placed {
			return basket, err
		}
	}
	return orders.Basket{Token: rand.Text()}, nil
}

// saveBasket sets the cookie, or removes it if the basket is empty. It is sent only to the basket, so other pages stay cacheable.
func (r *Reservations) saveBasket(c echo.Context, basket orders.Basket) {
	cookie := &http.Cookie{
		Name: basketCookie, Value: basket.String(), MaxAge: int((30 * config.Day).Seconds()),
		Path: views.BasketPath, HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: strings.HasPrefix(r.Views.URL, "https:"),
	}
	if len(basket.Items) == 0 {
		cookie.Value, cookie.MaxAge = "", -1
	}
	c.SetCookie(cookie)
}
