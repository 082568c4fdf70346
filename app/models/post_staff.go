package models

import (
	"context"

	"shelftalker/app/book"
)

// Post returns a post whatever its status.
func (s *Store) Post(ctx context.Context, id int64) (*Post, error) {
	var post Post
	return &post, s.read(ctx).Take(&post, "id = ?", id).Error
}

// PostByToken returns a post whatever its status.
func (s *Store) PostByToken(ctx context.Context, token string) (*Post, error) {
	var post Post
	return &post, s.read(ctx).Take(&post, "token = ?", token).Error
}

// PostFilter filters the admin's list of posts. The zero value selects all that are not in the trash.
type PostFilter struct {
	Status  Status
	Text    string // words of the title, byline or tags
	ISBN    book.ISBN
	SoldOut bool // only posts with a book that is sold out
}

// Posts lists posts for staff, last edited first.
func (s *Store) Posts(ctx context.Context, filter PostFilter, number, size int) (Page[*Post], error) {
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
	if filter.SoldOut {
		query = query.Where("id IN (?)", soldOutPicks(s.read(ctx)).Select("post_id"))
	}
	return s.pageOfPosts(ctx, whereWords(query, filter.Text).Order("updated_at DESC, id DESC"), number, size)
}
