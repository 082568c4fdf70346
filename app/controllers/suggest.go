package controllers

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/pagecache"
	"shelftalker/views"
)

const (
	suggestedBooks = 7
	suggestedPosts = 2
)

type suggestion struct {
	URL    string `json:"url"`
	Title  string `json:"title"`
	Detail string `json:"detail"` // a book's authors, or the word for a post
}

// Suggest answers the search box as one types, with the first of the results that Search would show. It gives no
// prices, so it neither counts as a view nor refreshes anything.
func (s *Storefront) Suggest(c echo.Context) error {
	query, tooLong := readQuery(c)
	c.Response().Header().Set("Cache-Control", pagecache.Never)
	if tooLong {
		return c.JSON(http.StatusUnprocessableEntity, echo.Map{"error": s.views.T("search.too_long", "Limit", maxQuery)})
	}
	results, err := s.catalogue.Search(c.Request().Context(), query, 1, suggestedBooks)
	if err != nil {
		return err
	}
	sections, err := s.sectionsNamed(c.Request().Context(), query)
	if err != nil {
		return err
	}
	all := []suggestion{}
	for _, found := range results.Books.Items {
		all = append(all, suggestion{views.BookPath(found.Copy.ISBN), found.Copy.Name(), found.Copy.Byline()})
	}
	for _, section := range sections[:min(len(sections), 1)] {
		all = append(all, suggestion{views.LabelPath("sections", section.Name), section.Name, s.views.T("stock_field.section")})
	}
	for _, post := range results.Posts[:min(len(results.Posts), suggestedPosts)] {
		all = append(all, suggestion{views.PathOf(post), post.Title, s.views.KindName(post.Kind)})
	}
	return c.JSON(http.StatusOK, echo.Map{"suggestions": all, "announcement": s.views.T("search.suggestions", "Count", len(all))})
}
