package models

import (
	"cmp"
	"context"
	"time"

	"gorm.io/gorm"
)

const (
	keptChanges = 2000 // rows of the change log; a server that is further behind drops all its caches
	keptDays    = 400  // days of supplier call counts
)

// Prune deletes old changes and call counts, and expired sessions, links, rate limits and stock alerts. It also erases the personal
// details of reservations that closed more than eraseAfter ago. It waits while the clock is in doubt.
func (s *Store) Prune(ctx context.Context, eraseAfter time.Duration) error {
	if doubted, err := s.clockInDoubt(ctx); doubted || err != nil {
		return err
	}
	err := s.write(ctx, func(t *tx) error {
		return cmp.Or(t.deleteStockAlerts("ends_at <= ?", t.now), firstError(
			t.Delete(&change{}, "seq < (SELECT value FROM counters) - ?", keptChanges),
			t.Delete(&session{}, "expires_at < ?", t.now),
			t.Delete(&passwordLink{}, "expires_at < ?", t.now),
			t.Delete(&throttle{}, "resets_at < ?", t.now),
			t.Delete(&SupplierDay{}, "day < ?", t.now.AddDate(0, 0, -keptDays).Format(time.DateOnly)),
		))
	})
	if err != nil {
		return err
	}
	old := func(db *gorm.DB, now time.Time) *gorm.DB {
		return db.Where("erased = FALSE AND closed_at <= ?", now.Add(-eraseAfter))
	}
	// A server of release 1 erases only the columns that it knows.
	halfErased := func(db *gorm.DB, _ time.Time) *gorm.DB { return db.Where("contact_key > '' AND erased = TRUE") }
	erase := func(t *tx, lines []Reservation) error { return t.eraseReservations(reservationIDs(lines)) }
	return cmp.Or(s.inBatches(ctx, old, erase), s.inBatches(ctx, halfErased, erase), s.scrubIfDue(ctx))
}
