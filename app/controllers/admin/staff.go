package admin

import (
	"errors"
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/auth"
	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/web"
)

// Staff lists the accounts, with a form for a new one.
func (a *Controller) Staff(c echo.Context) error {
	return a.showStaff(c, http.StatusOK, models.User{Role: models.Editor}, nil)
}

func (a *Controller) showStaff(c echo.Context, status int, typed models.User, problems models.Problems) error {
	users, err := a.Store.Users(c.Request().Context())
	if err != nil {
		return err
	}
	return web.Render(c, status, a.page(c).Staff(users, typed, problems))
}

// AddStaff creates an account.
func (a *Controller) AddStaff(c echo.Context) error {
	typed := models.User{Email: web.Line(c.FormValue("email")), Name: web.Line(c.FormValue("name")), Role: models.Role(c.FormValue("role"))}
	problems, err := a.Accounts.Add(c.Request().Context(), typed, c.FormValue("password"))
	if err != nil {
		return err
	}
	if len(problems) > 0 {
		return a.showStaff(c, http.StatusUnprocessableEntity, typed, problems)
	}
	return done(c, "/admin/staff", "staff-added")
}

// EditStaff shows one account.
func (a *Controller) EditStaff(c echo.Context) error {
	user, err := a.Store.User(c.Request().Context(), number(c, "id"))
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).Colleague(user, nil))
}

// UpdateStaff changes an account's name and role and, if one is given, its password.
func (a *Controller) UpdateStaff(c echo.Context) error {
	ctx, password := c.Request().Context(), c.FormValue("password")
	user, err := a.Store.User(ctx, number(c, "id"))
	if err != nil {
		return err
	}
	user.Name, user.Role = web.Line(c.FormValue("name")), models.Role(c.FormValue("role"))
	problems := auth.Problems(*user)
	changing := password != "" || c.FormValue(middleware.RetypePassword) != ""
	if problem := auth.PasswordProblem(password); changing && problem != "" {
		problems["password"] = problem
	}
	if len(problems) > 0 {
		return web.Render(c, http.StatusUnprocessableEntity, a.page(c).Colleague(user, problems))
	}
	err = a.Store.UpdateUser(ctx, user.ID, user.Name, user.Role)
	if err == nil && password != "" {
		err = a.Accounts.SetPassword(ctx, user, password)
	}
	return a.staffChanged(c, user, err, "saved")
}

// RemoveStaff deletes an account.
func (a *Controller) RemoveStaff(c echo.Context) error {
	user, err := a.Store.User(c.Request().Context(), number(c, "id"))
	if err != nil {
		return err
	}
	return a.staffChanged(c, user, a.Store.RemoveUser(c.Request().Context(), user.ID), "staff-removed")
}

func (a *Controller) staffChanged(c echo.Context, user *models.User, err error, what string) error {
	if errors.Is(err, models.ErrLastAdmin) {
		return web.Render(c, http.StatusUnprocessableEntity, a.page(c).Colleague(user, models.Problems{"role": err.Error()}))
	} else if err != nil {
		return err
	}
	if user.ID == a.page(c).User.ID && user.Role != models.Admin {
		return done(c, "/admin", what)
	}
	return done(c, "/admin/staff", what)
}
