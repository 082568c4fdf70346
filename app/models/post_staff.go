package models

import (
	"context"

	"gorm.io/gorm"

	"shelftalker/app/book"
)

// Post returns a post whatever its status.
func (s *Store) Post(ctx context.Context, id int64) (*Post, error) {
	return s.takePost(s.read(ctx), "id = ?", id)
}

// PostByToken returns a post whatever its status.
func (s *Store) PostByToken(ctx context.Context, token string) (*Post, error) {
	return s.takePost(s.read(ctx), "token = ?", token)
}

// PostFilter filters the admin's list of posts. The zero value selects all that are not in the trash.
type PostFilter struct {
	Status  Status
	Text    string // words of the title, byline or tags
	ISBN    book.ISBN
	SoldOut bool // only posts with a book that is sold out
	Kind    Kind // only events, or only pages
}

// Posts lists posts for staff, last edited first.
func (s *Store) Posts(ctx context.Context, filter PostFilter, number, size int) (Page[*Post], error) {
	return s.pageOfPosts(ctx, whereWords(s.filterPosts(ctx, filter), filter.Text), number, size)
}

// PostsAmong is Posts with the result of a search in place of the filter's Text.
func (s *Store) PostsAmong(ctx context.Context, ids []int64, filter PostFilter, number, size int) (Page[*Post], error) {
	return s.pageOfPosts(ctx, s.filterPosts(ctx, filter).Where("id IN ?", ids), number, size)
}

func (s *Store) filterPosts(ctx context.Context, filter PostFilter) *gorm.DB {
	query := s.read(ctx).Model(&Post{})
	switch filter.Status {
	case Trashed:
		query = query.Where("trashed_at IS NOT NULL")
	case Draft:
		query = query.Where("trashed_at IS NULL AND published_at IS NULL")
	case Scheduled:
		query = query.Where("trashed_at IS NULL AND published_at > ?", s.Now())
	case Published:
		query = s.published(ctx)
	default:
		query = query.Where("trashed_at IS NULL")
	}
	if filter.ISBN != "" {
		query = query.Where("id IN (SELECT post_id FROM post_books WHERE isbn = ?)", filter.ISBN)
	}
	if filter.Kind != "" {
		query = query.Where("kind = ?", filter.Kind)
	}
	if filter.SoldOut {
		query = query.Where("id IN (?)", s.soldOutPicks(ctx).Select("post_id"))
	}
	return query.Order("updated_at DESC, id DESC")
}
