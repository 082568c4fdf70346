package db

import (
	"cmp"
	"time"
)

// A day, such as a book's release day, is stored as text: 2027-05-04. It begins at midnight on the shop's clocks.

// SetZone sets the shop's time zone. Until then it is UTC.
func (d *DB) SetZone(zone *time.Location) { d.zone.Store(zone) }

// Today returns the present day.
func (d *DB) Today() string { return d.dayAt(d.Now()) }

// Today returns the day on which the transaction began.
func (tx *Tx) Today() string { return tx.db.dayAt(tx.Now) }

func (d *DB) dayAt(at time.Time) string {
	return at.In(cmp.Or(d.zone.Load(), time.UTC)).Format(time.DateOnly)
}

// StartOfDay returns when a day begins, or zero if it is not one.
func (d *DB) StartOfDay(day string) time.Time {
	start, err := time.ParseInLocation(time.DateOnly, day, cmp.Or(d.zone.Load(), time.UTC))
	if err != nil {
		return time.Time{}
	}
	if d.dayAt(start) != day { // the clocks skip midnight on that day
		start = start.Add(time.Hour)
	}
	return start.UTC()
}
