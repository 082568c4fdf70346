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
		replaced, err := takeSnapshot(t)
		if err != nil {
			return err
		}
		tombstones, err := t.Tombstones()
		if err != nil {
			return err
		}
		if err := replace(t.DB); err != nil {
			return err
		}
		restored, err := takeSnapshot(t)
		if err != nil {
			return err
		}
		known := replaced.origin.KnowledgeOf(restored.origin)
		if replaced.orders.Lacks(restored.orders) {
			known = db.KnowsNothing
		}
		return cmp.Or(
			t.AddTombstones(tombstones...),
			t.EraseContactsAgain(),
			outbox.CarryOver(t, replaced.outbox, restored.outbox, known),
			s.orders.CarryOver(t, replaced.orders, restored.orders, known),
			t.NoteRestore(),
		)
	})
}

// snapshot is what ReplaceAll compares.
type snapshot struct {
	origin db.Origin
	outbox outbox.Snapshot
	orders orders.Snapshot
}

func takeSnapshot(t *db.Tx) (snapshot, error) {
	origin, originErr := db.ReadOrigin(t.DB)
	messages, outboxErr := outbox.TakeSnapshot(t)
	lines, ordersErr := orders.TakeSnapshot(t)
	return snapshot{origin, messages, lines}, cmp.Or(originErr, outboxErr, ordersErr)
}
