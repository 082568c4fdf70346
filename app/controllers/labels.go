package controllers

import (
	"cmp"
	"context"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/catalogue"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/app/words"
	"shelftalker/internal/db"
	"shelftalker/views"
)

const booksOnPage = 12

// Browse lists the tags and the booksellers.
func (s *Storefront) Browse(c echo.Context) error {
	return s.serve(c, "/tags", func(ctx context.Context) (*page, error) {
		tags, booksellers, err := s.catalogue.Labels(ctx)
		return pageWithoutPrices(s.views.Browse(tags, booksellers)).dependingOn(db.TopicLabels), err
	})
}

// Tag lists the posts with a tag.
func (s *Storefront) Tag(c echo.Context) error {
	return s.serveLabel(c, "tags", func(ctx context.Context, key string, number int) (*page, error) {
		name, posts, err := s.catalogue.ByTag(ctx, key, number, postsOnList)
		switch {
		case err != nil || len(posts.Items) == 0:
			return nil, cmp.Or(err, models.ErrNotFound)
		case words.TagKey(name) != key:
			return nil, redirectTo(views.LabelPath("tags", name))
		}
		return pageWithoutPrices(s.views.Tagged(name, posts), posts.Items...).dependingOn(db.TagTopic(name)), nil
	})
}

// Bookseller lists one bookseller's posts.
func (s *Storefront) Bookseller(c echo.Context) error {
	return s.serveLabel(c, "booksellers", func(ctx context.Context, key string, number int) (*page, error) {
		name, posts, err := s.catalogue.ByBookseller(ctx, key, number, postsOnList)
		if err != nil || len(posts.Items) == 0 {
			return nil, cmp.Or(err, models.ErrNotFound)
		}
		return pageWithoutPrices(s.views.Bookseller(name, posts), posts.Items...).dependingOn(db.BylineTopic(name)), nil
	})
}

// Author lists one author's books.
func (s *Storefront) Author(c echo.Context) error {
	return s.serveLabel(c, "authors", func(ctx context.Context, key string, number int) (*page, error) {
		found, err := s.catalogue.ByAuthor(ctx, key, number, booksOnPage)
		if err != nil {
			return nil, err
		}
		if len(found.Items) == 0 {
			return nil, models.ErrNotFound
		}
		copies, posts := splitFound(found.Items)
		name := nameFor(key, copies[0].Authors)
		p := s.pageWithPrices(copies, func(books []book.Shown) templ.Component { return s.views.Author(name, found, books) })
		p.posts = posts
		if s.hasStock() || !s.catalogue.Index.Complete() {
			p.dependingOn(topicIndex, db.TopicStock)
		}
		return p.dependingOn(db.AuthorTopic(name)), nil
	})
}

// serveLabel serves the page of a tag, author or bookseller. Other spellings of the name redirect to its one address.
func (s *Storefront) serveLabel(c echo.Context, kind string, load func(ctx context.Context, key string, number int) (*page, error)) error {
	written := web.Param(c, "slug")
	return s.servePaged(c, "/"+kind+"/"+written, func(ctx context.Context, number int) (*page, error) {
		switch key := views.LabelKey(kind, written); key {
		case "":
			return nil, models.ErrNotFound
		case written:
			return load(ctx, key, number)
		}
		return nil, redirectTo(views.LabelPath(kind, written))
	})
}

// nameFor returns the one of names that has this words.AuthorKey.
func nameFor(key string, names []string) string {
	for _, name := range names {
		if words.AuthorKey(name) == key {
			return name
		}
	}
	return key
}

func splitFound(found []catalogue.Found) (copies []book.Copy, posts []*models.Post) {
	for _, f := range found {
		copies = append(copies, f.Copy)
		if f.Post != nil {
			posts = append(posts, f.Post)
		}
	}
	return copies, posts
}
