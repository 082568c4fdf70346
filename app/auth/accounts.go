package auth

import (
	"context"
	"errors"
	"maps"
	"net/http"
	"strings"
	"sync"
	"time"

	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/internal/contact"
	"shelftalker/internal/throttle"
	"shelftalker/lang"
)

const (
	maxGuesses = 8
	// maxGuessesFromClient leaves room for colleagues, who share the shop's connection.
	maxGuessesFromClient = 5 * maxGuesses
	guessWindow          = 15 * time.Minute
	maxName              = 100
)

// ErrWrong is the error for a wrong password and for an unknown address alike, so that it does not reveal who has an account.
const ErrWrong = models.Refusal("That e-mail address and password do not match.")

// TooManyGuesses is the error for a sign-in that is over the limit of wrong passwords. Its value is the time left to wait.
type TooManyGuesses time.Duration

func (t TooManyGuesses) Error() string { return lang.English().Text(t) }

// Translation implements lang.Translatable.
func (t TooManyGuesses) Translation() (string, []any) {
	return "login.too_many", []any{"Count", int(time.Duration(t).Minutes()) + 1}
}

// Accounts makes and checks staff's accounts.
type Accounts struct {
	Store *models.Store

	hashing sync.Mutex // one hash at a time, because each takes 19 MB
}

// Email normalises an address to the form in which accounts store it.
func Email(typed string) string { return strings.ToLower(contact.Clean(typed)) }

func accountLimit(email string) throttle.Limit {
	return throttle.Limit{Key: "sign in as " + email, Max: maxGuesses, Window: guessWindow}
}

// CheckFrom returns the account if the password is right. client is the request's address, and cookies may prove
// that its browser has signed in before. The attempt is counted before the check, so parallel guesses cannot pass the limit.
func (a *Accounts) CheckFrom(ctx context.Context, client string, cookies []*http.Cookie, email, password string) (*models.User, error) {
	email = Email(email)
	limits := []throttle.Limit{accountLimit(email), {Key: "sign in from " + client, Max: maxGuessesFromClient, Window: guessWindow}}
	if id := a.browserID(ctx, cookies, browserCookieName(email)); id != "" {
		limits = []throttle.Limit{
			{Key: "sign in with browser " + id, Max: maxGuesses, Window: guessWindow},
			// Somebody who once had the password could have collected many cookies.
			{Key: "known browsers sign in as " + email, Max: 10 * maxGuesses, Window: guessWindow},
		}
	}
	if wait, err := throttle.Count(ctx, a.Store.DB(), limits...); err != nil {
		return nil, err
	} else if wait > 0 {
		return nil, TooManyGuesses(wait)
	}
	user, err := a.Store.UserByEmail(ctx, email)
	if err != nil && !errors.Is(err, models.ErrNotFound) {
		return nil, err
	}
	a.hashing.Lock()
	right := len(ValidatePassword(password)) == 0 && matches(password, user.PasswordHash)
	a.hashing.Unlock()
	if !right {
		return nil, ErrWrong
	}
	return user, throttle.Refund(ctx, a.Store.DB(), 1, limits...)
}

// ValidateUser lists what is wrong with an account's details.
func ValidateUser(user models.User) models.FieldErrors {
	errs := models.FieldErrors{}
	if !config.IsEmail(user.Email) {
		errs["email"] = lang.Error("invalid.email", "Email", user.Email)
	}
	if user.Role != models.Admin && user.Role != models.Editor {
		errs["role"] = lang.Error("invalid.role")
	}
	errs.Limit("name", lang.M("field.name"), user.Name, maxName)
	return errs
}

// NewUser returns an account with its password, ready to be stored, or what is wrong with it.
func NewUser(user models.User, password string) (*models.User, models.FieldErrors) {
	user.Email = Email(user.Email)
	errs := ValidateUser(user)
	maps.Copy(errs, ValidatePassword(password))
	if len(errs) == 0 {
		user.PasswordHash = hash(password)
	}
	return &user, errs
}

// Create adds an account, or returns what is wrong with it.
func (a *Accounts) Create(ctx context.Context, user models.User, password string) (models.FieldErrors, error) {
	ready, errs := NewUser(user, password)
	if len(errs) > 0 {
		return errs, nil
	}
	return a.add(ctx, ready)
}

// SetPassword changes a password, signs the account out everywhere, and resets its count of wrong passwords.
func (a *Accounts) SetPassword(ctx context.Context, user *models.User, password string) error {
	if err := ValidatePassword(password).Err(); err != nil {
		return err
	}
	user.PasswordHash = hash(password)
	if err := a.Store.SetPassword(ctx, user.ID, user.PasswordHash); err != nil {
		return err
	}
	return throttle.Reset(ctx, a.Store.DB(), accountLimit(user.Email))
}
