package middleware

import (
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"
)

// ClientAddress finds the client's IP address. It reads X-Forwarded-For from the right, for as long as each hop is a trusted proxy.
func ClientAddress(proxies []netip.Prefix) echo.IPExtractor {
	return func(r *http.Request) string {
		peer, _ := netip.ParseAddrPort(r.RemoteAddr) // net/http always sets a valid one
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
		// Extra slashes and backslashes at the start are removed too, because browsers read //host and /\host as another site.
		tidy := url.URL{Path: "/" + strings.Trim(address.Path, `/\`), RawQuery: address.RawQuery}
		return c.Redirect(http.StatusMovedPermanently, tidy.String())
	}
}
