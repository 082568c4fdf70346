package controllers

import (
	"context"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/internal/db"
	"shelftalker/views"
)

const (
	postsOnBook = 10
	tilesInRow  = 6
)

// Book shows a book, the posts that recommend it and, in a shop whose whole stock is online, more by its author.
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
		b, posts, err := s.bookAndPosts(ctx, isbn, number)
		if err != nil {
			return nil, err
		}
		copies := []book.Copy{b.Copy()}
		topics := []db.Topic{db.PickTopic(isbn), db.TopicStock}
		if s.store.StockState().Online() {
			more, err := s.catalogue.ByAuthorOf(ctx, copies[0].Book, tilesInRow)
			if err != nil {
				return nil, err
			}
			copies = append(copies, more...)
			topics = append(topics, topicIndex)
		}
		return &page{
			copies: copies,
			posts:  posts.Items,
			topics: topics,
			visit: func(ctx context.Context) bookcache.Display {
				if s.Filler != nil {
					s.Filler.Viewed(ctx, b)
				}
				return s.books.RefreshCopies(ctx, copies)
			},
			view: func(books []book.Shown) templ.Component { return s.views.BookWithMore(books[0], posts, books[1:]) },
		}, nil
	})
}

// bookAndPosts returns ErrNotFound for a book that only drafts hold, and for a page of posts past the last.
func (s *Storefront) bookAndPosts(ctx context.Context, isbn book.ISBN, number int) (*models.Book, models.Page[*models.Post], error) {
	posts := models.Page[*models.Post]{Number: number}
	b, err := s.store.Book(ctx, isbn)
	if err == nil && b.HasRow() {
		posts, err = s.store.PublishedPosts(ctx, models.PublishedFilter{ISBN: isbn}, number, postsOnBook)
	}
	if err == nil && len(posts.Items) == 0 && (!b.OnSite() || number > 1) {
		err = models.ErrNotFound
	}
	return b, posts, err
}
