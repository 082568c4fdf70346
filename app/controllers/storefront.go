// Package controllers answers visitors, suppliers and monitors. Staff's pages are in admin.
package controllers

import (
	"context"
	"errors"
	"net/http"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/catalogue"
	"shelftalker/app/models"
	"shelftalker/app/pagecache"
	"shelftalker/app/web"
	"shelftalker/views"
)

const pageCacheBytes = 16 << 20

// Storefront serves the pages that are the same for every visitor.
type Storefront struct {
	store     *models.Store
	books     *bookcache.Cache
	catalogue *catalogue.Catalogue
	views     *views.Shop
	pages     *pagecache.Cache[*page]
}

// NewStorefront starts with no page in memory.
func NewStorefront(store *models.Store, books *bookcache.Cache, index *catalogue.Catalogue, shop *views.Shop) *Storefront {
	s := &Storefront{store, books, index, shop, pagecache.New[*page](pageCacheBytes, store.Now)}
	store.OnChange(s.pages.Drop)
	return s
}

// page is what is kept between views: the data as well as the bytes, so that
// a view can roll its dice, and show what comes of them, without a query.
type page struct {
	copies []book.Copy                             // those shown with a price
	visit  func(context.Context) bookcache.Display // passes copies through the BookCache; nil if there are none
	view   func([]book.Shown) templ.Component
	posts  []*models.Post // those shown
	body   *pagecache.Body
}

// movedTo is a loader's way of saying that the page has another address.
type movedTo string

func (m movedTo) Error() string { return "moved to " + string(m) }

// serve answers from memory, calling load when the page for key is not there or is outdated.
func (s *Storefront) serve(c echo.Context, key string, load func(context.Context) (*page, error)) error {
	ctx := c.Request().Context()
	p, err := s.pages.Get(ctx, key, func(ctx context.Context) (pagecache.Built[*page], error) { return s.build(ctx, load) })
	if path, moved := errors.AsType[movedTo](err); moved {
		// A browser that kept this redirect would loop if the post took its old slug back.
		c.Response().Header().Set("Cache-Control", pagecache.Revalidate)
		return c.Redirect(http.StatusMovedPermanently, string(path))
	} else if err != nil {
		return err
	}
	if p.visit != nil {
		if display := p.visit(ctx); !display.Unchanged() {
			return web.Render(c, http.StatusOK, p.view(display.Books()))
		}
	}
	return p.body.Send(c.Response(), c.Request(), http.StatusOK)
}

func (s *Storefront) build(ctx context.Context, load func(context.Context) (*page, error)) (built pagecache.Built[*page], err error) {
	// Asked first, so that a post which appears during the load ends the page at once.
	if built.Until, err = s.store.NextPublication(ctx); err != nil {
		return built, err
	}
	p, err := load(ctx)
	if err != nil {
		return built, err
	}
	if p.body == nil {
		html, err := web.Bytes(ctx, p.view(bookcache.AsStored(p.copies).Books()))
		if err != nil {
			return built, err
		}
		p.body = pagecache.NewBody(html, web.HTML, pagecache.Revalidate)
	}
	built.Page, built.Bytes = p, p.body.Size()+weigh(p.copies)
	for _, c := range p.copies {
		built.Topics = append(built.Topics, models.BookTopic(c.ISBN))
	}
	for _, post := range p.posts {
		built.Topics = append(built.Topics, models.PostTopic(post.ID))
		built.Bytes += len(post.Intro) + weigh(post.Books)
	}
	return built, nil
}

// weigh estimates the memory that copies hold.
func weigh(copies []book.Copy) (bytes int) {
	for _, c := range copies {
		bytes += 400 + len(c.Title) + len(c.Description) + len(c.Note) + len(c.URL)
	}
	return bytes
}

// priceless is a page that shows no price.
func priceless(view templ.Component, posts ...*models.Post) *page {
	return &page{view: func([]book.Shown) templ.Component { return view }, posts: posts}
}
