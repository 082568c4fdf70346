package models

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

const (
	// lockWait is how long a write waits for the write lock before it fails with errLockWait.
	lockWait = 15 * time.Second

	// setShortTimeouts makes MySQL close a connection that is idle for 10 seconds during a write. If a server
	// freezes while it holds the write lock, its transaction is rolled back, and the other servers get the lock
	// within lockWait.
	setShortTimeouts = "SET SESSION wait_timeout = 10, net_read_timeout = 10, net_write_timeout = 10"
	resetTimeouts    = "SET SESSION wait_timeout = DEFAULT, net_read_timeout = DEFAULT, net_write_timeout = DEFAULT"
)

var errLockWait = fmt.Errorf("another writer has held the database for %s", lockWait)

// tx is a write transaction. now is the time at which it got the write lock.
type tx struct {
	*gorm.DB
	now    time.Time
	topics []Topic
}

// announce records what the transaction changed. Every server's listeners receive the topics after it commits.
func (t *tx) announce(topics ...Topic) { t.topics = append(t.topics, topics...) }

// write runs do in a transaction, while holding a lock that all writers on all servers share. Serialising writes
// prevents deadlocks and lost updates, and costs little because a shop writes rarely.
func (s *Store) write(ctx context.Context, do func(*tx) error) error {
	waiting, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	deadline := time.AfterFunc(lockWait, func() { cancel(errLockWait) })
	defer deadline.Stop()

	err := s.writeLocked(waiting, func(t *tx) error {
		deadline.Stop() // only the wait is limited: a restore may hold the lock for minutes
		return do(t)
	})
	if err != nil && errors.Is(context.Cause(waiting), errLockWait) {
		err = errLockWait
	}
	if _, refused := errors.AsType[Refusal](err); err != nil && !refused && !errors.Is(err, ErrNotFound) && ctx.Err() == nil {
		s.lastWriteFailed.Store(true)
	}
	return err
}

// writeGivingWay is write for one of a long series, which then holds the lock for at most half of the time. SQLite keeps
// no queue of writers, so without the pauses another process might not get the lock until the series ended.
func (s *Store) writeGivingWay(ctx context.Context, do func(*tx) error) error {
	if until := s.giveWayUntil.Load(); until != nil {
		time.Sleep(time.Until(*until))
	}
	var began time.Time
	err := s.write(ctx, func(t *tx) error {
		began = time.Now()
		return do(t)
	})
	if err == nil && s.db.Name() != "mysql" {
		s.giveWayUntil.Store(new(time.Now().Add(min(time.Since(began), 200*time.Millisecond))))
	}
	return err
}

// writeLocked takes this process's write lock and then the database's, which is the row of the counters table. It
// runs do, and logs the announced topics in the changes table.
func (s *Store) writeLocked(ctx context.Context, do func(*tx) error) error {
	select {
	case s.writing <- struct{}{}:
		defer func() { <-s.writing }()
	case <-ctx.Done():
		return ctx.Err()
	}
	var recorded change
	clock := s.clockSeen.Load()
	err := transaction(s.db.WithContext(ctx), func(db *gorm.DB) error {
		var last counter
		if err := db.Clauses(clause.Locking{Strength: clause.LockingStrengthUpdate}).Take(&last).Error; err != nil {
			return err
		}
		t := &tx{DB: db, now: s.Now()}
		if clock.stale(t.now) {
			var err error
			if clock, err = t.checkClock(); err != nil {
				return err
			}
		}
		if err := do(t); err != nil || len(t.topics) == 0 {
			return err
		}
		slices.Sort(t.topics)
		recorded = change{Seq: last.Value + 1, Topics: slices.Compact(t.topics)}
		if err := db.Model(&last).Update("value", recorded.Seq).Error; err != nil {
			return err
		}
		return db.Create(&change{recorded.Seq, append(slices.Clip(recorded.Topics), timeTopic(t.now))}).Error
	})
	if err == nil {
		s.clockSeen.Store(clock)
	}
	if err == nil && recorded.Seq != 0 {
		s.lastWriteFailed.Store(false)
		// If the state cannot be read now, the next poll delivers this change.
		if !changesState(recorded) || s.reloadState(context.WithoutCancel(ctx)) == nil {
			s.feed.publishOwn(recorded)
		}
	}
	return err
}

// transaction is db.Transaction. On MySQL it also applies setShortTimeouts until the transaction ends.
func transaction(db *gorm.DB, do func(*gorm.DB) error) error {
	if db.Name() != "mysql" {
		return db.Transaction(do)
	}
	return db.Connection(func(db *gorm.DB) error {
		ctx, connection := db.Statement.Context, db.Statement.ConnPool
		if _, err := connection.ExecContext(ctx, setShortTimeouts); err != nil {
			return err
		}
		// If this fails, MySQL closes the idle connection, and the driver opens another.
		defer connection.ExecContext(ctx, resetTimeouts) //nolint:errcheck // see above
		return db.Session(&gorm.Session{NewDB: true}).Transaction(do)
	})
}
