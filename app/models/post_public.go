package models

import (
	"context"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/db"
)

// published selects the posts that visitors may see.
func (s *Store) published(ctx context.Context) *gorm.DB {
	return s.read(ctx).Model(&Post{}).Where("posts.trashed_at IS NULL AND posts.published_at <= ?", s.Now())
}

const newestFirst = "posts.published_at DESC, posts.id DESC"

// takePost reads one post, ready to be shown.
func (s *Store) takePost(query *gorm.DB, condition string, value any) (*Post, error) {
	var post Post
	if err := query.Take(&post, condition, value).Error; err != nil {
		return &post, err
	}
	return &post, s.preparePosts(query.Statement.Context, &post)
}

// preparePosts adds to posts what is not stored with them: the stock's state, and the size of their header images.
func (s *Store) preparePosts(ctx context.Context, posts ...*Post) (err error) {
	s.applyStockState(posts...)
	for _, post := range posts {
		if post.HeaderImage != "" && err == nil {
			post.HeaderSize, err = s.ImageSize(ctx, post.HeaderImage)
		}
	}
	return err
}

// PublishedPost finds a post by any slug that it has had.
func (s *Store) PublishedPost(ctx context.Context, slug string) (*Post, error) {
	return s.takePost(s.published(ctx), "id = (SELECT post_id FROM post_slugs WHERE slug = ?)", slug)
}

// PublishedFilter filters the list of published posts by its first field that is set. The zero value selects the recommendations.
type PublishedFilter struct {
	TagKey    string
	BylineKey string
	ISBN      book.ISBN
	AndEvents bool // the events too, but no page
}

// PublishedPosts lists posts, newest first.
func (s *Store) PublishedPosts(ctx context.Context, filter PublishedFilter, number, size int) (Page[*Post], error) {
	query := s.published(ctx).Order(newestFirst)
	switch {
	case filter.TagKey != "":
		query = query.Where("id IN (SELECT post_id FROM post_tags WHERE tag_key = ?)", filter.TagKey)
	case filter.BylineKey != "":
		query = query.Where("byline_key = ?", filter.BylineKey)
	case filter.ISBN != "":
		query = query.Where("id IN (SELECT post_id FROM post_books WHERE isbn = ?)", filter.ISBN)
	case filter.AndEvents:
		query = query.Where("kind <> ?", KindPage)
	default:
		query = query.Where("kind = ?", KindRecommendation)
	}
	return s.pageOfPosts(ctx, query, number, size)
}

// pageOfPosts selects a page of ids and then reads those rows, so that the database never sorts whole posts.
func (s *Store) pageOfPosts(ctx context.Context, query *gorm.DB, number, size int) (Page[*Post], error) {
	ids, err := db.Paginate[int64](query.Select("posts.id"), number, size)
	if err != nil {
		return Page[*Post]{}, err
	}
	posts, err := s.PostsByID(ctx, ids.Items)
	return Page[*Post]{Items: posts, Number: number, More: ids.More}, err
}

// PostsByID returns those of the posts that exist, published or not, in the order asked for.
func (s *Store) PostsByID(ctx context.Context, ids []int64) ([]*Post, error) {
	if len(ids) == 0 {
		return nil, nil
	}
	var rows []*Post
	if err := s.read(ctx).Find(&rows, "id IN ?", ids).Error; err != nil {
		return nil, err
	}
	if err := s.preparePosts(ctx, rows...); err != nil {
		return nil, err
	}
	byID := make(map[int64]*Post, len(rows))
	for _, post := range rows {
		byID[post.ID] = post
	}
	posts := rows[:0]
	for _, id := range ids {
		if post, ok := byID[id]; ok {
			posts = append(posts, post)
		}
	}
	return posts, nil
}

// PublishedBooks returns those of the books that are in a published post.
func (s *Store) PublishedBooks(ctx context.Context, isbns []book.ISBN) (map[book.ISBN]*Book, error) {
	picked, err := s.inPublishedPosts(ctx, isbns)
	if err != nil {
		return nil, err
	}
	return s.Books(ctx, picked)
}

func (s *Store) inPublishedPosts(ctx context.Context, isbns []book.ISBN) ([]book.ISBN, error) {
	return pluckISBNs(s.read(ctx).Where("EXISTS (?)", s.publishedPostsOfBook(ctx)).Session(&gorm.Session{}), "books", "isbn", isbns)
}

// publishedPostsOfBook is a subquery, for EXISTS in a query on books, that selects the published posts containing
// the book. CROSS JOIN makes SQLite start from the book's few posts.
func (s *Store) publishedPostsOfBook(ctx context.Context) *gorm.DB {
	return s.published(ctx).Table("post_books CROSS JOIN posts").Select("1").
		Where("post_books.isbn = books.isbn AND posts.id = post_books.post_id")
}

// PublishedBook returns a book that is in a published post, or ErrNotFound.
func (s *Store) PublishedBook(ctx context.Context, isbn book.ISBN) (*Book, error) {
	books, err := s.PublishedBooks(ctx, []book.ISBN{isbn})
	return books[isbn], db.NotFoundUnless(books[isbn] != nil, err)
}

// NextPublication is when the next scheduled post appears; zero if there is none.
func (s *Store) NextPublication(ctx context.Context) (time.Time, error) {
	var times []time.Time
	err := s.read(ctx).Model(&Post{}).Where("trashed_at IS NULL AND published_at > ?", s.Now()).
		Order("published_at").Limit(1).Pluck("published_at", &times).Error
	if len(times) == 0 {
		return time.Time{}, err
	}
	return times[0], err
}

// PublishedOrScheduledIDs lists the posts that are published or scheduled.
func (s *Store) PublishedOrScheduledIDs(ctx context.Context) ([]int64, error) {
	var ids []int64
	err := s.read(ctx).Model(&Post{}).Where("trashed_at IS NULL AND published_at IS NOT NULL").Pluck("id", &ids).Error
	return ids, err
}
