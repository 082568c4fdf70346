package orders

import (
	"context"
	"slices"

	"shelftalker/internal/db"
)

// A backup takes the shop back in time, but not its customers: they have had mails and references since, and some have been
// erased. What is known of that, from the content that is being replaced, is carried over. If there was none, as on a new machine,
// the worst is assumed.

const (
	// firstReferenceKey names the shared value that holds the lowest id that the next order may have.
	firstReferenceKey = "first_reference"
	// referenceMargin is the fewest references that are left unused after a restore, for the orders that it may have lost.
	referenceMargin = 1000
)

// Snapshot is what a restore compares. Its lines have only the columns that it needs.
type Snapshot struct {
	lines         map[string]Line // by token
	alerts        []string        // tokens
	nextReference int64
}

// TakeSnapshot is called before a restore.
func TakeSnapshot(tx *db.Tx) (s Snapshot, err error) {
	var lines []Line
	err = db.FirstError(
		tx.Select("id", "token", "kind", "status", "told", "ready_mailed", "remind_at", "erased").Find(&lines),
		tx.Model(&StockAlert{}).Pluck("token", &s.alerts),
	)
	if err != nil {
		return s, err
	}
	err = db.ReadShared(tx.DB, firstReferenceKey, &s.nextReference)
	s.lines = make(map[string]Line, len(lines))
	for _, l := range lines {
		s.lines[l.Token] = l
		s.nextReference = max(s.nextReference, l.ID+1)
	}
	return s, err
}

// CarryOver follows the restore of the shop's own backup over what the snapshot was taken of.
func (s *Store) CarryOver(tx *db.Tx, before Snapshot) error {
	restored, err := TakeSnapshot(tx)
	if err != nil {
		return err
	}
	for _, token := range restored.alerts {
		if slices.Contains(before.alerts, token) {
			continue
		}
		if err := deleteStockAlerts(tx, "token = ?", token); err != nil { // it has been answered, cancelled or erased
			return err
		}
	}
	var erasedSince []int64
	for token, l := range restored.lines {
		later, known := before.lines[token]
		if !known || l.Erased {
			continue
		}
		if later.Erased {
			erasedSince = append(erasedSince, l.ID)
		} else if err := carryNews(tx, l, later); err != nil {
			return err
		}
	}
	for ids := range slices.Chunk(erasedSince, db.MaxInList) {
		lines, err := findLines(tx.Where("id IN ?", ids).Order("id"))
		if err != nil {
			return err
		}
		if err := s.in(tx, Terms{}).closeAndErase(lines); err != nil {
			return err
		}
	}
	return tx.WriteShared(firstReferenceKey, max(before.nextReference, restored.nextReference))
}

// carryNews gives a restored line what its visitor has been told since. Staff are asked to tell them if that is not true again.
func carryNews(tx *db.Tx, l, later Line) error {
	remindedSince := l.RemindAt != nil && later.RemindAt == nil
	if later.Told == l.Told && !remindedSince {
		return nil
	}
	changes := map[string]any{
		"told":         later.Told,
		"must_tell":    later.Status != StatusCollected && later.Told.misleads(l.news()),
		"ready_mailed": later.ReadyMailed,
	}
	if remindedSince {
		changes["remind_at"] = nil
	}
	return tx.Model(&l).Updates(changes).Error
}

// AssumeTheWorst follows any other restore. It takes the mails that have fallen due since the backup as sent, and leaves unused
// more references than the shop gives in a quarter of a year.
func (before Snapshot) AssumeTheWorst(tx *db.Tx) error {
	restored, err := TakeSnapshot(tx)
	if err != nil {
		return err
	}
	if err := deleteStockAlerts(tx, "queued = TRUE"); err != nil {
		return err
	}
	var recent int64
	err = db.FirstError(
		tx.Model(&Line{}).Where("order_id IN (SELECT id FROM orders WHERE created_at > ?)", tx.Now.AddDate(0, -3, 0)).Count(&recent),
		tx.Model(&Line{}).Where("remind_at <= ?", tx.Now).Update("remind_at", nil),
		tx.Model(&Line{}).Where("status IN ? AND ends_at <= ?", openStatuses(), tx.Now).Update("told", newsCancelled),
	)
	if err != nil {
		return err
	}
	return tx.WriteShared(firstReferenceKey, max(before.nextReference, restored.nextReference+recent+referenceMargin))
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
