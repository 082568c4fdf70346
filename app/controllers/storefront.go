// Package controllers holds the handlers for visitors, suppliers and monitors; staff's are in package admin.
// Start at Storefront.Post in posts.go, and follow it into Storefront.serve, which every cached page goes through.
package controllers

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"sync/atomic"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/bookfill"
	"shelftalker/app/catalogue"
	"shelftalker/app/models"
	"shelftalker/app/pagecache"
	"shelftalker/app/web"
	"shelftalker/internal/db"
	"shelftalker/internal/outside"
	"shelftalker/views"
)

const pageCacheBytes = 16 << 20

// topicIndex means that a list in the search index may have changed. It is this server's own, and not in the change
// log, because the index follows the log a moment later.
const topicIndex db.Topic = "index"

// Storefront serves the pages that are the same for every visitor.
type Storefront struct {
	Filler *bookfill.Filler // optional: looks up a stocked book when a person opens its page

	store     *models.Store
	books     *bookcache.Cache
	catalogue *catalogue.Catalogue
	views     *views.Shop
	pages     *pagecache.Cache[*page]
	outside   *outside.ForVisitors
	// newest is the page cache that hears of changes. See WithViews.
	newest *atomic.Pointer[pagecache.Cache[*page]]
}

// NewStorefront returns a Storefront whose page cache is empty, and follows the store's changes.
func NewStorefront(store *models.Store, books *bookcache.Cache, index *catalogue.Catalogue, shop *views.Shop) *Storefront {
	s := (&Storefront{store: store, books: books, catalogue: index, newest: new(atomic.Pointer[pagecache.Cache[*page]])}).WithViews(shop)
	newest := s.newest
	store.DB().OnChange(func(topics []db.Topic) { newest.Load().Drop(topics) })
	var inMenu atomic.Value // what the index had when the pages were built
	inMenu.Store([2]bool{})
	index.Index.OnChange(func() {
		topic := topicIndex
		sections, coming := index.Index.Has()
		if has := [2]bool{sections, coming}; inMenu.Swap(has) != has {
			topic = db.TopicEverything
		}
		newest.Load().Drop([]db.Topic{topic})
	})
	return s
}

// WithViews returns a Storefront that takes the place of s, whose pages then no longer follow changes. It has a page cache
// of its own, so that a request which s is still answering cannot put a page with the old settings in it.
func (s *Storefront) WithViews(shop *views.Shop) *Storefront {
	next := *s
	next.views = shop
	next.pages = pagecache.New[*page](pageCacheBytes, s.store.Now)
	next.outside = outside.NewForVisitors(s.store.DB())
	next.newest.Store(next.pages)
	return &next
}

// DropPages empties the page cache.
func (s *Storefront) DropPages() { s.pages.Drop([]db.Topic{db.TopicEverything}) }

// page is an entry of the page cache. It holds the data as well as the rendered bytes, so that
// a view can decide which books to refresh, and render the page again if need be, without a query.
type page struct {
	copies []book.Copy                             // the books that are shown with a price
	visit  func(context.Context) bookcache.Display // counts a view and refreshes the copies that are due; nil if there are none
	view   func([]book.Shown) templ.Component
	posts  []*models.Post // the posts that are shown, whole or as cards
	topics []db.Topic     // what else it depends on, such as the tag whose posts it lists
	body   *pagecache.Body
}

// dependingOn adds topics to a page.
func (p *page) dependingOn(topics ...db.Topic) *page {
	p.topics = append(p.topics, topics...)
	return p
}

// redirectTo is the error by which a load function says that the page has another address.
type redirectTo string

func (m redirectTo) Error() string { return "moved to " + string(m) }

// serve sends the cached page for key. It calls load first if the page is missing or outdated.
func (s *Storefront) serve(c echo.Context, key string, load func(context.Context) (*page, error)) error {
	ctx := c.Request().Context()
	p, err := s.pages.Get(ctx, key, func(ctx context.Context) (pagecache.Built[*page], error) { return s.build(ctx, load) })
	if path, moved := errors.AsType[redirectTo](err); moved {
		// A browser that cached this redirect would loop if the post got its old slug back.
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
	// This is read first, so that a post which appears, or an event which ends, during the load makes the page expire at once.
	built.Until, err = s.store.NextExpiry(ctx)
	if err != nil {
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
	built.Page = p
	built.Topics = p.topics
	built.Bytes = p.body.Size() + sizeOf(p.copies)
	for _, c := range p.copies {
		built.Topics = append(built.Topics, db.BookTopic(c.ISBN))
		if c.Stock == book.Preorder {
			built.Until = db.Earliest(built.Until, s.store.DB().StartOfDay(c.ReleaseDay))
		}
	}
	if slices.ContainsFunc(p.copies, func(c book.Copy) bool { return c.FromTill != "" || c.Synced }) {
		built.Topics = append(built.Topics, db.TopicStockDate)
	}
	for _, post := range p.posts {
		built.Topics = append(built.Topics, db.PostTopic(post.ID))
		built.Bytes += len(post.Intro) + sizeOf(post.Books)
	}
	return built, nil
}

// sizeOf estimates the memory that copies hold, in bytes.
func sizeOf(copies []book.Copy) (bytes int) {
	for _, c := range copies {
		bytes += 400 + len(c.Title) + len(c.Description) + len(c.Note) + len(c.URL) + len(c.Listing.Remark)
	}
	return bytes
}

// pageWithoutPrices is a page that has no need of the BookCache.
func pageWithoutPrices(view templ.Component, posts ...*models.Post) *page {
	return &page{view: func([]book.Shown) templ.Component { return view }, posts: posts}
}
