package orders

import (
	"context"

	"shelftalker/internal/db"
)

// An order's reference is the next id in the table, except after a restore, which may have lost orders whose customers have theirs.

const (
	// firstReferenceKey names the shared value that holds the lowest id that the next order may have.
	firstReferenceKey = "first_reference"
	// referenceMargin is the fewest references that are left unused after a restore, for the orders that it may have lost.
	referenceMargin = 1000
)

// carryReference goes on from the last reference that the shop gave. If that is not known, it leaves unused more references than
// the shop gives in a quarter of a year.
func carryReference(tx *db.Tx, replaced, restored Snapshot, known db.Knowledge) error {
	next := restored.nextReference
	if known == db.KnowsNothing {
		var recent int64
		lastQuarter := tx.Model(&Line{}).Where("order_id IN (SELECT id FROM orders WHERE created_at > ?)", tx.Now.AddDate(0, -3, 0))
		if err := lastQuarter.Count(&recent).Error; err != nil {
			return err
		}
		next += recent + referenceMargin
	}
	return tx.WriteShared(firstReferenceKey, max(replaced.nextReference, next))
}

// NextReference returns the number that the next order will have, right after a restore.
func (s *Store) NextReference(ctx context.Context) (next int64, err error) {
	err = db.ReadShared(s.db.Read(ctx), firstReferenceKey, &next)
	return next, err
}

// SkipReferencesPast leaves unused a reference that was given elsewhere, and those that may have followed it.
func (s *Store) SkipReferencesPast(ctx context.Context, reference int64) error {
	return s.db.Write(ctx, func(tx *db.Tx) error {
		var next int64
		if err := db.ReadShared(tx.DB, firstReferenceKey, &next); err != nil {
			return err
		}
		return tx.WriteShared(firstReferenceKey, max(next, reference+referenceMargin))
	})
}

// takeReference returns the id that a new order must have, or 0 for the next in the table.
func (t *txn) takeReference() (id int64, err error) {
	if err := db.ReadShared(t.DB, firstReferenceKey, &id); err != nil || id == 0 {
		return 0, err
	}
	var last int64
	if err := t.Model(&Line{}).Select("COALESCE(MAX(id), 0)").Scan(&last).Error; err != nil {
		return 0, err
	}
	return max(id, last+1), t.DeleteShared(firstReferenceKey)
}
