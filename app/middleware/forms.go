package middleware

import (
	"context"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/web"
)

// Limit refuses a body of more than bytes: at once if its Content-Length says so, and otherwise when that much has been read.
func Limit(bytes int64) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			if c.Request().ContentLength > bytes {
				return echo.ErrStatusRequestEntityTooLarge
			}
			c.Request().Body = http.MaxBytesReader(c.Response().Writer, c.Request().Body, bytes)
			return next(c)
		}
	}
}

// Form reads a form of at most bytes, without files.
func Form(bytes int64) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return Limit(bytes)(func(c echo.Context) error {
			if err := web.ReadForm(c, web.FormLimits{Text: bytes}); err != nil {
				return err
			}
			return withFormDeadline(c, next)
		})
	}
}

// formTime is how long a form's handler may take, so that it can still hand back what was typed if the database hangs.
const formTime = 20 * time.Second

func withFormDeadline(c echo.Context, next echo.HandlerFunc) error {
	r := c.Request()
	ctx, cancel := context.WithTimeout(r.Context(), formTime)
	defer cancel()
	c.SetRequest(r.WithContext(ctx))
	defer c.SetRequest(r) // so that the error handler does not take the ended context for a client that has left
	return next(c)
}
