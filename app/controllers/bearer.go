package controllers

import (
	"crypto/subtle"
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/pagecache"
)

// hasBearerToken checks a request from a program, and keeps the answer out of caches.
func hasBearerToken(c echo.Context, token string) bool {
	c.Response().Header().Set("Cache-Control", pagecache.Never)
	return subtle.ConstantTimeCompare([]byte(c.Request().Header.Get("Authorization")), []byte("Bearer "+token)) == 1
}

// askForToken answers a request that lacks the token of the named setting.
func askForToken(c echo.Context, setting string) error {
	c.Response().Header().Set("WWW-Authenticate", "Bearer")
	return c.String(http.StatusUnauthorized, "send the "+setting+" as a bearer token\n")
}
