package controllers

import (
	"context"
	"fmt"
	"slices"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/app/search"
	"shelftalker/app/web"
	"shelftalker/app/words"
	"shelftalker/internal/db"
	"shelftalker/views"
)

const (
	tilesOnPage = 24
	// maxSections is how many sections /books and the sitemap link to, the largest first.
	maxSections     = 300
	sectionsOnFront = 24

	comingPath = "/coming-soon"
)

// Books lists the whole stock.
func (s *Storefront) Books(c echo.Context) error {
	return s.serveList(c, "/books", func(ctx context.Context, list *views.BookList) (err error) {
		list.Sections, err = s.catalogue.Index.Sections(ctx, maxSections)
		return err
	})
}

// Section lists the books of one section.
func (s *Storefront) Section(c echo.Context) error {
	written := web.Param(c, "slug")
	return s.serveList(c, "/sections/"+written, func(ctx context.Context, list *views.BookList) error {
		section, err := s.catalogue.Index.Section(ctx, words.Key(written))
		list.Section = section.Name
		if err == nil && words.Key(written) != written {
			return redirectTo(list.Address())
		}
		return err
	})
}

// serveList serves a page of books in the order, and with the filter, that the query string asks for.
func (s *Storefront) serveList(c echo.Context, path string, describe func(context.Context, *views.BookList) error) error {
	if !s.hasStock() {
		return echo.ErrNotFound
	}
	var form struct {
		Order   search.Order `form:"sort"`
		InStock bool         `form:"in_stock"`
	}
	web.Bind(c, &form)
	if !slices.Contains(search.Orders(), form.Order) { // so that other values cannot fill the cache
		form.Order = search.Orders()[0]
	}
	return s.servePaged(c, fmt.Sprint(" ", form, path), func(ctx context.Context, number int) (*page, error) {
		list := views.BookList{Order: form.Order, InStock: form.InStock, Number: number}
		if err := describe(ctx, &list); err != nil {
			return nil, err
		}
		filter := search.Filter{Section: words.Key(list.Section)}
		if form.InStock {
			filter.Show = search.InStock
		}
		found, total, err := s.catalogue.Books(ctx, filter, form.Order, number, tilesOnPage)
		if err == nil && number > 1 && len(found.Items) == 0 {
			err = models.ErrNotFound
		}
		list.More, list.Total = found.More, total
		return s.pageWithPrices(found.Items, func(books []book.Shown) templ.Component { return s.views.Books(list, books) }).
			dependingOn(topicIndex, db.TopicStock), err
	})
}

// ComingSoon lists the books that can be pre-ordered, the soonest first.
func (s internalHandlers) ComingSoon(c echo.Context) error {
	return s.servePaged(c, comingPath, func(ctx context.Context, number int) (*page, error) {
		found, _, err := s.catalogue.Books(ctx, search.Filter{Show: search.Coming}, search.ByTitle, number, tilesOnPage)
		if err == nil && number > 1 && len(found.Items) == 0 {
			err = models.ErrNotFound
		}
		view := func(books []book.Shown) templ.Component {
			return s.views.Internal().ComingSoon(books, number, found.More)
		}
		return s.pageWithPrices(found.Items, view).dependingOn(topicIndex, db.TopicStock), err
	})
}

// frontPage has the posts, the next events, the books that are coming and, if the whole stock is online, what is new in it.
func (s *Storefront) frontPage(ctx context.Context, posts models.Page[*models.Post]) (_ *page, err error) {
	front := views.Front{Posts: posts}
	front.Events, err = s.store.EventsEndingAfter(ctx, s.store.Now(), eventsOnFront)
	if _, hasComing := s.catalogue.Index.Has(); err != nil || !s.hasStock() && !hasComing {
		return pageWithoutPrices(s.views.Internal().Front(front, nil, nil), posts.Items...), err
	}
	var newest models.Page[book.Copy]
	if s.hasStock() {
		front.Sections, err = s.catalogue.Index.Sections(ctx, sectionsOnFront)
		if err != nil {
			return nil, err
		}
		newest, _, err = s.catalogue.Books(ctx, search.Filter{Show: search.OnShelf}, search.Newest, 1, 2*tilesInRow)
		if err != nil {
			return nil, err
		}
	}
	coming, _, err := s.catalogue.Books(ctx, search.Filter{Show: search.Coming}, search.ByTitle, 1, tilesInRow)
	p := s.pageWithPrices(slices.Concat(newest.Items, coming.Items), func(books []book.Shown) templ.Component {
		return s.views.Internal().Front(front, books[:len(newest.Items)], books[len(newest.Items):])
	})
	p.posts = posts.Items
	return p.dependingOn(topicIndex, db.TopicStock), err
}

// hasStock reports whether the site has lists of books: the whole stock is online, or staff have entered things in sections.
func (s *Storefront) hasStock() bool {
	hasSections, _ := s.catalogue.Index.Has()
	return hasSections || s.store.StockState().Online()
}

// HasStock is hasStock, for the menu.
func (s internalHandlers) HasStock() bool { return s.hasStock() }

// pageWithPrices is a page whose books pass through the BookCache at each view.
func (s *Storefront) pageWithPrices(copies []book.Copy, view func([]book.Shown) templ.Component) *page {
	return &page{copies: copies, view: view, visit: func(ctx context.Context) bookcache.Display { return s.books.RefreshCopies(ctx, copies) }}
}
