package db

import (
	"context"
	"slices"
	"time"

	"gorm.io/gorm"
)

// A server's clock can be wrong, as after a flat battery. So writes keep a record of the time, about once an hour.
//
// Say that the last write was on 2 March 2026, and the next is dated 2031. That jump is doubted for a day, in which nothing
// lapses or is erased. If the clock then goes back to 3 March 2026, the dates of 2031 that were stored meanwhile are
// brought back too. If it goes back to 1970, it may be the one that is wrong, and nothing is changed.

const (
	// ClockSlack is more than sound clocks differ by, and is how stale the record may be.
	ClockSlack = time.Hour
	// TrustedGap is the longest gap that is not doubted. A shop whose computer is off over a long weekend stays under it.
	TrustedGap = 7 * 24 * time.Hour

	clockKey = "clock"
	// clockDoubt is the time that somebody has to notice a wrong clock.
	clockDoubt = 24 * time.Hour
	keptGaps   = 20
)

// WrongDates describes what was stored while the clock was ahead.
type WrongDates struct {
	After    time.Time // a stored date after this one is wrong
	LastSure time.Time // it was really stored between this time and now
}

// Reset replaces the wrong dates in a column.
func (w WrongDates) Reset(tx *Tx, table, column string, to any) *gorm.DB {
	return tx.Table(table).Where(column+" > ?", w.After).Update(column, to)
}

// clockRecord is the time of a recent write, and the gaps between earlier ones.
type clockRecord struct {
	Seen    time.Time  `json:"seen,omitzero"`
	Latest  time.Time  `json:"latest,omitzero"` // later than Seen while the clock is behind
	Gaps    []clockGap `json:"gaps,omitempty"`
	Doubted clockGap   `json:"doubted,omitzero"`
}

// clockGap is a day or more without writes: the server was off, or its clock jumped.
type clockGap struct{ From, To time.Time }

func (c *clockRecord) stale(now time.Time) bool {
	return c == nil || now.Sub(c.Seen).Abs() > ClockSlack
}

func (c *clockRecord) inDoubt(now time.Time) bool {
	return c != nil && now.Sub(c.Doubted.To).Abs() < clockDoubt
}

// ClockInDoubt reports whether the clock has jumped ahead within the last day.
func (d *DB) ClockInDoubt(ctx context.Context) (bool, error) {
	if d.clockSeen.Load().stale(d.Now()) {
		if err := d.Write(ctx, func(*Tx) error { return nil }); err != nil { // every write checks the clock
			return false, err
		}
	}
	return d.clockSeen.Load().inDoubt(d.Now()), nil
}

// ClockJumpedFrom returns the time before the jump that is in doubt, or zero if none is. It makes no query.
func (d *DB) ClockJumpedFrom() time.Time {
	if clock := d.clockSeen.Load(); clock.inDoubt(d.Now()) {
		return clock.Doubted.From
	}
	return time.Time{}
}

// checkClock compares the time with the stored record, and returns the record as it then is.
func (d *DB) checkClock(tx *Tx) (*clockRecord, error) {
	now := tx.Now
	record := &clockRecord{}
	if err := ReadShared(tx.DB, clockKey, record); err != nil || !record.stale(now) {
		return record, err
	}
	if !record.Seen.IsZero() && now.Sub(record.Seen) > TrustedGap { // it has jumped ahead, or the server was off for long
		record.Doubted = clockGap{record.Seen, now}
	}
	backInto := slices.IndexFunc(record.Gaps, func(gap clockGap) bool { return !now.Before(gap.From) && now.Before(gap.To) })
	switch {
	case now.After(record.Latest): // the usual case. A gap is remembered, in case the clock later goes back into it
		if !record.Latest.IsZero() && now.Sub(record.Latest) > clockDoubt {
			record.Gaps = record.Gaps[max(0, len(record.Gaps)-keptGaps):]
			record.Gaps = append(record.Gaps, clockGap{record.Latest, now})
		}
		record.Latest = now
	case backInto >= 0 && d.options.BringDatesBack != nil: // so that gap was a jump, and all that is dated after it is wrong
		wrong := WrongDates{After: now.Add(ClockSlack), LastSure: record.Gaps[backInto].From}
		if err := d.options.BringDatesBack(tx, wrong); err != nil {
			return nil, err
		}
		record = &clockRecord{Latest: now, Gaps: record.Gaps[:backInto]}
	}
	record.Seen = now
	return record, tx.WriteShared(clockKey, record)
}

// ForgetClock empties the record, after writes under a simulated clock. Their gaps would otherwise be doubted.
func ForgetClock(tx *Tx) error { return tx.WriteShared(clockKey, &clockRecord{}) }
