package controllers

import (
	"bytes"
	"net/http"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/models"
	"shelftalker/app/pagecache"
)

// Asset serves a stylesheet, a script or the logo.
func (s *Storefront) Asset(c echo.Context) error {
	body, exact := s.views.Assets.File(c.Param("file"))
	if body == nil {
		return echo.ErrNotFound
	}
	if !exact { // the address names another release's content, so this must not be cached under it
		c.Response().Before(func() { c.Response().Header().Set("Cache-Control", pagecache.Never) })
	}
	return body.Send(c.Response(), c.Request(), http.StatusOK)
}

// Image serves a cover or a header image.
func (s *Storefront) Image(c echo.Context) error {
	id, ok := strings.CutSuffix(c.Param("file"), ".jpg")
	load := s.store.Image
	if _, cached := models.CachedCoverISBN(id); ok && cached && s.Filler != nil {
		load = s.Filler.CachedCover
	} else if !ok || !models.IsImageID(id) {
		return echo.ErrNotFound
	}
	jpeg, err := load(c.Request().Context(), id)
	if err != nil {
		return err
	}
	c.Response().Header().Set("Cache-Control", pagecache.Forever)
	c.Response().Header().Set("ETag", `"`+id+`"`)
	http.ServeContent(c.Response(), c.Request(), c.Param("file"), time.Time{}, bytes.NewReader(jpeg))
	return nil
}
