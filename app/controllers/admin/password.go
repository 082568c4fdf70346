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

// PasswordForm is one's own account.
func (a *Controller) PasswordForm(c echo.Context) error {
	return web.Render(c, http.StatusOK, a.page(c).Password(nil))
}

// ChangePassword changes one's own password, which signs out every other browser.
func (a *Controller) ChangePassword(c echo.Context) error {
	ctx, user := c.Request().Context(), middleware.User(c)
	status, problems := http.StatusUnprocessableEntity, models.Problems{}
	if problem := auth.PasswordProblem(c.FormValue("password")); problem != "" {
		problems["password"] = problem
	}
	if _, err := a.Accounts.CheckFrom(ctx, web.Client(c), c.Cookies(), user.Email, c.FormValue("current")); errors.Is(err, auth.ErrWrong) {
		problems["current"] = "That is not your present password."
	} else if err != nil {
		status, problems["current"] = refusedSignIn(c, err)
	}
	if len(problems) > 0 {
		return web.Render(c, status, a.page(c).Password(problems))
	}
	if err := a.Accounts.SetPassword(ctx, user, c.FormValue("password")); err != nil {
		return err
	}
	if err := a.startSession(c, user); err != nil {
		return err
	}
	return done(c, "/admin/password", "password")
}
