package models

import (
	"context"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/db"
)

// This file has what an index needs in order to follow the database, across restarts too.

// ISBNsAfter lists, in order, up to limit of the books that the shop has, in stock or not.
func (s *Store) ISBNsAfter(ctx context.Context, after book.ISBN, limit int) ([]book.ISBN, error) {
	var rows, stocked []book.ISBN
	next := s.read(ctx).Where("isbn > ?", after).Order("isbn").Limit(limit).Session(&gorm.Session{})
	err := db.FirstError(next.Table("books").Pluck("isbn", &rows), next.Table("stock_items").Pluck("isbn", &stocked))
	all := slices.Compact(slices.Sorted(slices.Values(append(rows, stocked...))))
	return all[:min(limit, len(all))], err
}

// AllPostIDs lists every post, drafts and the trash included.
func (s *Store) AllPostIDs(ctx context.Context) (ids []int64, err error) {
	err = s.read(ctx).Model(&Post{}).Order("id").Pluck("id", &ids).Error
	return ids, err
}

// Recommendation is a book's place in a post that is published or scheduled.
type Recommendation struct {
	ISBN        book.ISBN
	PostID      int64
	Position    int
	Note        string
	PublishedAt time.Time
}

// Recommendations returns each book's recommendations, newest first.
func (s *Store) Recommendations(ctx context.Context, isbns []book.ISBN) (map[book.ISBN][]Recommendation, error) {
	byISBN := map[book.ISBN][]Recommendation{}
	for chunk := range slices.Chunk(isbns, db.MaxInList) {
		var rows []Recommendation
		err := s.read(ctx).Table("post_books CROSS JOIN posts").Select("isbn, post_id, position, note, published_at").
			Where("isbn IN ? AND posts.id = post_id AND trashed_at IS NULL AND published_at IS NOT NULL", chunk).Order(newestFirst).Scan(&rows).Error
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			byISBN[row.ISBN] = append(byISBN[row.ISBN], row)
		}
	}
	return byISBN, nil
}
