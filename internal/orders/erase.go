package orders

import (
	"cmp"
	"context"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/internal/contact"
	"shelftalker/internal/db"
	"shelftalker/internal/payments"
)

// Erase erases all that is stored under a Person's Key. Their open lines are cancelled and refunded, without a mail.
func (s *Store) Erase(ctx context.Context, key, country string) error {
	err := s.write(ctx, Terms{}, func(t *txn) error {
		lines, _, err := recordsOf(t.DB, key, country)
		if err != nil {
			return err
		}
		if err := t.closeAndErase(lines); err != nil {
			return err
		}
		if err := t.AddTombstonesWhere("orders", "id IN ?", orderIDs(lines)); err != nil {
			return err
		}
		return t.Erase(db.Contact, append(contact.Spellings(key), key))
	})
	if err != nil {
		return err
	}
	return s.db.Scrub(ctx)
}

// closeAndErase erases lines, and first cancels those that are open. With empty Terms in the txn, that sends no mail.
func (t *txn) closeAndErase(lines []Line) error {
	if _, err := t.move(openLines(lines), newStep(ActionCancel, "")); err != nil {
		return err
	}
	for chunk := range slices.Chunk(lines, db.MaxInList) {
		if err := t.erase(chunk); err != nil {
			return err
		}
	}
	return nil
}

// EraseOld erases the lines that closed more than a time ago, unless they are Sold.
func (s *Store) EraseOld(ctx context.Context, after time.Duration) error {
	return s.eraseOld(ctx, after, "sold = FALSE")
}

// EraseOldSales is EraseOld for those. It spares a line while its customer may have to be reached about money. It waits while the clock is in doubt.
func (s *Store) EraseOldSales(ctx context.Context, after time.Duration) error {
	if doubted, err := s.db.ClockInDoubt(ctx); doubted || err != nil {
		return err
	}
	return s.eraseOld(ctx, after, "sold = TRUE AND withdrawing = FALSE AND order_id NOT IN (?)", payments.OrdersAwaitingRefund(s.db.Read(ctx)))
}

func (s *Store) eraseOld(ctx context.Context, after time.Duration, condition string, values ...any) error {
	old := func(conn *gorm.DB, now time.Time) *gorm.DB {
		return conn.Where("erased = FALSE AND closed_at <= ?", now.Add(-after)).Where(condition, values...)
	}
	return s.inBatches(ctx, Terms{}, old, (*txn).erase)
}

// erase removes from closed lines all that anybody typed, and their history. An order loses its person with its last line.
func (t *txn) erase(lines []Line) error {
	ids := lineIDs(lines)
	err := cmp.Or(
		t.Erase(db.LineID, ids),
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
	return t.Erase(db.OrderID, finished)
}
