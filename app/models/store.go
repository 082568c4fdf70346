// Package models holds the tables, with their queries and transactions.
package models

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// ErrNotFound is returned for a row that does not exist, or that the caller may not see.
var ErrNotFound = gorm.ErrRecordNotFound

// Store is the way into the database.
type Store struct {
	db      *gorm.DB
	clock   func() time.Time
	writing chan struct{} // writers queue here, where they can give up, and not on the database's lock
	feed    feed

	lastWriteFailed atomic.Bool
}

// NewStore wraps a migrated database.
func NewStore(ctx context.Context, db *gorm.DB, clock func() time.Time) (*Store, error) {
	s := &Store{db: db, clock: clock, writing: make(chan struct{}, 1)}
	s.feed.changed = make(chan struct{})
	err := s.read(ctx).Model(&counter{}).Select("value").Scan(&s.feed.seen).Error
	return s, err
}

// Now is the time as both databases keep it: UTC, to the microsecond.
func (s *Store) Now() time.Time { return s.clock().UTC().Truncate(time.Microsecond) }

func (s *Store) read(ctx context.Context) *gorm.DB { return s.db.WithContext(ctx) }

// Refusal is a write turned down by a rule of the shop. Its text is fit to show to staff.
type Refusal string

func (r Refusal) Error() string { return string(r) }

// Check reports whether the database can be read and, if a write has failed, whether it can be written again.
func (s *Store) Check(ctx context.Context) error {
	if s.lastWriteFailed.Load() {
		return s.write(ctx, func(t *tx) error {
			t.announce(topicProbe)
			return nil
		})
	}
	return s.read(ctx).Take(&counter{}).Error
}

// found turns "no such row" from an error into a false.
func found(err error) (bool, error) {
	if errors.Is(err, ErrNotFound) {
		return false, nil
	}
	return err == nil, err
}

// upsert inserts rows, or replaces those that are there.
func (t *tx) upsert(rows any) error {
	return t.Clauses(clause.OnConflict{UpdateAll: true}).Create(rows).Error
}

// insertNew inserts the rows that are not there yet.
func insertNew[T any](t *tx, rows []T) error {
	if len(rows) == 0 {
		return nil
	}
	return t.Clauses(clause.OnConflict{DoNothing: true}).Create(&rows).Error
}

// firstError is for statements that do not depend on one another.
func firstError(results ...*gorm.DB) error {
	for _, result := range results {
		if result.Error != nil {
			return result.Error
		}
	}
	return nil
}

// ReplaceAll lets a restore write as it likes, and then has every server drop what it holds in memory.
func (s *Store) ReplaceAll(ctx context.Context, replace func(*gorm.DB) error) error {
	return s.write(ctx, func(t *tx) error {
		t.announce(TopicEverything)
		return replace(t.DB)
	})
}
