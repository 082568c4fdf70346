package models

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
)

// This file has what an index needs in order to follow the database, across restarts too.

// LogPosition is a place in the change log. The checksum tells this log from that of another database.
type LogPosition struct {
	Seq      int64
	Checksum uint32
}

func (c change) position() LogPosition {
	return LogPosition{c.Seq, crc32.ChecksumIEEE(fmt.Append(nil, c.Topics))}
}

// ErrLogLost means that the change log no longer has a position, so that its reader must read everything again.
var ErrLogLost = errors.New("the change log does not reach back that far")

// LogEnd returns the position of the latest change.
func (s *Store) LogEnd(ctx context.Context) (LogPosition, error) {
	var last change
	if ok, err := found(s.read(ctx).Order("seq DESC").Take(&last).Error); !ok {
		return LogPosition{}, err
	}
	return last.position(), nil
}

// ReadLog returns the topics of up to limit changes after from, and the position of the last of them.
func (s *Store) ReadLog(ctx context.Context, from LogPosition, limit int) (topics []Topic, to LogPosition, err error) {
	var changes []change
	if err := s.read(ctx).Where("seq >= ?", from.Seq).Order("seq").Limit(limit + 1).Find(&changes).Error; err != nil {
		return nil, from, err
	}
	switch {
	case from.Seq == 0 && (len(changes) == 0 || changes[0].Seq == 1):
	case len(changes) > 0 && changes[0].position() == from:
		changes = changes[1:]
	default:
		return nil, from, ErrLogLost
	}
	if len(changes) == 0 {
		return nil, from, nil
	}
	for _, c := range changes {
		topics = append(topics, c.Topics...)
	}
	return topics, changes[len(changes)-1].position(), nil
}

// ISBNsAfter lists, in order, up to limit of the books that the shop has, in stock or not.
func (s *Store) ISBNsAfter(ctx context.Context, after book.ISBN, limit int) ([]book.ISBN, error) {
	var rows, stocked []book.ISBN
	next := s.read(ctx).Where("isbn > ?", after).Order("isbn").Limit(limit).Session(&gorm.Session{})
	err := firstError(next.Table("books").Pluck("isbn", &rows), next.Table("stock_items").Pluck("isbn", &stocked))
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
	for chunk := range slices.Chunk(isbns, maxInList) {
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
