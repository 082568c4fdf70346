// Package web holds the small things that every controller does with a request and a response.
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

// Bytes renders a view whole, so that an error never becomes half a page.
func Bytes(ctx context.Context, view templ.Component) ([]byte, error) {
	page := bytes.NewBuffer(make([]byte, 0, 16<<10))
	err := view.Render(ctx, page)
	return page.Bytes(), err
}

// Render answers with a page that nobody may keep.
func Render(c echo.Context, status int, view templ.Component) error {
	page, err := Bytes(context.WithoutCancel(c.Request().Context()), view)
	if err != nil {
		return err
	}
	return pagecache.NewBody(page, HTML, pagecache.Never).Send(c.Response(), c.Request(), status)
}

// Stream is Render for a page that may be very large: it is sent as it is drawn, and not compressed.
func Stream(c echo.Context, status int, view templ.Component) error {
	c.Response().Header().Set("Content-Type", HTML)
	c.Response().Header().Set("Cache-Control", pagecache.Never)
	c.Response().WriteHeader(status)
	return view.Render(context.WithoutCancel(c.Request().Context()), c.Response())
}

// Param is a part of the path, decoded. Bytes that are not text match nothing.
func Param(c echo.Context, name string) string {
	value := c.Param(name)
	if c.Request().URL.RawPath != "" { // Echo then routes on the encoded path
		value, _ = url.PathUnescape(value)
	}
	if !utf8.ValidString(value) {
		return ""
	}
	return value
}

const maxPage = 100_000

// PageNumber reads ?page=. A number that no list has is a 404.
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

// Text tidies what was typed in a box: one kind of line end, no stray bytes, no space around it.
func Text(typed string) string {
	return strings.TrimSpace(strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x00", "").Replace(strings.ToValidUTF8(typed, "\ufffd")))
}

// Line tidies what was typed in a one-line field.
func Line(typed string) string {
	return strings.Join(strings.FieldsFunc(Text(typed), func(r rune) bool { return r <= ' ' }), " ")
}

// Client names where a request comes from, for rate limits. One IPv6 customer has a whole /64.
func Client(c echo.Context) string {
	ip, err := netip.ParseAddr(c.RealIP())
	if err != nil || ip.Unmap().Is4() {
		return ip.Unmap().String()
	}
	return netip.PrefixFrom(ip, 64).Masked().String()
}

// IsToken reports whether text could have come from rand.Text.
func IsToken(text string) bool {
	return len(text) >= 26 && len(text) <= 40 && strings.Trim(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567") == ""
}

// RetryAfter tells a client that was turned away how long to wait.
func RetryAfter(c echo.Context, wait time.Duration) {
	c.Response().Header().Set("Retry-After", strconv.Itoa(int(wait.Seconds())+1))
}
