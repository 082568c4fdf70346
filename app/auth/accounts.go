package auth

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"time"

	"shelftalker/app/models"
	"shelftalker/app/words"
	"shelftalker/config"
)

const (
	maxGuesses  = 8
	guessWindow = 15 * time.Minute
	maxName     = 100
)

// ErrWrong does not say whether the account exists.
const ErrWrong = models.Refusal("That e-mail address and password do not match.")

// TooManyGuesses says how long to wait.
type TooManyGuesses time.Duration

func (t TooManyGuesses) Error() string {
	return fmt.Sprintf("Too many tries. Wait %s, and try again.", words.Count(int(time.Duration(t).Minutes())+1, "minute"))
}

// Accounts makes and checks staff's accounts.
type Accounts struct {
	Store *models.Store

	hashing sync.Mutex // a hash takes 19 MB, so a crowd must take turns
}

// Email is an address as accounts are kept under it.
func Email(typed string) string { return strings.ToLower(strings.TrimSpace(typed)) }

func guessesAt(email string) models.Limit {
	return models.Limit{Key: "sign in as " + email, Max: maxGuesses, Window: guessWindow}
}

// Check is CheckFrom for a client that has no cookies.
func (a *Accounts) Check(ctx context.Context, client, email, password string) (*models.User, error) {
	return a.CheckFrom(ctx, client, nil, email, password)
}

// CheckFrom returns the account if the password is right. client is the request's address, and cookies may prove
// that its browser has signed in before. The try is counted first, so guesses made at once gain nothing.
func (a *Accounts) CheckFrom(ctx context.Context, client string, cookies []*http.Cookie, email, password string) (*models.User, error) {
	email = Email(email)
	limits := []models.Limit{guessesAt(email), {Key: "sign in from " + client, Max: maxGuesses, Window: guessWindow}}
	if id := a.browserID(ctx, cookies, browserCookieName(email)); id != "" {
		limits = []models.Limit{
			{Key: "sign in with browser " + id, Max: maxGuesses, Window: guessWindow},
			// Somebody who once had the password could have collected many cookies.
			{Key: "known browsers sign in as " + email, Max: 10 * maxGuesses, Window: guessWindow},
		}
	}
	if wait, err := a.Store.Try(ctx, limits...); err != nil {
		return nil, err
	} else if wait > 0 {
		return nil, TooManyGuesses(wait)
	}
	user, err := a.Store.UserByEmail(ctx, email)
	if err != nil && !errors.Is(err, models.ErrNotFound) {
		return nil, err
	}
	a.hashing.Lock()
	right := PasswordProblem(password) == "" && matches(password, user.PasswordHash)
	a.hashing.Unlock()
	if !right {
		return nil, ErrWrong
	}
	return user, a.Store.Forgive(ctx, limits...)
}

// Problems lists what is wrong with an account's details.
func Problems(user models.User) models.Problems {
	problems := models.Problems{}
	if !config.IsEmail(user.Email) {
		problems["email"] = fmt.Sprintf("“%s” is not an e-mail address.", user.Email)
	}
	if user.Role != models.Admin && user.Role != models.Editor {
		problems["role"] = "Choose editor or admin."
	}
	problems.Limit("name", "The name", user.Name, maxName)
	return problems
}

// Add creates an account, unless it has problems.
func (a *Accounts) Add(ctx context.Context, user models.User, password string) (models.Problems, error) {
	user.Email = Email(user.Email)
	problems := Problems(user)
	if problem := PasswordProblem(password); problem != "" {
		problems["password"] = problem
	}
	if len(problems) > 0 {
		return problems, nil
	}
	user.PasswordHash = hash(password)
	err := a.Store.AddUser(ctx, &user)
	if errors.Is(err, models.ErrEmailTaken) {
		return models.Problems{"email": err.Error()}, nil
	}
	return nil, err
}

// SetPassword changes a password, signs the account out everywhere, and lifts its limit on guesses.
func (a *Accounts) SetPassword(ctx context.Context, user *models.User, password string) error {
	if problem := PasswordProblem(password); problem != "" {
		return models.Refusal(problem)
	}
	user.PasswordHash = hash(password)
	if err := a.Store.SetPassword(ctx, user.ID, user.PasswordHash); err != nil {
		return err
	}
	return a.Store.ForgetTries(ctx, guessesAt(user.Email))
}
