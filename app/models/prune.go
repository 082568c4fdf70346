package models

import (
	"cmp"
	"context"
	"time"

	"shelftalker/internal/db"
	"shelftalker/internal/orders"
	"shelftalker/internal/throttle"
)

// keptDays is how long the counts of supplier calls are kept.
const keptDays = 400

// Prune deletes old changes and call counts, and expired sessions, links, rate limits and stock alerts. It also erases the personal
// details of reservations that closed more than eraseAfter ago. It waits while the clock is in doubt.
func (s *Store) Prune(ctx context.Context, eraseAfter time.Duration) error {
	if doubted, err := s.db.ClockInDoubt(ctx); doubted || err != nil {
		return err
	}
	err := s.write(ctx, func(t *tx) error {
		own := db.FirstError(
			t.Delete(&session{}, "expires_at < ?", t.Now),
			t.Delete(&passwordLink{}, "expires_at < ?", t.Now),
			t.Delete(&SupplierDay{}, "day < ?", t.Now.AddDate(0, 0, -keptDays).Format(time.DateOnly)),
		)
		return cmp.Or(own, t.PruneChanges(), throttle.Prune(t.Tx), orders.PruneStockAlerts(t.Tx))
	})
	if err != nil {
		return err
	}
	return cmp.Or(s.orders.EraseOld(ctx, eraseAfter), s.db.ScrubIfDue(ctx))
}
