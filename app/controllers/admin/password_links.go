package admin

import (
	"errors"
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/auth"
	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/config"
	"shelftalker/lang"
	views "shelftalker/views/admin"
)

// ForgotForm asks for the address of an account whose password is forgotten.
func (a *Controller) ForgotForm(c echo.Context) error {
	return web.Render(c, http.StatusOK, a.page(c).Forgot(a.Mail, "", ""))
}

// Forgot mails a link. Its answer is the same whether or not the address has an account.
func (a *Controller) Forgot(c echo.Context) error {
	var in loginInput
	web.Bind(c, &in)
	refuse := func(status int, problem error) error {
		return web.Render(c, status, a.page(c).Forgot(a.Mail, in.Email, a.Shop.Sentence(problem)))
	}
	if !a.Mail || !config.IsEmail(auth.Email(in.Email)) {
		return refuse(http.StatusUnprocessableEntity, lang.Error("alert.bad_email"))
	}
	wait, err := a.Accounts.RequestReset(c.Request().Context(), web.Client(c), in.Email)
	if err != nil {
		return err
	}
	if wait > 0 {
		web.RetryAfter(c, wait)
		return refuse(http.StatusTooManyRequests, lang.Error("password_link.too_many"))
	}
	return redirectDone(c, "/admin/login", "reset-asked")
}

// PasswordLink is where a link leads. Opening it uses nothing up, because mail programs open links by themselves.
func (a *Controller) PasswordLink(c echo.Context) error {
	return a.showPasswordLink(c, http.StatusOK, nil)
}

func (a *Controller) showPasswordLink(c echo.Context, status int, errs models.FieldErrors) error {
	user, err := a.Store.PasswordLinkUser(c.Request().Context(), web.Param(c, "token"))
	if errors.Is(err, models.ErrNotFound) {
		return web.Render(c, http.StatusGone, a.page(c).DeadLink())
	} else if err != nil {
		return err
	}
	return web.Render(c, status, a.page(c).ChoosePassword(user, errs.In(a.Shop.Locale)))
}

// UsePasswordLink sets the password, which ends the account's other sign-ins, and signs in.
func (a *Controller) UsePasswordLink(c echo.Context) error {
	var in passwordInput
	ctx := c.Request().Context()
	token := web.Param(c, "token")
	errs := web.Bind(c, &in)
	// The link is checked first, so that strangers cannot make the server hash passwords.
	user, err := a.Store.PasswordLinkUser(ctx, token)
	if err == nil && len(errs) == 0 {
		user, err = a.Accounts.UseLink(ctx, token, in.Password)
	}
	switch {
	case errors.Is(err, models.ErrNotFound), err == nil && len(errs) > 0:
		return a.showPasswordLink(c, http.StatusUnprocessableEntity, errs)
	case err != nil:
		return err
	}
	if err := a.startSession(c, user); err != nil {
		return err
	}
	return redirectDone(c, "/admin", "password-chosen")
}

// GiveLink mails a colleague a link to choose a password, or shows one for an admin to pass on.
func (a *Controller) GiveLink(c echo.Context) error {
	var in struct {
		Mail bool `form:"mail"`
	}
	web.Bind(c, &in)
	user, err := a.Store.User(c.Request().Context(), intParam(c, "id"))
	if err != nil {
		return err
	}
	return a.giveLink(c, user, in.Mail)
}

func (a *Controller) giveLink(c echo.Context, user *models.User, byMail bool) error {
	if byMail && a.Mail {
		if _, err := a.Store.MailPasswordLink(c.Request().Context(), user.Email); err != nil {
			return err
		}
		return redirectDone(c, "/admin/staff", "link-mailed")
	}
	token, err := a.Store.NewPasswordLink(c.Request().Context(), user, middleware.User(c).ID)
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).LinkToCopy(user, a.Shop.URL+views.PasswordLinkPath(token)))
}
