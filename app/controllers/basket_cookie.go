package controllers

import (
	"crypto/rand"
	"strconv"

	"github.com/labstack/echo/v4"

	"shelftalker/app/web"
	"shelftalker/internal/orders"
)

const (
	basketCookie = "shelftalker_basket"
	// countCookie has only the number of books, for a script on any page to show. The server never reads it for a page.
	countCookie = "shelftalker_count"
	basketLife  = 30 * 24 * 60 * 60 // in seconds
)

// cookieBasket returns the basket as the browser sent it, or an empty one without a token.
func (r *Reservations) cookieBasket(c echo.Context) orders.Basket {
	if cookie, err := c.Cookie(basketCookie); err == nil {
		if basket := orders.ParseBasket(cookie.Value); web.IsToken(basket.Token) {
			r.followCopies(c, &basket)
			return basket
		}
	}
	return orders.Basket{}
}

// currentBasket returns the basket that the browser sent, or a new one if that has been ordered: the browser still has it if the
// reply to its order was lost.
func (r *Reservations) currentBasket(c echo.Context, sent orders.Basket) (orders.Basket, error) {
	if !r.Views.Site.Reservations.Enabled {
		return orders.Basket{}, echo.ErrNotFound
	}
	if sent.Token != "" {
		if placed, err := r.Store.OrderStore().Placed(c.Request().Context(), sent.Token); !placed {
			return sent, err
		}
	}
	return orders.Basket{Token: rand.Text()}, nil
}

// saveBasket sets the cookie, or removes it if the basket is empty.
func (r *Reservations) saveBasket(c echo.Context, basket orders.Basket) {
	r.saveCount(c, basket)
	if len(basket.Items) == 0 {
		c.SetCookie(r.cookie(basketCookie, "", -1))
		return
	}
	c.SetCookie(r.cookie(basketCookie, basket.String(), basketLife))
}

// saveCount gives no cookie to somebody who has never had a basket.
func (r *Reservations) saveCount(c echo.Context, basket orders.Basket) {
	life := basketLife
	if len(basket.Items) == 0 {
		if _, err := c.Cookie(countCookie); err != nil {
			return
		}
		life = -1
	}
	cookie := r.cookie(countCookie, strconv.Itoa(copiesIn(basket)), life)
	cookie.Path, cookie.HttpOnly = "/", false
	c.SetCookie(cookie)
}

func copiesIn(basket orders.Basket) (copies int) {
	for _, item := range basket.Items {
		copies += item.Quantity
	}
	return copies
}
