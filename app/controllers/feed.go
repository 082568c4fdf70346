package controllers

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/gorilla/feeds"
	"github.com/labstack/echo/v4"

	"shelftalker/app/models"
	"shelftalker/app/pagecache"
	"shelftalker/app/web"
	"shelftalker/views"
)

const postsInFeed = 20

// Feed is the latest recommendations and events as Atom.
func (s *Storefront) Feed(c echo.Context) error {
	return s.serve(c, "/feed.xml", func(ctx context.Context) (*page, error) {
		posts, err := s.store.PublishedPosts(ctx, models.PublishedFilter{AndEvents: true}, 1, postsInFeed)
		if err != nil {
			return nil, err
		}
		site, base := s.views.Site, s.views.URL
		feed := &feeds.Feed{
			Title: site.Name, Description: site.Tagline, Link: &feeds.Link{Href: base + "/"},
			Author: &feeds.Author{Name: site.Name}, Updated: time.Unix(0, 0).UTC(),
		}
		for _, post := range posts.Items {
			content, err := web.Bytes(ctx, s.views.FeedContent(post))
			if err != nil {
				return nil, err
			}
			updated := slices.MaxFunc([]time.Time{*post.PublishedAt, post.UpdatedAt}, time.Time.Compare)
			if updated.After(feed.Updated) {
				feed.Updated = updated
			}
			feed.Add(&feeds.Item{
				Id:    fmt.Sprintf("%s/#post-%d", base, post.ID), // not the slug, which may change
				Title: post.Title, Link: &feeds.Link{Href: base + views.PathOf(post)},
				Author: &feeds.Author{Name: cmp.Or(post.Byline, site.Name)}, Updated: updated, Content: string(content),
			})
		}
		atom, err := feed.ToAtom()
		return document([]byte(atom), "application/atom+xml", posts.Items...), err
	})
}

// Robots points crawlers at the sitemap, and away from forms and private pages.
func (s *Storefront) Robots(c echo.Context) error {
	return s.serve(c, "/robots.txt", func(context.Context) (*page, error) {
		const rules = "User-agent: *\nDisallow: /admin\nDisallow: /search\nDisallow: /live\n" +
			"Disallow: /preview/\nDisallow: /reservations/\nDisallow: /books/*/reserve\n" +
			"Disallow: /basket\nDisallow: /request\nDisallow: /alerts/\nDisallow: /books/*/alert\n\nSitemap: %s/sitemap.xml\n"
		return document(fmt.Appendf(nil, rules, s.views.URL), "text/plain"), nil
	})
}

// document is a page that is not HTML.
func document(content []byte, contentType string, posts ...*models.Post) *page {
	return &page{body: pagecache.NewBody(content, contentType+"; charset=utf-8", pagecache.Revalidate), posts: posts}
}
