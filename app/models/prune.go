package models

import (
	"context"
	"time"
)

const (
	keptChanges = 2000 // a server further behind than this drops everything that it holds
	keptDays    = 400
)

// Prune deletes what has served its purpose, and erases the personal details
// of reservations that closed longer ago than eraseAfter.
func (s *Store) Prune(ctx context.Context, eraseAfter time.Duration) error {
	return s.write(ctx, func(t *tx) error {
		return firstError(
			t.Delete(&change{}, "seq < (SELECT value FROM counters) - ?", keptChanges),
			t.Delete(&session{}, "expires_at < ?", t.now),
			t.Delete(&throttle{}, "resets_at < ?", t.now),
			t.Delete(&SupplierDay{}, "day < ?", t.now.AddDate(0, 0, -keptDays).Format(time.DateOnly)),
			t.Exec("UPDATE reservations SET name = '', email = '', phone = '', erased = TRUE WHERE erased = FALSE AND closed_at <= ?",
				t.now.Add(-eraseAfter)),
		)
	})
}
