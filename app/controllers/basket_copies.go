package controllers

import (
	"net/url"
	"slices"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/internal/listings"
	"shelftalker/internal/orders"
)

// A used copy may have its book's ISBN as its key, and lose it when new copies arrive. A basket must then follow the copy. So a
// cookie has the listings.Fingerprint of each such item.

const copiesCookie = "shelftalker_copies"

func cookieCopies(c echo.Context) url.Values {
	cookie, err := c.Cookie(copiesCookie)
	if err != nil {
		return url.Values{}
	}
	kinds, _ := url.ParseQuery(cookie.Value) // a damaged part is left out
	return kinds
}

// noteCopies is for the listings that have just been added to the basket.
func (r *Reservations) noteCopies(c echo.Context, basket orders.Basket, added []book.Copy) {
	before, kinds := cookieCopies(c), url.Values{}
	for _, item := range basket.Items {
		if key := string(item.ISBN); before.Has(key) {
			kinds.Set(key, before.Get(key))
		}
	}
	for _, listing := range added {
		kinds.Del(string(listing.ISBN))
		if listing.Listing.Special() && !listings.IsCode(listing.ISBN) {
			kinds.Set(string(listing.ISBN), listings.Fingerprint(listing.Listing.Traits))
		}
	}
	if len(before)+len(kinds) > 0 {
		c.SetCookie(r.cookie(copiesCookie, kinds.Encode(), basketLife))
	}
}

// followCopies gives the basket's items the keys that their copies have now. If the database fails, they keep theirs.
func (r *Reservations) followCopies(c echo.Context, basket *orders.Basket) {
	kinds := cookieCopies(c)
	for _, item := range slices.Clone(basket.Items) {
		if !kinds.Has(string(item.ISBN)) {
			continue
		}
		b, _ := r.Store.Book(c.Request().Context(), item.ISBN)
		all := b.Listings()
		at := slices.IndexFunc(all, func(listing *models.Book) bool {
			return listings.Fingerprint(listing.Copy().Listing.Traits) == kinds.Get(string(item.ISBN))
		})
		if at > 0 {
			basket.Set(item.ISBN, 0)
			basket.Set(all[at].ISBN, item.Quantity)
		}
	}
}
