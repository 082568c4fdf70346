package db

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
	// maxGiveWay is the longest pause between two writes of a series.
	maxGiveWay = 200 * time.Millisecond

	// setShortTimeouts makes MySQL close a connection that is idle for 10 seconds during a write. If a server
	// freezes while it holds the write lock, its transaction is rolled back, and the other servers get the lock
	// within lockWait.
	setShortTimeouts = "SET SESSION wait_timeout = 10, net_read_timeout = 10, net_write_timeout = 10"
	resetTimeouts    = "SET SESSION wait_timeout = DEFAULT, net_read_timeout = DEFAULT, net_write_timeout = DEFAULT"
)

var errLockWait = fmt.Errorf("another writer has held the database for %s", lockWait)

// Tx is a write transaction.
type Tx struct {
	*gorm.DB
	Now    time.Time // when it got the write lock
	db     *DB
	topics []Topic
}

// Announce records what the transaction changed. Every server's listeners receive the topics after it commits.
func (tx *Tx) Announce(topics ...Topic) { tx.topics = append(tx.topics, topics...) }

// Upsert inserts rows, or replaces those that are there.
func (tx *Tx) Upsert(rows any) error {
	return tx.Clauses(clause.OnConflict{UpdateAll: true}).Create(rows).Error
}

// InsertNew inserts the rows that are not there yet.
func InsertNew[T any](tx *Tx, rows []T) error {
	if len(rows) == 0 {
		return nil
	}
	return tx.Clauses(clause.OnConflict{DoNothing: true}).Create(&rows).Error
}

// Write runs do in a transaction, while holding a lock that all writers on all servers share. Serialising writes
// prevents deadlocks and lost updates, and costs little because a shop writes rarely. do must call no outside service.
func (d *DB) Write(ctx context.Context, do func(*Tx) error) error {
	waiting, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	deadline := time.AfterFunc(lockWait, func() { cancel(errLockWait) })
	defer deadline.Stop()

	err := d.writeLocked(waiting, func(tx *Tx) error {
		deadline.Stop() // only the wait is limited: a restore may hold the lock for minutes
		return do(tx)
	})
	if err == nil {
		return nil
	}
	if errors.Is(context.Cause(waiting), errLockWait) {
		err = errLockWait
	}
	_, refused := errors.AsType[Refusal](err)
	if !refused && !errors.Is(err, ErrNotFound) && ctx.Err() == nil {
		d.lastWriteFailed.Store(true)
	}
	return err
}

// WriteGivingWay is Write for one of a long series, which then holds the lock for at most half of the time. SQLite keeps
// no queue of writers, so without the pauses another process might not get the lock until the series ended.
func (d *DB) WriteGivingWay(ctx context.Context, do func(*Tx) error) error {
	if until := d.giveWayUntil.Load(); until != nil {
		time.Sleep(time.Until(*until))
	}
	var began time.Time
	err := d.Write(ctx, func(tx *Tx) error {
		began = time.Now()
		return do(tx)
	})
	if err == nil && !isMySQL(d.conn) {
		pause := min(time.Since(began), maxGiveWay)
		d.giveWayUntil.Store(new(time.Now().Add(pause)))
	}
	return err
}

// writeLocked takes this process's write lock and then the database's, which is the row of the counters table. It
// runs do, and logs the announced topics in the changes table.
func (d *DB) writeLocked(ctx context.Context, do func(*Tx) error) error {
	select {
	case d.writing <- struct{}{}:
		defer func() { <-d.writing }()
	case <-ctx.Done():
		return ctx.Err()
	}
	var logged change
	clock := d.clockSeen.Load()
	err := transaction(d.Read(ctx), func(conn *gorm.DB) error {
		var last counter
		err := conn.Clauses(clause.Locking{Strength: clause.LockingStrengthUpdate}).Take(&last).Error
		if err != nil {
			return err
		}
		tx := &Tx{DB: conn, Now: d.Now(), db: d}
		if clock.stale(tx.Now) {
			clock, err = d.checkClock(tx)
			if err != nil {
				return err
			}
		}
		if err := do(tx); err != nil {
			return err
		}
		logged, err = tx.logTopics(last)
		return err
	})
	if err != nil {
		return err
	}
	d.clockSeen.Store(clock)
	if logged.Seq == 0 {
		return nil
	}
	d.lastWriteFailed.Store(false)
	// If the state cannot be reloaded now, the next poll delivers this change.
	if d.reload(context.WithoutCancel(ctx), logged.Topics) == nil {
		d.feed.publishOwn(logged)
	}
	return nil
}

// logTopics adds the announced topics to the change log. It returns the zero change if there are none.
func (tx *Tx) logTopics(last counter) (change, error) {
	if len(tx.topics) == 0 {
		return change{}, nil
	}
	slices.Sort(tx.topics)
	logged := change{Seq: last.Value + 1, Topics: slices.Compact(tx.topics)}
	if err := tx.Model(&last).Update("value", logged.Seq).Error; err != nil {
		return change{}, err
	}
	withTime := append(slices.Clip(logged.Topics), timeTopic(tx.Now))
	return logged, tx.Create(&change{logged.Seq, withTime}).Error
}

// transaction is conn.Transaction. On MySQL it also applies setShortTimeouts until the transaction ends.
func transaction(conn *gorm.DB, do func(*gorm.DB) error) error {
	if !isMySQL(conn) {
		return conn.Transaction(do)
	}
	return conn.Connection(func(single *gorm.DB) error {
		ctx, pool := single.Statement.Context, single.Statement.ConnPool
		if _, err := pool.ExecContext(ctx, setShortTimeouts); err != nil {
			return err
		}
		// If this fails, MySQL closes the idle connection, and the driver opens another.
		defer pool.ExecContext(ctx, resetTimeouts) //nolint:errcheck // see above
		return single.Session(&gorm.Session{NewDB: true}).Transaction(do)
	})
}
