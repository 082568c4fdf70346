// Package web holds what every controller does with a request and a response. Start with Bind, which
// reads a form into a struct, and Render, which sends a view.
package web

import (
	"bytes"
	"context"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"shelftalker/app/pagecache"
)

// HTML is the content type of pages.
const HTML = "text/html; charset=utf-8"

// Bytes renders a view into memory, so that an error can be answered with an error page and not half a page.
func Bytes(ctx context.Context, view templ.Component) ([]byte, error) {
	page := bytes.NewBuffer(make([]byte, 0, 16<<10))
	err := view.Render(ctx, page)
	return page.Bytes(), err
}

// Render sends a view, compressed, and tells browsers and proxies not to cache it.
func Render(c echo.Context, status int, view templ.Component) error {
	page, err := Bytes(context.WithoutCancel(c.Request().Context()), view)
	if err != nil {
		return err
	}
	return pagecache.NewBody(page, HTML, pagecache.Never).Send(c.Response(), c.Request(), status)
}

// Stream is Render for a page that may be very large: it is sent as it is rendered, and not compressed.
func Stream(c echo.Context, status int, view templ.Component) error {
	c.Response().Header().Set("Content-Type", HTML)
	c.Response().Header().Set("Cache-Control", pagecache.Never)
	c.Response().WriteHeader(status)
	return view.Render(context.WithoutCancel(c.Request().Context()), c.Response())
}

// Param returns a parameter of the path, decoded. One that is not valid UTF-8 gives "".
func Param(c echo.Context, name string) string {
	value := c.Param(name)
	if c.Request().URL.RawPath != "" { // Echo then matches the encoded path
		value, _ = url.PathUnescape(value)
	}
	if !utf8.ValidString(value) {
		return ""
	}
	return value
}

const maxPage = 100_000

// PageNumber reads ?page=, which is 1 by default. Anything but a number from 1 to maxPage is a 404.
func PageNumber(c echo.Context) (int, error) {
	if c.Request().URL.RawQuery == "" || c.QueryParam("page") == "" {
		return 1, nil
	}
	number, err := strconv.Atoi(c.QueryParam("page"))
	if err != nil || number < 1 || number > maxPage {
		return 0, echo.ErrNotFound
	}
	return number, nil
}

// Client returns the request's IP address, for rate limits. For IPv6 it is the /56, because one household has all of that.
func Client(c echo.Context) string {
	ip, err := netip.ParseAddr(c.RealIP())
	if err != nil || ip.Unmap().Is4() {
		return ip.Unmap().String()
	}
	return netip.PrefixFrom(ip, 56).Masked().String()
}

// IsToken reports whether text has the form of a token from rand.Text.
func IsToken(text string) bool {
	return len(text) >= 26 && len(text) <= 40 && strings.Trim(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567") == ""
}

// RetryAfter sets the header that tells a refused client how long to wait.
func RetryAfter(c echo.Context, wait time.Duration) {
	c.Response().Header().Set("Retry-After", strconv.Itoa(int(wait.Seconds())+1))
}
