package controllers

import (
	"errors"
	"io"
	"log/slog"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/bookapi"
	"shelftalker/app/bookcache"
)

// Webhooks takes the supplier's change notices.
type Webhooks struct {
	Read  bookapi.NoticeReader // nil: the route is off
	Books *bookcache.Cache
	Now   func() time.Time
	Log   *slog.Logger
}

// Notice verifies and stores a change notice, and only then answers. The status is 200 and not 204, because WooCommerce's ping accepts no other.
func (w *Webhooks) Notice(c echo.Context) error {
	if w.Read == nil {
		return echo.ErrNotFound
	}
	body, err := io.ReadAll(c.Request().Body)
	if err != nil {
		return echo.ErrBadRequest.WithInternal(err)
	}
	notice, err := w.Read(c.Request().Header, body, w.Now())
	if err != nil {
		w.Log.Warn("a change notice was refused", "error", err)
		if errors.Is(err, bookapi.ErrUnverified) {
			return c.String(http.StatusUnauthorized, err.Error()+"\n")
		}
		return c.String(http.StatusBadRequest, err.Error()+"\n")
	}
	if err := w.Books.Notify(c.Request().Context(), notice); err != nil {
		return err
	}
	return c.String(http.StatusOK, "ok\n")
}
