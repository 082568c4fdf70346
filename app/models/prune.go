package models

import (
	"context"
	"time"
)

const (
	keptChanges = 2000 // rows of the change log; a server that is further behind drops all its caches
	keptDays    = 400  // days of supplier call counts
)

// Prune deletes old changes and call counts, and expired sessions and rate limits. It also erases the personal
// details of reservations that closed more than eraseAfter ago.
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
