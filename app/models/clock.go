package models

import (
	"context"
	"slices"
	"time"

	"shelftalker/app/book"

	"gorm.io/gorm"
)

// A server's clock can be wrong, as after a flat battery. So writes keep a record of the time, about once an hour. A long jump ahead
// is doubted for a day, in which nothing lapses or is erased. If the clock then goes back to where it was, the dates that were
// stored meanwhile are brought back too. If it goes further back than that, it may be the one that is wrong, and nothing is changed.

const (
	clockKey = "clock"
	// clockSlack is more than sound clocks differ by, and is how stale the record may be.
	clockSlack = time.Hour
	// trustedGap is the longest gap that is not doubted. A shop whose computer is off over a long weekend stays under it.
	trustedGap = 7 * 24 * time.Hour
	// clockDoubt is the time that somebody has to notice a wrong clock.
	clockDoubt = 24 * time.Hour
	keptGaps   = 20
)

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
	return c == nil || now.Sub(c.Seen).Abs() > clockSlack
}

func (c *clockRecord) inDoubt(now time.Time) bool {
	return c != nil && now.Sub(c.Doubted.To).Abs() < clockDoubt
}

// clockInDoubt reports whether the clock has jumped ahead within the last day.
func (s *Store) clockInDoubt(ctx context.Context) (bool, error) {
	if s.clockSeen.Load().stale(s.Now()) {
		if err := s.write(ctx, func(*tx) error { return nil }); err != nil { // every write checks the clock
			return false, err
		}
	}
	return s.clockSeen.Load().inDoubt(s.Now()), nil
}

// checkClock compares the time with the stored record, and returns the record as it then is.
func (t *tx) checkClock() (*clockRecord, error) {
	record := &clockRecord{}
	if err := readShared(t.DB, clockKey, record); err != nil || !record.stale(t.now) {
		return record, err
	}
	if !record.Seen.IsZero() && t.now.Sub(record.Seen) > trustedGap {
		record.Doubted = clockGap{record.Seen, t.now}
	}
	backInto := slices.IndexFunc(record.Gaps, func(gap clockGap) bool { return !t.now.Before(gap.From) && t.now.Before(gap.To) })
	switch {
	case t.now.After(record.Latest):
		if !record.Latest.IsZero() && t.now.Sub(record.Latest) > clockDoubt {
			record.Gaps = append(record.Gaps[max(0, len(record.Gaps)-keptGaps):], clockGap{record.Latest, t.now})
		}
		record.Latest = t.now
	case backInto >= 0:
		if err := t.bringDatesBack(record.Gaps[backInto].From); err != nil {
			return nil, err
		}
		record = &clockRecord{Latest: t.now, Gaps: record.Gaps[:backInto]}
	}
	record.Seen = t.now
	return record, t.writeShared(clockKey, record)
}

// bringDatesBack corrects what was stored while the clock was ahead. That happened between lastSure and now. A count or a price gets the
// earlier end, so that it never looks fresher than it is, and a collection the later, so that its copy does not go back on sale.
func (t *tx) bringDatesBack(lastSure time.Time) error {
	ahead := t.now.Add(clockSlack)
	reset := func(table, column string, to any) *gorm.DB {
		return t.Table(table).Where(column+" > ?", ahead).Update(column, to)
	}
	movedAhead := t.Model(&ReservationEvent{}).Select("reservation_id").Where("at > ?", ahead)
	err := firstError(
		// CompleteReservations gives these their full time again.
		t.Table("reservations").Where("id IN (?)", movedAhead).Updates(map[string]any{"ends_at": nil, "remind_at": nil}),
		reset("reservation_events", "at", t.now),
		reset("reservations", "created_at", t.now),
		reset("reservations", "closed_at", t.now),
		reset("stock_imports", "created_at", t.now),
		reset("stock_imports", "updated_at", t.now),
		reset("stock_items", "added_at", lastSure),
		reset("books", "retry_at", t.now),
		reset("books", "lease_until", nil),
		reset("books", "details_due_at", t.now),
		reset("books", "cover_due_at", t.now),
		t.Model(&Mail{}).Where("due_at > ? AND due_at <> ?", ahead, never()).Update("due_at", t.now),
	)
	if err != nil {
		return err
	}
	if err := t.bringBooksBack(ahead, lastSure); err != nil {
		return err
	}
	var before StockState
	if err := readShared(t.DB, stockStateKey, &before); err != nil || !before.CountedAt.After(ahead) {
		return err
	}
	after := before
	after.CountedAt, after.MayDateFrom = lastSure, time.Time{}
	return t.saveStockState(before, after)
}

func (t *tx) bringBooksBack(ahead, lastSure time.Time) error {
	var isbns []book.ISBN
	err := t.Model(&Book{}).Where(`refreshed_at > ? OR counted_at > ? OR correction LIKE '%"offer"%'`, ahead, ahead).Pluck("isbn", &isbns).Error
	if err != nil {
		return err
	}
	for chunk := range slices.Chunk(isbns, booksInWrite) {
		err := t.changeBooks(chunk, func(b *Book) error {
			if b.RefreshedAt != nil && b.RefreshedAt.After(ahead) {
				b.RefreshedAt = &lastSure
			}
			if b.CountedAt != nil && b.CountedAt.After(ahead) {
				b.CountedAt = &lastSure
			}
			if b.Correction.EnteredAt.After(ahead) {
				b.Correction.EnteredAt = lastSure
			}
			if b.Correction.CountedAt.After(ahead) {
				b.Correction.CountedAt = lastSure
			}
			b.needsRecount = true
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}
