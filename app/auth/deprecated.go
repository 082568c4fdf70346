package auth

import (
	"context"

	"shelftalker/app/models"
	"shelftalker/lang"
)

// Problems lists, in English, what is wrong with an account's details.
//
// Deprecated: use ValidateUser.
func Problems(user models.User) models.Problems { return ValidateUser(user).In(lang.English()) }

// PasswordProblem says, in English, why a password cannot be used; "" if it can.
//
// Deprecated: use ValidatePassword.
func PasswordProblem(password string) string {
	return ValidatePassword(password).In(lang.English())["password"]
}

// Add creates an account, or returns its problems in English.
//
// Deprecated: use Create.
func (a *Accounts) Add(ctx context.Context, user models.User, password string) (models.Problems, error) {
	errs, err := a.Create(ctx, user, password)
	if len(errs) == 0 {
		return nil, err
	}
	return errs.In(lang.English()), err
}

// Check is CheckFrom for a client that has no cookies.
//
// Deprecated: use CheckFrom.
func (a *Accounts) Check(ctx context.Context, client, email, password string) (*models.User, error) {
	return a.CheckFrom(ctx, client, nil, email, password)
}
