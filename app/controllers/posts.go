package controllers

import (
	"context"
	"net/http"
	"strconv"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/internal/db"
	"shelftalker/internal/listings"
	"shelftalker/internal/orders"
	"shelftalker/views"
)

const (
	postsOnFront = 10 // one featured and three rows
	postsOnList  = 12
	relatedPosts = 3
)

// servePaged is serve for one page of a list. Only the page's number goes into the key, so other query strings cannot fill the cache.
func (s *Storefront) servePaged(c echo.Context, key string, load func(ctx context.Context, number int) (*page, error)) error {
	number, err := web.PageNumber(c)
	if err != nil {
		return err
	}
	return s.serve(c, strconv.Itoa(number)+key, func(ctx context.Context) (*page, error) { return load(ctx, number) })
}

// Home lists the published posts.
func (s *Storefront) Home(c echo.Context) error {
	return s.servePaged(c, "/", func(ctx context.Context, number int) (*page, error) {
		posts, err := s.store.PublishedPosts(ctx, models.PublishedFilter{}, number, postsOnFront)
		if err == nil && number > 1 && len(posts.Items) == 0 {
			err = models.ErrNotFound
		}
		if err == nil && number == 1 {
			return s.frontPage(ctx, posts)
		}
		return pageWithoutPrices(s.views.Home(posts), posts.Items...), err
	})
}

// Post shows a post of any kind, and its books. It redirects from an earlier slug, and from the folder of another kind.
func (s *Storefront) Post(c echo.Context) error {
	slug, path := web.Param(c, "slug"), c.Request().URL.Path
	return s.serve(c, path, func(ctx context.Context) (*page, error) {
		post, err := s.store.PublishedPost(ctx, slug)
		if err != nil {
			return nil, err
		}
		if views.PathOf(post) != path {
			return nil, redirectTo(views.PathOf(post))
		}
		topics := relatedTopics(post)
		var seats orders.Book
		if post.Kind == models.KindEvent {
			code := listings.SeatsCode(post.Token)
			topics = append(topics, db.BookTopic(code))
			seats, err = s.store.OrderStore().Seats(ctx, code)
			if err != nil {
				return nil, err
			}
		}
		related, err := s.store.RelatedPosts(ctx, post, relatedPosts)
		return &page{
			copies: post.Books,
			posts:  append([]*models.Post{post}, related...),
			topics: topics,
			visit:  func(ctx context.Context) bookcache.Display { return s.books.RefreshBooks(ctx, post, false) },
			view:   func(books []book.Shown) templ.Component { return s.views.Internal().Post(post, books, related, seats) },
		}, err
	})
}

// relatedTopics are the changes that can alter which posts are related to post: another's gaining or losing one of its tags or books.
func relatedTopics(post *models.Post) (topics []db.Topic) {
	for _, tag := range post.Tags {
		topics = append(topics, db.TagTopic(tag))
	}
	for _, c := range post.Books {
		topics = append(topics, db.PickTopic(c.ISBN))
	}
	return topics
}

// Preview shows any post but a trashed one to the holder of its link. It is never cached.
func (s *Storefront) Preview(c echo.Context) error {
	ctx := c.Request().Context()
	post, err := s.store.PostByToken(ctx, web.Param(c, "token"))
	if err != nil {
		return err
	}
	if post.TrashedAt != nil {
		return echo.ErrNotFound
	}
	return web.Render(c, http.StatusOK, s.views.Preview(post, s.books.RefreshBooks(ctx, post, false).Books()))
}

// About shows the text of "about" in site.yaml, if there is any.
func (s *Storefront) About(c echo.Context) error {
	if s.views.Site.About == "" {
		return echo.ErrNotFound
	}
	return s.serve(c, "/about", func(context.Context) (*page, error) { return pageWithoutPrices(s.views.About()), nil })
}

// Terms shows the text of "terms" in checkout.yaml, if there is any.
func (s internalHandlers) Terms(c echo.Context) error {
	if s.views.Checkout.Terms == "" {
		return echo.ErrNotFound
	}
	return s.serve(c, "/terms", func(context.Context) (*page, error) { return pageWithoutPrices(s.views.Internal().Terms()), nil })
}
