// Package models stores books, posts, the stock and accounts, and derives the column posts.books. Other subjects have packages
// of their own under internal, and this one takes no new ones.
//
// Start at book.go and post.go, and then read book_write.go: every change to a book goes through editBooks. The package
// uses these terms:
//
//	offer   a book's price and stock
//	copy    a book as pages show it: its details and its last fetched offer (Book.Copy)
//	notice  the supplier's message that a book has changed (notice.go)
//	item    a book as the till's file describes it (stock_item.go)
//	synced  on the site because the source lists it (synced_book.go)
//	lease   a short lock that lets only one server fetch a book (lease.go)
//
// GORM derives the names of tables and columns from those of the structs and fields, so renaming one breaks its
// queries.
package models

import (
	"context"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/words"
	"shelftalker/internal/db"
	"shelftalker/internal/orders"
)

// ErrNotFound is returned for a row that does not exist, or that the caller may not see.
var ErrNotFound = db.ErrNotFound

// Refusal is the error for a write that breaks a rule of the shop. Its text is English, and can be shown to staff.
type Refusal = db.Refusal

// Page is one page of a longer list.
type Page[T any] = db.Page[T]

// Store runs the queries and transactions. It is safe for concurrent use.
type Store struct {
	db     *db.DB
	orders *orders.Store

	stockState     atomic.Pointer[StockState]
	eventsAndPages atomic.Pointer[[]*Post] // see Menu
	imageSizes     sync.Map                // of ImageSize, by id
	reloading      sync.Mutex              // keeps a slow reload from replacing a newer state
}

// NewStore wraps a migrated database.
func NewStore(ctx context.Context, conn *gorm.DB, clock func() time.Time) (s *Store, err error) {
	s = &Store{}
	s.db, err = db.New(ctx, conn, db.Options{Clock: clock, Reload: s.reloadAfter, BringDatesBack: bringDatesBack})
	if err != nil {
		return s, err
	}
	s.orders = orders.NewStore(s.db, orderBooks{s})
	return s, s.reloadState(ctx)
}

// DB returns the database, through which other packages read and write their own tables. It is for this module's own use.
func (s *Store) DB() *db.DB { return s.db }

// OrderStore returns the orders for these books. It is for this module's own use.
func (s *Store) OrderStore() *orders.Store { return s.orders }

// Now returns the current time as both databases store it: in UTC, to the microsecond.
func (s *Store) Now() time.Time { return s.db.Now() }

// tx is a write transaction, with this package's steps as its methods.
type tx struct{ *db.Tx }

func (s *Store) read(ctx context.Context) *gorm.DB { return s.db.Read(ctx) }

func (s *Store) write(ctx context.Context, do func(*tx) error) error {
	return s.db.Write(ctx, func(t *db.Tx) error { return do(&tx{t}) })
}

func (s *Store) writeGivingWay(ctx context.Context, do func(*tx) error) error {
	return s.db.WriteGivingWay(ctx, func(t *db.Tx) error { return do(&tx{t}) })
}

// reloadAfter calls reloadState if a change concerns it.
func (s *Store) reloadAfter(ctx context.Context, topics []db.Topic) error {
	changesState := func(t db.Topic) bool {
		return t == db.TopicStockDate || t == db.TopicPublication || t == db.TopicEverything
	}
	if !slices.ContainsFunc(topics, changesState) {
		return nil
	}
	return s.reloadState(ctx)
}

// reloadState reads what the Store keeps in memory: the StockState and the Menu.
func (s *Store) reloadState(ctx context.Context) error {
	s.reloading.Lock()
	defer s.reloading.Unlock()
	stock, err := s.ReadStockState(ctx)
	if err != nil {
		return err
	}
	posts, err := readEventsAndPages(s.read(ctx))
	if err == nil {
		s.stockState.Store(&stock)
		s.eventsAndPages.Store(&posts)
	}
	return err
}

// whereWords filters a query to the rows whose sort_key contains every word of text. words.Fold removes % and _, so
// the words need no escaping.
func whereWords(query *gorm.DB, text string) *gorm.DB {
	for word := range strings.FieldsSeq(words.Fold(text)) {
		query = query.Where("sort_key LIKE ?", "%"+word+"%")
	}
	return query
}
