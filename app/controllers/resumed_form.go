package controllers

import (
	"encoding/json"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"shelftalker/app/web"
	"shelftalker/app/words"
	"shelftalker/internal/checkout"
	"shelftalker/internal/orders"
	"shelftalker/views"
)

// A form that is to be shown again is reached by a redirect, because a browser cannot go Back to the answer to a POST. What was
// typed travels in a cookie, which the next page deletes. In the address it would end up in logs and in the browser's history.

const (
	resumeCookie = "shelftalker_form"
	// maxResumed is the longest name or contact that is carried, in characters. Two such fit in a cookie in any script.
	maxResumed = 150
	// maxCookie is what browsers keep of one, in bytes, less its name and attributes.
	maxCookie        = 3900
	dedicationPrefix = "dedication-"
)

// The notices that a resumed form may have.
const (
	noticeUpdated  = "basket.updated"
	noticeChanged  = "basket.changed"
	noticeTooFew   = "basket.too_few"
	noticeRepriced = "basket.repriced"
)

// showAgain redirects to the basket, which resume then fills in.
func (r *Reservations) showAgain(c echo.Context, basket orders.Basket, form views.ReserveForm, notice string) error {
	carried := url.Values{"name": {words.Head(form.Name, maxResumed)}, "contact": {words.Head(form.Contact, maxResumed)}, "notice": {notice}}
	if form.Checkout != (checkout.Form{}) {
		typed, _ := json.Marshal(form.Checkout) // it has only text
		carried.Set("checkout", string(typed))
	}
	for isbn, text := range form.Dedications {
		if text != "" {
			carried.Set(dedicationPrefix+isbn, text)
		}
	}
	if len(carried.Encode()) > maxCookie { // better no Back than lost words
		form.Notice = r.Views.T(notice)
		return r.showBasket(c, http.StatusOK, basket, form, nil)
	}
	c.SetCookie(r.cookie(resumeCookie, carried.Encode(), 60))
	return c.Redirect(http.StatusSeeOther, views.BasketPath)
}

// resume fills in what showAgain carried, if anything.
func (r *Reservations) resume(c echo.Context, form *views.ReserveForm) {
	cookie, err := c.Cookie(resumeCookie)
	if err != nil {
		return
	}
	c.SetCookie(r.cookie(resumeCookie, "", -1))
	carried, _ := url.ParseQuery(cookie.Value) // a damaged part is left out
	form.Name = web.Line(carried.Get("name"))
	form.Contact = web.Line(carried.Get("contact"))
	form.Checkout = checkout.Form{}
	_ = json.Unmarshal([]byte(carried.Get("checkout")), &form.Checkout) // likewise
	form.Dedications = map[string]string{}
	for name := range carried {
		if isbn, ok := strings.CutPrefix(name, dedicationPrefix); ok {
			form.Dedications[isbn] = web.Line(carried.Get(name))
		}
	}
	notice := carried.Get("notice")
	if slices.Contains([]string{noticeUpdated, noticeChanged, noticeTooFew, noticeRepriced}, notice) {
		form.Notice = r.Views.T(notice)
	}
}

// cookie returns one that is sent only to the basket, so that other pages stay cacheable. A negative life deletes it.
func (r *Reservations) cookie(name, value string, lifeInSeconds int) *http.Cookie {
	return &http.Cookie{
		Name: name, Value: value, Path: views.BasketPath, MaxAge: lifeInSeconds,
		HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: strings.HasPrefix(r.Views.URL, "https:"),
	}
}
