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
	// lockWait is how long a write waits for its turn before it fails with errLockWait.
	lockWait = 15 * time.Second

	// MySQL drops a connection that is silent for 10 seconds inside a write. A server that freezes
	// while it holds the lock therefore loses its transaction, and the others write again before lockWait is up.
	dropIfSilent = "SET SESSION wait_timeout = 10, net_read_timeout = 10, net_write_timeout = 10"
	keepIfSilent = "SET SESSION wait_timeout = DEFAULT, net_read_timeout = DEFAULT, net_write_timeout = DEFAULT"
)

var errLockWait = fmt.Errorf("another writer has held the database for %s", lockWait)

// tx is a writing transaction.
type tx struct {
	*gorm.DB
	now    time.Time
	topics []Topic
}

// announce tells every server, once the transaction commits, what it changed.
func (t *tx) announce(topics ...Topic) { t.topics = append(t.topics, topics...) }

// write runs do while holding the one lock that all writers on all servers
// share. A shop writes little, and taking turns rules out deadlocks and lost updates.
func (s *Store) write(ctx context.Context, do func(*tx) error) error {
	waiting, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	deadline := time.AfterFunc(lockWait, func() { cancel(errLockWait) })
	defer deadline.Stop()

	err := s.writeInTurn(waiting, func(t *tx) error {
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

// writeInTurn takes this process's lock and then the database's, runs do, and records what it announced.
func (s *Store) writeInTurn(ctx context.Context, do func(*tx) error) error {
	select {
	case s.writing <- struct{}{}:
		defer func() { <-s.writing }()
	case <-ctx.Done():
		return ctx.Err()
	}
	var recorded change
	err := transaction(s.db.WithContext(ctx), func(db *gorm.DB) error {
		var last counter
		if err := db.Clauses(clause.Locking{Strength: clause.LockingStrengthUpdate}).Take(&last).Error; err != nil {
			return err
		}
		t := &tx{DB: db, now: s.Now()}
		if err := do(t); err != nil || len(t.topics) == 0 {
			return err
		}
		slices.Sort(t.topics)
		recorded = change{Seq: last.Value + 1, Topics: slices.Compact(t.topics)}
		if err := db.Model(&last).Update("value", recorded.Seq).Error; err != nil {
			return err
		}
		return db.Create(&recorded).Error
	})
	if err == nil && recorded.Seq != 0 {
		s.lastWriteFailed.Store(false)
		s.feed.publishOwn(recorded)
	}
	return err
}

// transaction is db.Transaction, with dropIfSilent in force on MySQL for as long as it lasts.
func transaction(db *gorm.DB, do func(*gorm.DB) error) error {
	if db.Name() != "mysql" {
		return db.Transaction(do)
	}
	return db.Connection(func(db *gorm.DB) error {
		ctx, connection := db.Statement.Context, db.Statement.ConnPool
		if _, err := connection.ExecContext(ctx, dropIfSilent); err != nil {
			return err
		}
		// If this fails, MySQL closes the idle connection, and the driver opens another.
		defer connection.ExecContext(ctx, keepIfSilent) //nolint:errcheck // see above
		return db.Session(&gorm.Session{NewDB: true}).Transaction(do)
	})
}
