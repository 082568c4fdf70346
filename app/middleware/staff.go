package middleware

import (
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
	"shelftalker/views"
	"shelftalker/views/admin"
)

const (
	// SessionCookie holds a member of staff's token. Visitors get no cookie.
	SessionCookie = "shelftalker_session"
	// MaxStaffText is room for the longest post there can be.
	MaxStaffText = 16 << 20

	maxStaffBody = 100 << 20
	uploadTime   = 3 * time.Minute
)

// Staff guards the admin pages. When a form cannot go through, because the
// sign-in has lapsed or the database is away, it hands back all that was typed.
type Staff struct {
	Store *models.Store
	Views *views.Shop
	Log   *slog.Logger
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
		guest := errors.Is(err, models.ErrNotFound)
		r, page := c.Request(), admin.Page{Shop: s.Views}
		if r.Method != http.MethodPost && guest {
			return c.Redirect(http.StatusSeeOther, "/admin/login?next="+url.QueryEscape(r.URL.RequestURI()))
		}
		if r.Method == http.MethodPost {
			if err := readStaffForm(c, err == nil); err != nil {
				return err
			}
		}
		if guest && (r.PostForm.Has("password") || len(r.PostForm) == 0) {
			return c.Redirect(http.StatusSeeOther, "/admin/login")
		} else if guest {
			return web.Render(c, http.StatusUnauthorized, page.Login(admin.LoginForm{Next: r.URL.Path, Carried: Carried(r.PostForm)}))
		}
		if err == nil {
			c.Set("user", user)
			err = next(c)
		}
		if err == nil || web.Status(err) < 500 || len(r.PostForm) == 0 || r.PostForm.Has("password") {
			return err
		}
		s.Log.Error("a form could not be saved", "route", c.Path(), "error", err)
		return web.Render(c, http.StatusServiceUnavailable, page.TryAgain(r.URL.Path, r.PostForm))
	})
}

func (s *Staff) signedIn(c echo.Context) (*models.User, error) {
	cookie, err := c.Cookie(SessionCookie)
	if err != nil {
		return nil, models.ErrNotFound
	}
	return s.Store.SessionUser(c.Request().Context(), cookie.Value)
}

// readStaffForm keeps files, and allows time for a photo from a phone, only for somebody who is signed in.
func readStaffForm(c echo.Context, signedIn bool) error {
	limits := web.FormLimits{Text: MaxStaffText}
	if signedIn {
		limits.File = max(images.MaxBytes, booklist.MaxBytes)
		connection := http.NewResponseController(c.Response().Writer)
		if err := errors.Join(connection.SetReadDeadline(time.Now().Add(uploadTime)),
			connection.SetWriteDeadline(time.Now().Add(uploadTime+time.Minute))); err != nil {
			return err
		}
	}
	return web.ReadForm(c, limits)
}

// Carried is what of a form travels through the sign-in page. The button that
// was pressed stays behind, so that the writer comes back to the text, and decides again.
func Carried(form url.Values) url.Values {
	carried := url.Values{}
	for name, values := range form {
		if name != "action" && name != "email" && name != "password" && name != "next" {
			carried[name] = values
		}
	}
	return carried
}

// AdminsOnly stands behind Guard.
func AdminsOnly(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if User(c).Role != models.Admin {
			return echo.ErrForbidden
		}
		return next(c)
	}
}
