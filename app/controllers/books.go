package controllers

import (
	"context"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/views"
)

const postsOnBook = 10

// Book shows a book and the posts that recommend it. A book that only drafts hold has no page.
func (s *Storefront) Book(c echo.Context) error {
	written := web.Param(c, "isbn")
	return s.servePaged(c, "/books/"+written, func(ctx context.Context, number int) (*page, error) {
		isbn, err := book.ParseISBN(written)
		if err != nil {
			return nil, models.ErrNotFound
		}
		if string(isbn) != written {
			return nil, redirectTo(views.BookPath(isbn))
		}
		posts, err := s.listPosts(ctx, models.PublishedFilter{ISBN: isbn}, number, postsOnBook)
		if err != nil {
			return nil, err
		}
		b, err := s.store.Book(ctx, isbn)
		held := b.Copy()
		return &page{
			copies: []book.Copy{held},
			posts:  posts.Items,
			topics: []models.Topic{models.PickTopic(isbn)},
			visit:  func(ctx context.Context) bookcache.Display { return s.books.RefreshIfNeeded(ctx, held) },
			view:   func(books []book.Shown) templ.Component { return s.views.Book(books[0], posts) },
		}, err
	})
}
