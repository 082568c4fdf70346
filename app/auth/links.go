package auth

import (
	"context"
	"errors"
	"time"

	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/internal/throttle"
)

// Invite adds an account that has no password, or returns what is wrong with it. Its owner chooses one through a link.
func (a *Accounts) Invite(ctx context.Context, user *models.User) (models.FieldErrors, error) {
	user.Email, user.PasswordHash = Email(user.Email), ""
	if errs := ValidateUser(*user); len(errs) > 0 {
		return errs, nil
	}
	return a.add(ctx, user)
}

func (a *Accounts) add(ctx context.Context, user *models.User) (models.FieldErrors, error) {
	err := a.Store.AddUser(ctx, user)
	if errors.Is(err, models.ErrEmailTaken) {
		return models.FieldErrors{"email": err}, nil
	}
	return nil, err
}

// RequestReset mails a link to the account with an address, if there is one. The result is the same if there is none. It is how
// long to wait, if too many links have been asked for. client is the request's address.
func (a *Accounts) RequestReset(ctx context.Context, client, email string) (time.Duration, error) {
	email = Email(email)
	return a.Store.MailPasswordLink(ctx, email,
		throttle.Limit{Key: "reset from " + client, Max: 10, Window: time.Hour},
		throttle.Limit{Key: "reset for " + email, Max: 3, Window: time.Hour},
		throttle.Limit{Key: "reset today for " + email, Max: 10, Window: config.Day})
}

// UseLink is SetPassword for the account of a link. The error is models.ErrNotFound if the link no longer works.
func (a *Accounts) UseLink(ctx context.Context, token, password string) (*models.User, error) {
	if err := ValidatePassword(password).Err(); err != nil {
		return nil, err
	}
	a.hashing.Lock()
	hashed := hash(password)
	a.hashing.Unlock()
	user, err := a.Store.UsePasswordLink(ctx, token, hashed)
	if err != nil {
		return nil, err
	}
	return user, throttle.Reset(ctx, a.Store.DB(), accountLimit(user.Email))
}
