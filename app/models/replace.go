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
		keyBefore, keyErr := db.StoredSigningKey(t.DB)
		unsent, outboxErr := outbox.ReadUnsent(t)
		snapshot, ordersErr := orders.TakeSnapshot(t)
		if err := cmp.Or(keyErr, outboxErr, ordersErr); err != nil {
			return err
		}
		if err := replace(t.DB); err != nil {
			return err
		}
		keyAfter, err := db.StoredSigningKey(t.DB)
		if err != nil {
			return err
		}
		sameShop := keyBefore != "" && keyBefore == keyAfter
		if sameShop {
			return cmp.Or(outbox.KeepOnly(t, unsent), s.orders.CarryOver(t, snapshot))
		}
		return cmp.Or(outbox.AssumeSent(t), snapshot.AssumeTheWorst(t))
	})
}
