package admin

import (
	"errors"
	"net/http"
	"net/url"
	"path"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/auth"
	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/lang"
	views "shelftalker/views/admin"
)

type loginInput struct {
	Email    string `form:"email"`
	Password string `form:"password,raw"`
	Next     string `form:"next,raw"` // where to go afterwards
}

// LoginForm shows the sign-in page.
func (a *Controller) LoginForm(c echo.Context) error {
	var in loginInput
	web.Bind(c, &in)
	hasUsers, err := a.Store.HasUsers(c.Request().Context())
	noAccount := !hasUsers && err == nil // an error is left for the sign-in to report
	return web.Render(c, http.StatusOK, a.page(c).Login(views.LoginForm{Next: in.Next, NoAccount: noAccount}))
}

// Login signs in, and goes on to the page that was asked for.
func (a *Controller) Login(c echo.Context) error {
	var in loginInput
	web.Bind(c, &in)
	form := views.LoginForm{Email: in.Email, Next: in.Next, Carried: middleware.Carried(c.Request().PostForm)}
	user, err := a.Accounts.CheckFrom(c.Request().Context(), web.Client(c), c.Cookies(), in.Email, in.Password)
	if err == nil {
		err = a.startSession(c, user)
	}
	if err != nil {
		status, problem := signInFailure(c, err)
		form.Problem = a.Shop.Text(problem)
		return web.Stream(c, status, a.page(c).Login(form))
	}
	next := withinAdmin(form.Next)
	if len(form.Carried) > 0 && next == form.Next {
		return c.Redirect(http.StatusTemporaryRedirect, next) // a 307 makes the browser post the form again, to next
	}
	return c.Redirect(http.StatusSeeOther, next)
}

// signInFailure gives a status and a message for any error, because an error page would lose a carried form.
func signInFailure(c echo.Context, err error) (status int, problem error) {
	if wait, ok := errors.AsType[auth.TooManyGuesses](err); ok {
		web.RetryAfter(c, time.Duration(wait))
		return http.StatusTooManyRequests, wait
	}
	if errors.Is(err, auth.ErrWrong) || errors.Is(err, models.ErrNotFound) {
		return http.StatusUnprocessableEntity, lang.Error("login.wrong")
	}
	return http.StatusServiceUnavailable, lang.Error("login.no_database")
}

// withinAdmin returns next if it is an admin page, and otherwise /admin, so that a crafted link cannot redirect staff to another site.
func withinAdmin(next string) string {
	address, err := url.Parse(next)
	if err != nil || !strings.HasPrefix(next, "/admin/") || path.Clean(address.Path) != address.Path ||
		strings.Contains(next, `\`) || address.Path == "/admin/login" {
		return "/admin"
	}
	return next
}

// startSession always issues a new token, and ends the one that the browser had.
func (a *Controller) startSession(c echo.Context, user *models.User) error {
	if err := a.endSession(c); err != nil {
		return err
	}
	token, err := a.Store.StartSession(c.Request().Context(), user)
	if err != nil {
		return err
	}
	a.setCookie(c, &http.Cookie{Name: middleware.SessionCookie, Value: token, MaxAge: int(models.SessionLength.Seconds())})
	return a.rememberBrowser(c, user)
}

// rememberBrowser gives the browser its proof of having signed in as user, or renews it.
func (a *Controller) rememberBrowser(c echo.Context, user *models.User) error {
	cookie, err := a.Accounts.BrowserCookie(c.Request(), user.Email)
	if err == nil {
		a.setCookie(c, cookie)
	}
	return err
}

func (a *Controller) endSession(c echo.Context) error {
	if cookies := c.Request().CookiesNamed(middleware.SessionCookie); len(cookies) > 0 {
		return a.Store.EndSession(c.Request().Context(), cookies[0].Value)
	}
	return nil
}

// setCookie keeps a cookie to the admin pages, and from scripts and other sites.
func (a *Controller) setCookie(c echo.Context, cookie *http.Cookie) {
	cookie.Path, cookie.HttpOnly, cookie.SameSite = "/admin", true, http.SameSiteLaxMode
	cookie.Secure = strings.HasPrefix(a.Shop.URL, "https:")
	c.SetCookie(cookie)
}

// Logout signs out.
func (a *Controller) Logout(c echo.Context) error {
	if err := a.endSession(c); err != nil {
		return err
	}
	a.setCookie(c, &http.Cookie{Name: middleware.SessionCookie, MaxAge: -1})
	return redirectDone(c, "/admin/login", "signed-out")
}
