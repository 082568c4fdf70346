package orders

import (
	"cmp"
	"context"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/internal/db"
	"shelftalker/internal/outbox"
)

// Erase erases all that is stored under a Person's Key. Their open lines are cancelled, without a mail.
func (s *Store) Erase(ctx context.Context, key, country string) error {
	err := s.write(ctx, Terms{}, func(t *txn) error {
		lines, alerts, err := recordsOf(t.DB, key, country)
		if err != nil {
			return err
		}
		if _, err := t.move(openLines(lines), newStep(ActionCancel, "")); err != nil {
			return err
		}
		for chunk := range slices.Chunk(lines, db.MaxInList) {
			if err := t.erase(chunk); err != nil {
				return err
			}
		}
		for _, alert := range alerts {
			if err := deleteStockAlerts(t.Tx, "id = ?", alert.ID); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return s.db.Scrub(ctx)
}

// EraseOld erases the lines that closed more than a time ago.
func (s *Store) EraseOld(ctx context.Context, after time.Duration) error {
	old := func(conn *gorm.DB, now time.Time) *gorm.DB {
		return conn.Where("erased = FALSE AND closed_at <= ?", now.Add(-after))
	}
	return s.inBatches(ctx, Terms{}, old, (*txn).erase)
}

// erase removes from closed lines all that anybody typed, and their history. An order loses its person with its last line.
func (t *txn) erase(lines []Line) error {
	ids := lineIDs(lines)
	err := cmp.Or(
		t.forget(ids),
		t.Blank(linesTable, ids),
		t.Model(&Line{}).Where("id IN ?", ids).Update("must_tell", false).Error,
	)
	if err != nil {
		return err
	}
	var finished []int64
	const stillNeeded = "EXISTS (SELECT 1 FROM reservations WHERE order_id = orders.id AND reservations.erased = FALSE)"
	if err := t.Model(&Order{}).Where("id IN ? AND NOT "+stillNeeded, orderIDs(lines)).Pluck("id", &finished).Error; err != nil {
		return err
	}
	return t.Blank("orders", finished)
}

// forget deletes the history and the mails of some lines.
func (t *txn) forget(lineIDs []int64) error {
	return cmp.Or(t.Delete(&Event{}, "reservation_id IN ?", lineIDs).Error, outbox.DeleteAbout(t.Tx, linesTable, lineIDs))
}
