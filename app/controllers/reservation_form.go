package controllers

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/config"
	"shelftalker/views"
)

const maxVisitorName = 100

// phoneNumber has from 6 to 17 digits, with the marks that people put among them.
var phoneNumber = regexp.MustCompile(`^\(?\+?(?:[\p{Zs}\p{Pd}()./]*\d){6,17}$`)

// read returns the form as typed, with its problems, and the request that it makes.
func (r *Reservations) read(c echo.Context) (views.ReserveForm, models.Reservation) {
	form := views.ReserveForm{
		Token: c.FormValue("token"), Seen: c.FormValue("seen"), Order: c.FormValue("order") != "",
		Name: web.Line(c.FormValue("name")), Contact: web.Line(c.FormValue("contact")), Problems: models.Problems{},
	}
	if !web.IsToken(form.Token) {
		form.Token = rand.Text()
	}
	if form.Name == "" || utf8.RuneCountInString(form.Name) > maxVisitorName {
		form.Problems["name"] = r.Views.T("reserve.bad_name", "Limit", maxVisitorName)
	}
	request := models.Reservation{Token: form.Token, Name: form.Name}
	switch {
	case config.IsEmail(form.Contact):
		request.Email = form.Contact
	case len(form.Contact) <= 40 && phoneNumber.MatchString(form.Contact):
		request.Phone = form.Contact
	default:
		form.Problems["contact"] = r.Views.T("reserve.bad_contact")
	}
	return form, request
}

// signPrice lets the form carry the price that it showed, without letting the visitor name their own.
func signPrice(key []byte, isbn book.ISBN, price book.Money) string {
	text := fmt.Sprintf("%s.%d", price.Currency, price.Minor)
	mac := hmac.New(sha256.New, key)
	mac.Write([]byte(string(isbn) + text))
	return fmt.Sprintf("%s.%x", text, mac.Sum(nil))
}

// seenPrice is the signed price or, failing that, the one that the form would show now.
func (r *Reservations) seenPrice(ctx context.Context, shown book.Shown, signed string) (book.Money, error) {
	key, err := r.Store.SigningKey(ctx)
	if parts := strings.Split(signed, "."); len(parts) == 3 {
		minor, _ := strconv.ParseInt(parts[1], 10, 64) // a wrong number fails the signature
		price := book.Money{Minor: minor, Currency: parts[0]}
		if hmac.Equal([]byte(signed), []byte(signPrice(key, shown.ISBN, price))) {
			return price, err
		}
	}
	return shown.Price, err
}
