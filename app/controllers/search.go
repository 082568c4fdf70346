package controllers

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/labstack/echo/v4"

	"shelftalker/app/catalogue"
	"shelftalker/app/search"
	"shelftalker/app/web"
	"shelftalker/app/words"
	"shelftalker/internal/listings"
	"shelftalker/internal/outside"
	"shelftalker/views"
)

const (
	maxQuery      = 200
	sectionsFound = 6
)

// Search finds posts and books. Its pages are not cached, so searches cannot push other pages out of the cache.
// The supplier is not searched; the books shown pass through the BookCache like any others.
func (s *Storefront) Search(c echo.Context) error {
	ctx := c.Request().Context()
	query, tooLong := readQuery(c)
	number, err := web.PageNumber(c)
	if err != nil {
		return err
	}
	page := s.views.Internal().Search
	if tooLong {
		problem := s.views.T("search.too_long", "Limit", maxQuery)
		return web.Render(c, http.StatusUnprocessableEntity, page(query, problem, catalogue.Results{}, nil, nil, false))
	}
	if code, err := listings.ParseKey(query); err == nil && listings.IsCode(code) { // from a label
		if _, err := s.store.PublicBook(ctx, code); err == nil {
			return c.Redirect(http.StatusSeeOther, views.BookPath(code))
		}
	}
	results, err := s.catalogue.Search(ctx, query, number, booksOnPage)
	if err != nil {
		return err
	}
	sections, err := s.sectionsNamed(ctx, query)
	if err != nil {
		return err
	}
	copies, _ := splitFound(results.Books.Items)
	problem := ""
	if !s.catalogue.Index.Complete() {
		problem = s.views.T("search.incomplete")
	}
	return web.Render(c, http.StatusOK, page(query, problem, results, s.books.RefreshCopies(ctx, copies).Books(), sections, s.searchesOutside()))
}

// sectionsNamed returns the largest few sections in whose names each word of the query starts a word.
func (s *Storefront) sectionsNamed(ctx context.Context, query string) ([]search.Section, error) {
	asked := strings.Fields(words.Fold(query))
	if hasSections, _ := s.catalogue.Index.Has(); !hasSections || len(strings.Join(asked, "")) < 3 {
		return nil, nil
	}
	all, err := s.catalogue.Index.Sections(ctx, maxSections)
	all = slices.DeleteFunc(all, func(section search.Section) bool {
		name := " " + words.Fold(section.Name)
		joined := strings.ReplaceAll(name, " ", "") == strings.Join(asked, "") // "secondhand"
		return !joined && slices.ContainsFunc(asked, func(word string) bool { return !strings.Contains(name, " "+word) })
	})
	return all[:min(len(all), sectionsFound)], err
}

func (s *Storefront) searchesOutside() bool {
	return s.views.Site.Reservations.Enabled && s.Filler != nil && s.Filler.Sources.Search != nil
}

// SearchOutside lists books that the shop could order. Each leads to the request form.
func (s internalHandlers) SearchOutside(c echo.Context) error {
	ctx := c.Request().Context()
	query, tooLong := readQuery(c)
	if !s.searchesOutside() {
		return echo.ErrNotFound
	}
	if tooLong || words.Fold(query) == "" {
		return c.Redirect(http.StatusSeeOther, "/search")
	}
	found, err := s.outside.Search(ctx, s.Filler.Sources, s.books, query, web.Client(c))
	if err != nil {
		status := http.StatusServiceUnavailable
		if errors.Is(err, outside.ErrNotAsked) {
			status = http.StatusTooManyRequests
		}
		return web.Render(c, status, s.views.Internal().Outside(query, nil, true))
	}
	return web.Render(c, http.StatusOK, s.views.Internal().Outside(query, found, false))
}

func readQuery(c echo.Context) (query string, tooLong bool) {
	var form struct {
		Query string `form:"q"`
	}
	web.Bind(c, &form)
	return form.Query, utf8.RuneCountInString(form.Query) > maxQuery
}
