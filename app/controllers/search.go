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
	ctx := c.Request().Context()
	query, tooLong := readQuery(c)
	number, err := web.PageNumber(c)
	if err != nil {
		return err
	}
	if tooLong {
		problem := s.views.T("search.too_long", "Limit", maxQuery)
		return web.Render(c, http.StatusUnprocessableEntity, s.views.Search(query, problem, catalogue.Results{}, nil))
	}
	results, err := s.catalogue.Search(ctx, query, number, booksOnPage)
	if err != nil {
		return err
	}
	copies, _ := splitFound(results.Books.Items)
	problem := ""
	if !s.catalogue.Index.Complete() {
		problem = s.views.T("search.incomplete")
	}
	return web.Render(c, http.StatusOK, s.views.Search(query, problem, results, s.books.RefreshCopies(ctx, copies).Books()))
}

func readQuery(c echo.Context) (query string, tooLong bool) {
	var form struct {
		Query string `form:"q"`
	}
	web.Bind(c, &form)
	return form.Query, utf8.RuneCountInString(form.Query) > maxQuery
}
