// Package middleware holds what runs before the controllers. Every request passes Safety and Crawlers, and
// those under /admin pass Staff.Guard as well.
package middleware

import (
	"fmt"
	"net/http"
	"runtime/debug"

	"github.com/labstack/echo/v4"
)

// Safety sets the headers that every response carries, refuses cross-site writes, and turns a panic into an error.
func Safety(publicURL string) (echo.MiddlewareFunc, error) {
	origins := http.NewCrossOriginProtection()
	if err := origins.AddTrustedOrigin(publicURL); err != nil { // for a proxy that changes Host
		return nil, err
	}
	policy := []string{"default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; connect-src 'self'; " +
		"form-action 'self'; base-uri 'none'; frame-ancestors 'none'"}
	// Referrer-Policy is a <meta> tag in each page, not a header. A cached page already has eight
	// headers, and a Go map with more than eight entries needs a further allocation on every response.
	noSniff := []string{"nosniff"}

	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) (err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
				}
			}()
			header := c.Response().Header()
			header["Content-Security-Policy"], header["X-Content-Type-Options"] = policy, noSniff
			if origins.Check(c.Request()) != nil {
				return echo.ErrForbidden
			}
			return next(c)
		}
	}, nil
}
