package admin

import (
	"errors"
	"maps"
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/auth"
	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/internal/outbox"
)

// accountInput is the form that adds or changes an account.
type accountInput struct {
	Email    string      `form:"email"`
	Name     string      `form:"name"`
	Role     models.Role `form:"role"`
	Password string      `form:"password,raw"`
	Invite   bool        `form:"invite"` // unless a password is typed
	// RetypePassword means that a password was typed, but dropped because the sign-in had lapsed.
	RetypePassword bool `form:"retype_password"`
	// The values that the form was first shown with. A field that still has its value is not saved, so that an old tab cannot
	// restore a role that a colleague has since removed.
	WasEmail string      `form:"was_email"`
	WasRole  models.Role `form:"was_role"`
}

// Staff lists the accounts, with a form for a new one.
func (a *Controller) Staff(c echo.Context) error {
	return a.showStaff(c, http.StatusOK, models.User{Role: models.Editor}, nil)
}

func (a *Controller) showStaff(c echo.Context, status int, typed models.User, errs models.FieldErrors) error {
	users, err := a.Store.Users(c.Request().Context())
	if err != nil {
		return err
	}
	failed, err := a.failedLinks(c, users...)
	if err != nil {
		return err
	}
	return web.Render(c, status, a.page(c).Accounts(users, failed, typed, errs.In(a.Shop.Locale)))
}

// failedLinks returns, by account, the mail with its link if that has failed.
func (a *Controller) failedLinks(c echo.Context, users ...models.User) (map[int64]outbox.Message, error) {
	ids := make([]int64, len(users))
	for i, user := range users {
		ids[i] = user.ID
	}
	return outbox.LastFailures(c.Request().Context(), a.Store.DB(), outbox.PasswordLink.About, ids, nil)
}

// AddStaff creates an account, with a first password or an invitation.
func (a *Controller) AddStaff(c echo.Context) error {
	var in accountInput
	web.Bind(c, &in)
	typed := models.User{Email: in.Email, Name: in.Name, Role: in.Role}
	invite := in.Invite && in.Password == "" && !in.RetypePassword
	var errs models.FieldErrors
	var err error
	if invite {
		errs, err = a.Accounts.Invite(c.Request().Context(), &typed)
	} else {
		errs, err = a.Accounts.Create(c.Request().Context(), typed, in.Password)
	}
	switch {
	case err != nil:
		return err
	case len(errs) > 0:
		return a.showStaff(c, http.StatusUnprocessableEntity, typed, errs)
	case invite:
		return a.giveLink(c, &typed, true)
	}
	return redirectDone(c, "/admin/staff", "staff-added")
}

// EditStaff shows one account.
func (a *Controller) EditStaff(c echo.Context) error {
	user, err := a.Store.User(c.Request().Context(), intParam(c, "id"))
	if err != nil {
		return err
	}
	failed, err := a.failedLinks(c, *user)
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).Account(user, nil, failed[user.ID]))
}

// UpdateStaff changes an account's name and role and, if they are given, its address and its password.
func (a *Controller) UpdateStaff(c echo.Context) error {
	ctx := c.Request().Context()
	user, err := a.Store.User(ctx, intParam(c, "id"))
	if err != nil {
		return err
	}
	var in accountInput
	errs := web.Bind(c, &in)
	oldEmail := user.Email
	user.Name = in.Name
	if in.WasRole == "" || in.Role != in.WasRole {
		user.Role = in.Role
	}
	if email := auth.Email(in.Email); email != "" && email != in.WasEmail {
		user.Email = email
	}
	maps.Copy(errs, auth.ValidateUser(*user))
	if in.Password != "" || in.RetypePassword {
		maps.Copy(errs, auth.ValidatePassword(in.Password))
	}
	if len(errs) > 0 {
		return a.refuseAccount(c, user, errs)
	}
	if other, err := a.Store.UserByEmail(ctx, user.Email); err == nil && other.ID != user.ID { // before anything is changed
		return a.afterAccountChange(c, user, models.ErrEmailTaken, "")
	}
	err = a.Store.UpdateUser(ctx, user.ID, user.Name, user.Role)
	if err == nil && user.Email != oldEmail {
		err = a.Store.ChangeEmail(ctx, user.ID, user.Email)
	}
	if err == nil && in.Password != "" {
		err = a.Accounts.SetPassword(ctx, user, in.Password)
	}
	if err == nil && in.Password == "" && user.Invited() && user.Email != oldEmail { // the link to the old address has ended
		return a.giveLink(c, user, true)
	}
	return a.afterAccountChange(c, user, err, "saved")
}

// RemoveStaff deletes an account.
func (a *Controller) RemoveStaff(c echo.Context) error {
	user, err := a.Store.User(c.Request().Context(), intParam(c, "id"))
	if err != nil {
		return err
	}
	return a.afterAccountChange(c, user, a.Store.RemoveUser(c.Request().Context(), user.ID), "staff-removed")
}

func (a *Controller) refuseAccount(c echo.Context, user *models.User, errs models.FieldErrors) error {
	return web.Render(c, http.StatusUnprocessableEntity, a.page(c).Account(user, errs.In(a.Shop.Locale), outbox.Message{}))
}

// afterAccountChange answers a change that ended with err. An admin who has made themselves an editor cannot go back to the list.
func (a *Controller) afterAccountChange(c echo.Context, user *models.User, err error, done string) error {
	switch {
	case errors.Is(err, models.ErrLastAdmin):
		return a.refuseAccount(c, user, models.FieldErrors{"role": err})
	case errors.Is(err, models.ErrEmailTaken):
		return a.refuseAccount(c, user, models.FieldErrors{"email": err})
	case err != nil:
		return err
	case user.ID == middleware.User(c).ID && user.Role != models.Admin:
		return redirectDone(c, "/admin", done)
	}
	return redirectDone(c, "/admin/staff", done)
}
