// Package db is how every other package reaches the database. It has the one write lock, transactions, and the log
// that tells all servers what has changed. It works on SQLite and MySQL.
//
// Start at DB.Write, in write.go. A package keeps its own tables and queries, and takes a *Tx wherever its write must
// commit together with another package's.
package db

import (
	"context"
	"sync/atomic"
	"time"

	"gorm.io/gorm"
)

// DB is a migrated database. It is safe for concurrent use.
type DB struct {
	conn    *gorm.DB
	options Options
	writing chan struct{} // this process's write lock; a channel, so that waiting for it can be cancelled
	feed    feed

	lastWriteFailed atomic.Bool
	clockSeen       atomic.Pointer[clockRecord] // nil until this process has written
	giveWayUntil    atomic.Pointer[time.Time]   // see WriteGivingWay
	zone            atomic.Pointer[time.Location]
}

// Options are what a DB needs from the layers above it. Only Clock is required.
type Options struct {
	Clock func() time.Time
	// Reload refreshes what is kept in memory, before the listeners hear of a change. Otherwise a page that they drop
	// could be built again from the old state.
	Reload func(context.Context, []Topic) error
	// BringDatesBack corrects the dates that were stored while the clock was ahead: see clock.go.
	BringDatesBack func(*Tx, WrongDates) error
}

// New wraps a connection.
func New(ctx context.Context, conn *gorm.DB, options Options) (*DB, error) {
	d := &DB{conn: conn, options: options, writing: make(chan struct{}, 1)}
	d.feed.changed = make(chan struct{})
	err := d.Read(ctx).Model(&counter{}).Select("value").Scan(&d.feed.seen).Error
	return d, err
}

// Now returns the current time as both databases store it: in UTC, to the microsecond.
func (d *DB) Now() time.Time { return d.options.Clock().UTC().Truncate(time.Microsecond) }

// Read starts a query outside any transaction. It must not be used to write.
func (d *DB) Read(ctx context.Context) *gorm.DB { return d.conn.WithContext(ctx) }

// Check reports whether the database can be read and, if a write has failed, whether it can be written again.
func (d *DB) Check(ctx context.Context) error {
	if d.lastWriteFailed.Load() {
		return d.Write(ctx, func(tx *Tx) error {
			tx.Announce(topicProbe)
			return nil
		})
	}
	return d.Read(ctx).Take(&counter{}).Error
}

func isMySQL(conn *gorm.DB) bool { return conn.Name() == "mysql" }
