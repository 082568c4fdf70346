package admin

import (
	"errors"
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/auth"
	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/lang"
)

type passwordInput struct {
	Current  string `form:"current,raw"`
	Password string `form:"password,raw"`
}

// Validate implements web.Validator.
func (in *passwordInput) Validate() models.FieldErrors { return auth.ValidatePassword(in.Password) }

// PasswordForm shows the form that changes the signed-in user's password.
func (a *Controller) PasswordForm(c echo.Context) error {
	return web.Render(c, http.StatusOK, a.page(c).Password(nil))
}

// ChangePassword changes the signed-in user's password, which signs out their other browsers.
func (a *Controller) ChangePassword(c echo.Context) error {
	var in passwordInput
	ctx, user := c.Request().Context(), middleware.User(c)
	status := http.StatusUnprocessableEntity
	errs := web.Bind(c, &in)
	if _, err := a.Accounts.CheckFrom(ctx, web.Client(c), c.Cookies(), user.Email, in.Current); errors.Is(err, auth.ErrWrong) {
		errs["current"] = lang.Error("account.wrong_current")
	} else if err != nil {
		status, errs["current"] = signInFailure(c, err)
	}
	if len(errs) > 0 {
		return web.Render(c, status, a.page(c).Password(errs.In(a.Shop.Locale)))
	}
	if err := a.Accounts.SetPassword(ctx, user, in.Password); err != nil {
		return err
	}
	if err := a.startSession(c, user); err != nil {
		return err
	}
	return redirectDone(c, "/admin/password", "password")
}
