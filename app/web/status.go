package web

import (
	"errors"
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/models"
)

// Status is the HTTP status that a handler's error comes to.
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
