// Package middleware holds the checks that stand before the controllers.
package middleware

import (
	"context"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/web"
)

// Safety sets the headers that every response carries, refuses cross-site writes, and turns a panic into an error.
func Safety(publicURL string) (echo.MiddlewareFunc, error) {
	origins := http.NewCrossOriginProtection()
	if err := origins.AddTrustedOrigin(publicURL); err != nil { // for a proxy that changes Host
		return nil, err
	}
	policy := []string{"default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; connect-src 'self'; " +
		"form-action 'self'; base-uri 'none'; frame-ancestors 'none'"}
	// The referrer policy is in each page's head: a ninth header would make the map of every response grow.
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

// Limit refuses a body of more than bytes: at once if it says so, and otherwise when it gets there.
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

// ClientAddress believes X-Forwarded-For only as far back as the chain of trusted proxies goes.
func ClientAddress(proxies []netip.Prefix) echo.IPExtractor {
	return func(r *http.Request) string {
		peer, _ := netip.ParseAddrPort(r.RemoteAddr) // net/http wrote it
		client := peer.Addr().Unmap()
		for _, hop := range slices.Backward(strings.Split(strings.Join(r.Header["X-Forwarded-For"], ","), ",")) {
			before, err := netip.ParseAddr(strings.TrimSpace(hop))
			if err != nil || !slices.ContainsFunc(proxies, func(p netip.Prefix) bool { return p.Contains(client) }) {
				break
			}
			client = before.Unmap()
		}
		return client.String()
	}
}

// NoFinalSlash redirects /posts/winter/ to /posts/winter.
func NoFinalSlash(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		address := c.Request().URL
		if len(address.Path) < 2 || !strings.HasSuffix(address.Path, "/") || c.Request().Method != http.MethodGet {
			return next(c)
		}
		// Browsers take an address that starts with two slashes, of either kind, for another site.
		tidy := url.URL{Path: "/" + strings.Trim(address.Path, `/\`), RawQuery: address.RawQuery}
		return c.Redirect(http.StatusMovedPermanently, tidy.String())
	}
}
