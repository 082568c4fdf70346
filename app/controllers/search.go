package controllers

import (
	"net/http"
	"unicode/utf8"

	"github.com/labstack/echo/v4"

	"shelftalker/app/catalogue"
	"shelftalker/app/web"
)

const maxQuery = 200

// Search finds posts and books. Its pages are not cached, so searches cannot push other pages out of the cache.
// The supplier is not searched; the books shown pass through the BookCache like any others.
func (s *Storefront) Search(c echo.Context) error {
	var form struct {
		Query string `form:"q"`
	}
	web.Bind(c, &form)
	ctx, query := c.Request().Context(), form.Query
	number, err := web.PageNumber(c)
	if err != nil {
		return err
	}
	if utf8.RuneCountInString(query) > maxQuery {
		problem := s.views.T("search.too_long", "Limit", maxQuery)
		return web.Render(c, http.StatusUnprocessableEntity, s.views.Search(query, problem, catalogue.Results{}, nil))
	}
	results, err := s.catalogue.Search(ctx, query, number, booksOnPage)
	if err != nil {
		return err
	}
	copies, _ := splitFound(results.Books.Items)
	return web.Render(c, http.StatusOK, s.views.Search(query, "", results, s.books.RefreshCopies(ctx, copies).Books()))
}
