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
	"shelftalker/lang"
	"shelftalker/views"
)

const maxVisitorName = 100

// phoneNumber matches 6 to 17 digits, with any spaces, dashes, brackets, dots or slashes among them.
var phoneNumber = regexp.MustCompile(`^\(?\+?(?:[\p{Zs}\p{Pd}()./]*\d){6,17}$`)

// reservationInput is the form that reserves a book.
type reservationInput struct {
	Token   string `form:"token"`
	Seen    string `form:"seen"`
	Order   bool   `form:"order"`
	Name    string `form:"name"`
	Contact string `form:"contact"`
}

func (in *reservationInput) hasPhone() bool {
	return len(in.Contact) <= 40 && phoneNumber.MatchString(in.Contact)
}

// Validate implements web.Validator.
func (in *reservationInput) Validate() models.FieldErrors {
	errs := models.FieldErrors{}
	if in.Name == "" || utf8.RuneCountInString(in.Name) > maxVisitorName {
		errs["name"] = lang.Error("reserve.bad_name", "Limit", maxVisitorName)
	}
	if !config.IsEmail(in.Contact) && !in.hasPhone() {
		errs["contact"] = lang.Error("reserve.bad_contact")
	}
	return errs
}

// readForm returns the form as typed, with its problems, and the reservation that it asks for.
func (r *Reservations) readForm(c echo.Context) (views.ReserveForm, models.Reservation) {
	var in reservationInput
	errs := web.Bind(c, &in)
	if !web.IsToken(in.Token) {
		in.Token = rand.Text()
	}
	request := models.Reservation{Token: in.Token, Name: in.Name, Email: in.Contact}
	if in.hasPhone() {
		request.Email, request.Phone = "", in.Contact
	}
	return views.ReserveForm{Token: in.Token, Seen: in.Seen, Order: in.Order, Name: in.Name, Contact: in.Contact, Problems: errs.In(r.Views.Locale)}, request
}

// signPrice encodes the price that the form shows, with a signature so that the visitor cannot change it.
func signPrice(key []byte, isbn book.ISBN, price book.Money) string {
	text := fmt.Sprintf("%s.%d", price.Currency, price.Minor)
	mac := hmac.New(sha256.New, key)
	mac.Write([]byte(string(isbn) + text))
	return fmt.Sprintf("%s.%x", text, mac.Sum(nil))
}

// seenPrice returns the signed price or, if the signature is wrong, the price that the form would show now.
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
