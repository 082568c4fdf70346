package middleware

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"net/url"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/booklist"
	"shelftalker/app/images"
	"shelftalker/app/models"
	"shelftalker/app/pagecache"
	"shelftalker/app/web"
	"shelftalker/internal/allowance"
	"shelftalker/lang"
	"shelftalker/views"
	"shelftalker/views/admin"
)

const (
	// SessionCookie holds a member of staff's token. Visitors get no cookie.
	SessionCookie = "shelftalker_session"
	// MaxStaffText is room for the longest post there can be.
	MaxStaffText = 16 << 20
	maxStaffBody = 100 << 20

	guestBodyTime = 15 * time.Second
	staffBodyTime = 3 * time.Minute // enough for a photo from a phone
	// signInCheckTime bounds the query that finds who is signed in, for a database that hangs.
	signInCheckTime = 10 * time.Second
)

// Staff guards the admin pages. When a form cannot go through, because the
// sign-in has lapsed or the database is away, it hands back all that was typed.
type Staff struct {
	Store *models.Store
	Views *views.Shop
	Log   *slog.Logger

	large largeForms
}

// User is who is signed in; nil outside the guard.
func User(c echo.Context) *models.User {
	user, _ := c.Get("user").(*models.User)
	return user
}

// Guard lets only staff through, with their form read.
func (s *Staff) Guard(next echo.HandlerFunc) echo.HandlerFunc {
	return Limit(maxStaffBody)(func(c echo.Context) error {
		c.Response().Header().Set("Cache-Control", pagecache.Never)
		user, err := s.signedIn(c)
		switch {
		case err != nil && c.Request().Method == http.MethodPost:
			return s.SignInForm(func(c echo.Context) error { return s.handBack(c, err) })(c)
		case errors.Is(err, models.ErrNotFound):
			return c.Redirect(http.StatusSeeOther, "/admin/login?next="+url.QueryEscape(c.Request().URL.RequestURI()))
		case err != nil:
			return err
		}
		c.Set("user", user)
		allowance.Exempt(c.Request())
		if c.Request().Method != http.MethodPost {
			return next(c)
		}
		allowBodyTime(c, staffBodyTime)
		if err := web.ReadForm(c, web.FormLimits{Text: MaxStaffText, File: max(images.MaxBytes, booklist.MaxBytes)}); err != nil {
			return err
		}
		restoreCarried(c.Request())
		err = withFormDeadline(c, next)
		if err == nil || web.Status(err) < http.StatusInternalServerError {
			return err
		}
		return s.handBack(c, err)
	})
}

// GuardUpload is Guard for a form that is only a large file. It leaves the body unread, for the handler to stream.
func (s *Staff) GuardUpload(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		c.Response().Header().Set("Cache-Control", pagecache.Never)
		user, err := s.signedIn(c)
		if errors.Is(err, models.ErrNotFound) {
			return c.Redirect(http.StatusSeeOther, "/admin/login?next="+url.QueryEscape(c.Request().URL.Path))
		} else if err != nil {
			return err
		}
		c.Set("user", user)
		allowance.Exempt(c.Request())
		return next(c)
	}
}

// SignInForm reads the form of somebody who is not signed in, without its files. It may carry a whole post.
func (s *Staff) SignInForm(next echo.HandlerFunc) echo.HandlerFunc {
	return Limit(maxStaffBody)(func(c echo.Context) error {
		done, err := s.waitTurn(c)
		if err != nil {
			return err
		}
		defer done()
		if err := web.ReadForm(c, web.FormLimits{Text: MaxStaffText}); err != nil {
			return err
		}
		return withFormDeadline(c, next)
	})
}

// handBack answers a form that did not go through with a page that holds it: the sign-in page if
// cause is that nobody is signed in, and otherwise one that sends the form again.
func (s *Staff) handBack(c echo.Context, cause error) error {
	r, page := c.Request(), admin.Page{Shop: s.Views}
	restoreCarried(r)
	typed := withoutPasswords(r.PostForm)
	guest := errors.Is(cause, models.ErrNotFound)
	switch {
	case guest && len(typed) == 0:
		return c.Redirect(http.StatusSeeOther, "/admin/login")
	case guest:
		return web.Stream(c, http.StatusUnauthorized, page.Login(admin.LoginForm{Next: r.URL.Path, Carried: carry(r.PostForm)}))
	case len(typed) == 0:
		return cause
	}
	s.Log.Error("a form could not be saved", "route", c.Path(), "error", cause)
	return web.Stream(c, http.StatusServiceUnavailable, page.TryAgain(r.URL.Path, typed))
}

func (s *Staff) signedIn(c echo.Context) (*models.User, error) {
	cookie, err := c.Cookie(SessionCookie)
	if err != nil {
		return nil, models.ErrNotFound
	}
	ctx, cancel := context.WithTimeout(c.Request().Context(), signInCheckTime)
	defer cancel()
	return s.Store.SessionUser(ctx, cookie.Value)
}

// RequireRole refuses staff who have neither this role nor that of an admin. It must come after Staff.Guard.
func RequireRole(role models.Role) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			if has := User(c).Role; has != role && has != models.Admin {
				return echo.ErrForbidden.WithInternal(lang.Error("error.admins_only"))
			}
			return next(c)
		}
	}
}
