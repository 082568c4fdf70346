package controllers

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/internal/db"
	"shelftalker/internal/editions"
	"shelftalker/internal/listings"
	"shelftalker/views"
)

const (
	postsOnBook    = 10
	tilesInRow     = 6
	editionsOnBook = 4 * tilesInRow
)

// Book shows a book with all its listings, the posts that recommend it, its other editions and, in a shop whose whole stock is
// online, more by its author. Under a listing's code, that listing comes first.
func (s *Storefront) Book(c echo.Context) error {
	written := web.Param(c, "isbn")
	return s.servePaged(c, "/books/"+written, func(ctx context.Context, number int) (*page, error) {
		key, err := listings.ParseKey(written)
		if err != nil {
			return nil, models.ErrNotFound
		}
		if string(key) != written {
			return nil, redirectTo(views.BookPath(key))
		}
		b, posts, err := s.bookAndPosts(ctx, key, number)
		if errors.Is(err, models.ErrNotFound) && listings.IsCode(key) {
			return nil, s.eventOfSeats(ctx, key)
		}
		if err != nil {
			return nil, err
		}
		own := shownListings(b)
		editions, more, err := s.relatedBooks(ctx, b)
		if err != nil {
			return nil, err
		}
		main := b.Listings()[0]
		copies := slices.Concat(own, editions, more)
		topics := []db.Topic{db.BookTopic(main.ISBN), db.TopicStock}
		for _, listing := range b.Listings() {
			topics = append(topics, db.PickTopic(listing.ISBN))
		}
		if s.hasStock() {
			topics = append(topics, topicIndex)
		} else if authors := own[0].Authors; len(authors) > 0 { // any other edition is then in a post
			topics = append(topics, db.AuthorTopic(authors[0]))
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
			view: func(books []book.Shown) templ.Component {
				others := books[len(own):]
				return s.views.Internal().Book(books[:len(own)], posts, others[:len(editions)], others[len(editions):])
			},
		}, nil
	})
}

// eventOfSeats returns the redirect from the code of some seats to their event, or else ErrNotFound.
func (s *Storefront) eventOfSeats(ctx context.Context, code book.ISBN) error {
	seats, err := s.store.OrderStore().Seats(ctx, code)
	if err != nil || seats.Listing.Event.Slug == "" {
		return db.NotFoundUnless(false, err)
	}
	return redirectTo(views.EventsPath + "/" + seats.Listing.Event.Slug)
}

// shownListings returns b, and then the other listings of its ISBN that are in the shop: the new copies, and the rest by price.
// One that is held for somebody shows as sold out until it has gone.
func shownListings(b *models.Book) []book.Copy {
	var others []book.Copy
	for _, listing := range b.Listings() {
		c := listing.Copy()
		onSale := c.Of == "" || listing.OnSite() || listing.Listing.VariantID != ""
		if listing != b && onSale && (!listings.Unavailable(c) || listing.Held > 0 || c.Stock == book.Preorder) {
			others = append(others, c)
		}
	}
	if all := b.Listings(); len(others) == 0 && len(all) > 1 && b == all[0] && listings.SaysNothing(b.Copy()) && all[1].OnSite() {
		others = append(others, all[1].Copy()) // so that the page says "sold out"
	}
	slices.SortStableFunc(others, func(x, y book.Copy) int {
		if listings.OneOff(x) && listings.OneOff(y) {
			return cmp.Compare(x.Price.Minor, y.Price.Minor)
		}
		return 0 // the new copies are first already
	})
	return append([]book.Copy{b.Copy()}, others...)
}

// relatedBooks returns a book's other editions, and more by its author.
func (s *Storefront) relatedBooks(ctx context.Context, b *models.Book) (otherEditions, more []book.Copy, err error) {
	main := b.Listings()[0].Copy()
	found, err := editions.Finder{Store: s.store, Index: s.catalogue.Index}.Of(ctx, b)
	for _, edition := range found[:min(len(found), editionsOnBook)] {
		otherEditions = append(otherEditions, edition.Copy())
	}
	if err != nil || !s.hasStock() {
		return otherEditions, nil, err
	}
	more, err = s.catalogue.ByAuthorOf(ctx, main.Book, tilesInRow+len(found))
	more = slices.DeleteFunc(more, func(c book.Copy) bool {
		return slices.ContainsFunc(found, func(edition *models.Book) bool { return edition.ISBN == c.ISBN })
	})
	return otherEditions, more[:min(len(more), tilesInRow)], err
}

// bookAndPosts returns ErrNotFound for a book that only drafts hold, and for a page of posts past the last.
func (s *Storefront) bookAndPosts(ctx context.Context, isbn book.ISBN, number int) (*models.Book, models.Page[*models.Post], error) {
	posts := models.Page[*models.Post]{Number: number}
	b, err := s.store.PublicBook(ctx, isbn)
	if err == nil && b.HasRow() {
		posts, err = s.store.PublishedPosts(ctx, models.PublishedFilter{ISBN: isbn}, number, postsOnBook)
	}
	if err == nil && len(posts.Items) == 0 && number > 1 {
		err = models.ErrNotFound
	}
	return b, posts, err
}
