// Package models defines the database tables, and every query and transaction on them. It works on SQLite and MySQL.
//
// Start at Store, then read write.go: every write goes through Store.write. The main tables are in book.go and
// post.go. The package uses these terms:
//
//	offer   a book's price and stock
//	copy    a book as pages show it: its details and its last fetched offer (Book.Copy)
//	notice  the supplier's message that a book has changed (notice.go)
//	item    a book as the till's file describes it (stock_item.go)
//	synced  on the site because the source lists it (synced_book.go)
//	lease   a short lock that lets only one server fetch a book (lease.go)
//	order   the reservations that one form made; each is a line (order.go)
//	hold    a line's claim on copies that the book's count includes (holds.go)
//	topic   the name of something that a write changed, sent to all servers (changes.go)
//
// GORM derives the names of tables and columns from those of the structs and fields, so renaming one breaks its
// queries.
package models

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// ErrNotFound is returned for a row that does not exist, or that the caller may not see.
var ErrNotFound = gorm.ErrRecordNotFound

// Store runs all queries and transactions. It is safe for concurrent use.
type Store struct {
	db      *gorm.DB
	clock   func() time.Time
	writing chan struct{} // this process's write lock; a channel, so that waiting for it can be cancelled
	feed    feed

	lastWriteFailed atomic.Bool
	clockSeen       atomic.Pointer[clockRecord] // nil until this process has written
	giveWayUntil    atomic.Pointer[time.Time]   // see writeGivingWay

	stockState     atomic.Pointer[StockState]
	eventsAndPages atomic.Pointer[[]*Post] // see Menu
	imageSizes     sync.Map                // of ImageSize, by id
	reloading      sync.Mutex              // keeps a slow reload from replacing a newer state
}

// NewStore wraps a migrated database.
func NewStore(ctx context.Context, db *gorm.DB, clock func() time.Time) (*Store, error) {
	s := &Store{db: db, clock: clock, writing: make(chan struct{}, 1)}
	s.feed.changed = make(chan struct{})
	err := s.read(ctx).Model(&counter{}).Select("value").Scan(&s.feed.seen).Error
	if err == nil {
		err = s.reloadState(ctx)
	}
	return s, err
}

// Now returns the current time as both databases store it: in UTC, to the microsecond.
func (s *Store) Now() time.Time { return s.clock().UTC().Truncate(time.Microsecond) }

func (s *Store) read(ctx context.Context) *gorm.DB { return s.db.WithContext(ctx) }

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

// found converts a query's error into whether a row was found. ErrNotFound gives false and no error.
func found(err error) (bool, error) {
	if errors.Is(err, ErrNotFound) {
		return false, nil
	}
	return err == nil, err
}

// notFoundUnless returns err or, if there is none and nothing was found, ErrNotFound.
func notFoundUnless(found bool, err error) error {
	if err == nil && !found {
		return ErrNotFound
	}
	return err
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

// firstError returns the first error among statements that have all run, so they must not depend on one another.
func firstError(results ...*gorm.DB) error {
	for _, result := range results {
		if result.Error != nil {
			return result.Error
		}
	}
	return nil
}
