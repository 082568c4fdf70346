package models

import (
	"cmp"
	"context"

	"gorm.io/gorm"

	"shelftalker/internal/db"
	"shelftalker/internal/orders"
	"shelftalker/internal/outbox"
)

// ReplaceAll runs replace, such as the restore of a backup, in a write transaction, and tells every server to drop its caches. A
// backup knows nothing of what happened after it was made, so ReplaceAll also keeps mails from being sent twice, reservations'
// references from being reused, and erased people from coming back.
func (s *Store) ReplaceAll(ctx context.Context, replace func(*gorm.DB) error) error {
	return s.db.Write(ctx, func(t *db.Tx) error {
		t.Announce(db.TopicEverything)
		origin, originErr := db.ReadOrigin(t.DB)
		messages, outboxErr := outbox.TakeSnapshot(t)
		snapshot, ordersErr := orders.TakeSnapshot(t)
		if err := cmp.Or(originErr, outboxErr, ordersErr); err != nil {
			return err
		}
		if err := replace(t.DB); err != nil {
			return err
		}
		backup, err := db.ReadOrigin(t.DB)
		if err != nil {
			return err
		}
		known := origin.Knows(backup)
		return cmp.Or(t.EraseAgain(), outbox.CarryOver(t, messages, known), s.orders.CarryOver(t, snapshot, known), t.NoteRestore())
	})
}
