package controllers

import (
	"errors"
	"log/slog"
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/web"
	"shelftalker/lang"
	"shelftalker/views"
)

// ErrorHandler is the one place that turns an error into a status, a log line and a page.
func ErrorHandler(shop *views.Shop, log *slog.Logger) echo.HTTPErrorHandler {
	return func(err error, c echo.Context) {
		if c.Response().Committed {
			return
		}
		// A request whose context has ended is not logged. It is still answered, since net/http would otherwise send an empty 200.
		status := web.Status(err)
		if status >= http.StatusInternalServerError && c.Request().Context().Err() == nil {
			// The route, not the path: a path may hold a private token.
			log.Error("a request failed", "method", c.Request().Method, "route", c.Path(), "error", err)
		}
		page := shop.Error(status)
		if reason, ok := errors.AsType[*lang.Message](err); ok && status == http.StatusForbidden {
			page = shop.Refusal(status, shop.Text(reason))
		}
		_ = web.Render(c, status, page) // if this fails there is nobody left to tell
	}
}
