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
)

// accountInput is the form that adds or changes an account.
type accountInput struct {
	Email    string      `form:"email"`
	Name     string      `form:"name"`
	Role     models.Role `form:"role"`
	Password string      `form:"password,raw"`
	// RetypePassword means that a password was typed, but dropped because the sign-in had lapsed.
	RetypePassword bool `form:"retype_password"`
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
	return web.Render(c, status, a.page(c).Staff(users, typed, errs.In(a.Shop.Locale)))
}

// AddStaff creates an account.
func (a *Controller) AddStaff(c echo.Context) error {
	var in accountInput
	web.Bind(c, &in)
	typed := models.User{Email: in.Email, Name: in.Name, Role: in.Role}
	errs, err := a.Accounts.Create(c.Request().Context(), typed, in.Password)
	if err != nil {
		return err
	}
	if len(errs) > 0 {
		return a.showStaff(c, http.StatusUnprocessableEntity, typed, errs)
	}
	return redirectDone(c, "/admin/staff", "staff-added")
}

// EditStaff shows one account.
func (a *Controller) EditStaff(c echo.Context) error {
	user, err := a.Store.User(c.Request().Context(), intParam(c, "id"))
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).Colleague(user, nil))
}

// UpdateStaff changes an account's name and role and, if one is given, its password.
func (a *Controller) UpdateStaff(c echo.Context) error {
	ctx := c.Request().Context()
	user, err := a.Store.User(ctx, intParam(c, "id"))
	if err != nil {
		return err
	}
	var in accountInput
	errs := web.Bind(c, &in)
	user.Name, user.Role = in.Name, in.Role
	maps.Copy(errs, auth.ValidateUser(*user))
	if in.Password != "" || in.RetypePassword {
		maps.Copy(errs, auth.ValidatePassword(in.Password))
	}
	if len(errs) > 0 {
		return a.refuseAccount(c, user, errs)
	}
	err = a.Store.UpdateUser(ctx, user.ID, user.Name, user.Role)
	if err == nil && in.Password != "" {
		err = a.Accounts.SetPassword(ctx, user, in.Password)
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
	return web.Render(c, http.StatusUnprocessableEntity, a.page(c).Colleague(user, errs.In(a.Shop.Locale)))
}

// afterAccountChange answers a change that ended with err. An admin who has made themselves an editor cannot go back to the list.
func (a *Controller) afterAccountChange(c echo.Context, user *models.User, err error, done string) error {
	switch {
	case errors.Is(err, models.ErrLastAdmin):
		return a.refuseAccount(c, user, models.FieldErrors{"role": err})
	case err != nil:
		return err
	case user.ID == middleware.User(c).ID && user.Role != models.Admin:
		return redirectDone(c, "/admin", done)
	}
	return redirectDone(c, "/admin/staff", done)
}
