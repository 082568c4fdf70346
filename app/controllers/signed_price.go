package controllers

import (
	"cmp"
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"fmt"
	"strconv"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
)

// signedPriceLife is how long a form's price stands. It allows for a tab that is left open overnight.
const signedPriceLife = 24 * time.Hour

// signPrice encodes the price that a form shows, and when, with a signature so that the visitor can change neither.
func signPrice(key []byte, isbn book.ISBN, price book.Money, shownAt time.Time) string {
	text := fmt.Sprintf("%s.%d.%d", price.Currency, price.Minor, shownAt.Unix())
	mac := hmac.New(sha256.New, key)
	mac.Write([]byte(string(isbn) + text))
	return fmt.Sprintf("%s.%x", text, mac.Sum(nil))
}

// signOffer is the value of a form's field "seen": the signed price, and which kind of copy it was for.
func signOffer(key []byte, c book.Copy, shownAt time.Time) string {
	return signPrice(key, c.ISBN, c.Price, shownAt) + "~" + listings.Fingerprint(c.Listing.Traits)
}

// seenKind returns the second part of that or, if there is none, what the form would show now.
func seenKind(shown book.Shown, seen string) string {
	_, fingerprint, _ := strings.Cut(seen, "~")
	return cmp.Or(fingerprint, listings.Fingerprint(shown.Listing.Traits))
}

// seenPrice returns the signed price, or none if that has expired. If the signature is wrong, it returns the price that the form would show now.
func (r *Reservations) seenPrice(ctx context.Context, shown book.Shown, signed string) (book.Money, error) {
	key, err := r.Store.DB().SigningKey(ctx)
	signed, _, _ = strings.Cut(signed, "~")
	parts := strings.Split(signed, ".")
	if err != nil || len(parts) != 4 {
		return shown.Price, err
	}
	minor, _ := strconv.ParseInt(parts[1], 10, 64) // a wrong number fails the signature
	seconds, _ := strconv.ParseInt(parts[2], 10, 64)
	price := book.Money{Minor: minor, Currency: parts[0]}
	shownAt := time.Unix(seconds, 0)
	switch {
	case !hmac.Equal([]byte(signed), []byte(signPrice(key, shown.ISBN, price, shownAt))):
		return shown.Price, nil
	case r.Store.Now().Sub(shownAt).Abs() > signedPriceLife:
		return book.Money{}, nil
	}
	return price, nil
}
