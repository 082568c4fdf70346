package web

import (
	"errors"
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/models"
)

// Status returns the HTTP status for a handler's error.
func Status(err error) int {
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return http.StatusRequestEntityTooLarge
	}
	if refused, ok := errors.AsType[*echo.HTTPError](err); ok {
		return refused.Code
	}
	if errors.Is(err, models.ErrNotFound) {
		return http.StatusNotFound
	}
	return http.StatusInternalServerError
}
