package db

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"time"

	"gorm.io/gorm"
)

// SQLite overwrites what is deleted, but old copies of a row remain where it has moved rows between pages, and in its write-ahead
// log. A scrub removes those: it writes the tables that have personal columns anew, and empties the log.

const (
	scrubKey = "scrub"
	// scrubEvery spaces out the scrubs that follow erasures by the clock, since writers wait for each.
	scrubEvery = time.Hour
)

type scrubState struct {
	Due  bool      `json:"due,omitempty"`
	Last time.Time `json:"last,omitzero"`
}

// Erase erases the rows that have one of some keys, in every table whose Owner holds that kind of key. The messages in the outbox
// that are about those rows go too. keys is a slice, of at most MaxInList.
func (tx *Tx) Erase(kind Key, keys any) error {
	for _, table := range tablesOwnedBy(kind) {
		owned := table.Owner.Column + " IN ?"
		if kind == Contact { // rows that belong to an order or a line need none, since they are erased again with their order
			if err := tx.AddTombstonesWhere(table.Name, owned, keys); err != nil {
				return err
			}
		}
		if err := tx.eraseFrom(table, owned, keys); err != nil {
			return err
		}
	}
	return tx.NeedScrub()
}

func (tx *Tx) eraseFrom(table Table, condition string, values ...any) error {
	ids := tx.Table(table.Name).Select("id").Where(condition, values...)
	if err := tx.Exec("DELETE FROM outbox WHERE about = ? AND about_id IN (?)", table.Name, ids).Error; err != nil {
		return err
	}
	if table.Erasure == Deleted {
		return tx.Exec("DELETE FROM "+table.Name+" WHERE "+condition, values...).Error
	}
	changes := map[string]any{"erased": true}
	for _, column := range table.Personal {
		changes[column] = ""
	}
	return tx.Table(table.Name).Where(condition, values...).Updates(changes).Error
}

// NeedScrub notes that the transaction erases somebody.
func (tx *Tx) NeedScrub() error {
	if isMySQL(tx.DB) {
		return nil
	}
	var state scrubState
	if err := ReadShared(tx.DB, scrubKey, &state); err != nil {
		return err
	}
	state.Due = true
	return tx.WriteShared(scrubKey, state)
}

// ScrubIfDue is Scrub, if somebody has been erased since the last one and that was an hour ago.
func (d *DB) ScrubIfDue(ctx context.Context) error {
	var state scrubState
	if err := ReadShared(d.Read(ctx), scrubKey, &state); err != nil {
		return err
	}
	if !state.Due || d.Now().Sub(state.Last).Abs() < scrubEvery {
		return nil
	}
	return d.Scrub(ctx)
}

// Scrub removes from SQLite's files every trace of what has been erased.
func (d *DB) Scrub(ctx context.Context) error {
	if isMySQL(d.conn) {
		return nil
	}
	err := d.Write(ctx, func(tx *Tx) error {
		for _, table := range Tables() {
			if len(table.Personal) == 0 {
				continue
			}
			if err := tx.rewrite(table.Name); err != nil {
				return err
			}
		}
		return tx.WriteShared(scrubKey, scrubState{Last: tx.Now})
	})
	if err != nil {
		return err
	}
	if emptied, err := d.emptyLog(ctx); emptied || err != nil {
		return err
	}
	return d.Write(ctx, func(tx *Tx) error {
		return tx.WriteShared(scrubKey, scrubState{Due: true}) // the next ScrubIfDue tries again
	})
}

// rewrite frees all the pages of a table and of its indexes, which blanks them, and fills new ones.
func (tx *Tx) rewrite(table string) error {
	const statements = "CREATE TABLE rewritten AS SELECT * FROM %[1]s; DELETE FROM %[1]s; INSERT INTO %[1]s SELECT * FROM rewritten; DROP TABLE rewritten"
	return tx.Exec(fmt.Sprintf(statements, table)).Error
}

// emptyLog moves the write-ahead log into the database's file. It gives up if a long reader, such as a backup, still needs the log.
func (d *DB) emptyLog(ctx context.Context) (emptied bool, err error) {
	err = d.Read(ctx).Connection(func(single *gorm.DB) error {
		pool := single.Statement.ConnPool
		var usualWait, busy, frames, moved int
		if err := pool.QueryRowContext(ctx, "PRAGMA busy_timeout").Scan(&usualWait); err != nil {
			return err
		}
		if _, err := pool.ExecContext(ctx, "PRAGMA busy_timeout = 2000"); err != nil { // writers wait meanwhile
			return err
		}
		failure := pool.QueryRowContext(ctx, "PRAGMA wal_checkpoint(TRUNCATE)").Scan(&busy, &frames, &moved)
		emptied = busy == 0
		_, err := pool.ExecContext(context.WithoutCancel(ctx), "PRAGMA busy_timeout = "+strconv.Itoa(usualWait))
		return errors.Join(failure, err)
	})
	return emptied, err
}
