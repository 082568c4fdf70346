package models

import (
	"context"
	"errors"
	"strconv"
	"time"

	"gorm.io/gorm"
)

// SQLite overwrites what is deleted, but old copies of a row remain where it has moved rows between pages, and in its write-ahead
// log. A scrub removes those: it writes the tables that name people anew, and empties the log.

const (
	scrubKey = "scrub"
	// scrubEvery spaces out the scrubs that follow erasures by the clock, since writers wait for each.
	scrubEvery = time.Hour
)

type scrubState struct {
	Due  bool      `json:"due,omitempty"`
	Last time.Time `json:"last,omitzero"`
}

func (t *tx) changeScrubState(change func(*scrubState)) error {
	var state scrubState
	if err := readShared(t.DB, scrubKey, &state); err != nil {
		return err
	}
	change(&state)
	return t.writeShared(scrubKey, state)
}

// needScrub notes that the transaction erases somebody.
func (t *tx) needScrub() error {
	if t.Name() == "mysql" {
		return nil
	}
	return t.changeScrubState(func(state *scrubState) { state.Due = true })
}

func (s *Store) scrubIfDue(ctx context.Context) error {
	var state scrubState
	if err := readShared(s.read(ctx), scrubKey, &state); err != nil || !state.Due || s.Now().Sub(state.Last).Abs() < scrubEvery {
		return err
	}
	return s.scrub(ctx)
}

func (s *Store) scrub(ctx context.Context) error {
	if s.db.Name() == "mysql" {
		return nil
	}
	err := s.write(ctx, func(t *tx) error {
		for _, table := range []string{"reservations", "stock_alerts", "mails", "throttles"} {
			if err := t.rewrite(table); err != nil {
				return err
			}
		}
		return t.changeScrubState(func(state *scrubState) { *state = scrubState{Last: t.now} })
	})
	if err != nil {
		return err
	}
	if emptied, err := s.emptyLog(ctx); emptied || err != nil {
		return err
	}
	return s.write(ctx, func(t *tx) error {
		return t.changeScrubState(func(state *scrubState) { *state = scrubState{Due: true} }) // the next Prune tries again
	})
}

// rewrite frees all the pages of a table and of its indexes, which blanks them, and fills new ones.
func (t *tx) rewrite(table string) error {
	return t.Exec("CREATE TABLE rewritten AS SELECT * FROM " + table + "; DELETE FROM " + table + "; INSERT INTO " + table +
		" SELECT * FROM rewritten; DROP TABLE rewritten").Error
}

// emptyLog moves the write-ahead log into the database's file. It gives up if a long reader, such as a backup, still needs the log.
func (s *Store) emptyLog(ctx context.Context) (emptied bool, err error) {
	err = s.read(ctx).Connection(func(db *gorm.DB) error {
		connection := db.Statement.ConnPool
		var usualWait, busy, frames, moved int
		if err := connection.QueryRowContext(ctx, "PRAGMA busy_timeout").Scan(&usualWait); err != nil {
			return err
		}
		if _, err := connection.ExecContext(ctx, "PRAGMA busy_timeout = 2000"); err != nil { // writers wait meanwhile
			return err
		}
		failure := connection.QueryRowContext(ctx, "PRAGMA wal_checkpoint(TRUNCATE)").Scan(&busy, &frames, &moved)
		emptied = busy == 0
		_, err := connection.ExecContext(context.WithoutCancel(ctx), "PRAGMA busy_timeout = "+strconv.Itoa(usualWait))
		return errors.Join(failure, err)
	})
	return emptied, err
}
