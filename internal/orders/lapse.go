package orders

import (
	"context"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/internal/db"
	"shelftalker/internal/payments"
)

// mayLapse leaves out the lines that are paid for, which staff follow up instead, and those that are being paid for. Seats end with their event.
const mayLapse = "payment_id = 0 OR seat = TRUE AND paid = TRUE"

// Lapse follows release days, cancels the lines whose time is up, and queues the reminders that are due.
// It waits while the clock is in doubt.
func (s *Store) Lapse(ctx context.Context, terms Terms) error {
	if doubted, err := s.db.ClockInDoubt(ctx); doubted || err != nil {
		return err
	}
	if err := s.followReleaseDays(ctx, terms); err != nil {
		return err
	}
	ended := func(conn *gorm.DB, now time.Time) *gorm.DB {
		return conn.Where("status IN ? AND ends_at <= ?", openStatuses(), now).Where(mayLapse)
	}
	if err := s.inBatches(ctx, terms, ended, (*txn).lapse); err != nil {
		return err
	}
	toRemind := func(conn *gorm.DB, now time.Time) *gorm.DB { return conn.Where("remind_at <= ?", now) }
	return s.inBatches(ctx, terms, toRemind, (*txn).remind)
}

func (t *txn) lapse(lines []Line) error {
	var lapsed, over []Line
	for _, l := range lines {
		if l.Tentative && l.Order.Ledger.Latest(payments.Open).ID != 0 { // the rest of its order is being paid for, and followUnpaid ends it
			if err := t.Model(&l).Update("ends_at", t.Now.Add(t.terms.timeToPay())).Error; err != nil {
				return err
			}
			continue
		}
		if l.Seat && !l.Tentative && l.OnHold() && l.Hold != HoldMissing {
			over = append(over, l)
			continue
		}
		if l.Status != StatusNew || l.Hold != HoldMissing || l.Tentative {
			lapsed = append(lapsed, l)
			continue
		}
		// A visitor whose copy went missing is waiting for the shop. Their hold ends, and their request does not.
		l.await(StatusNew, ToConfirm, t.terms, t.Now)
		if err := t.saveMoved(&l); err != nil {
			return err
		}
	}
	if _, err := t.move(lapsed, newStep(actionLapse, "")); err != nil {
		return err
	}
	if _, err := t.move(over, newStep(actionEventOver, "")); err != nil {
		return err
	}
	return t.recount(lines...)
}

func (t *txn) remind(lines []Line) error {
	if err := t.followEvents(slices.DeleteFunc(slices.Clone(lines), func(l Line) bool { return !l.Seat })); err != nil {
		return err
	}
	for _, l := range lines {
		copyIsThere := l.Status == StatusReady || l.OnHold() && l.Hold != HoldMissing
		if !copyIsThere || l.Seat || !l.needsReminder() || l.Told == newsCollected { // see carryNews
			continue
		}
		if _, err := t.mailVisitor(MailReminder, &l, 0); err != nil {
			return err
		}
	}
	return t.Model(&Line{}).Where("id IN ?", lineIDs(lines)).Update("remind_at", nil).Error
}

// nextLapse returns when Lapse next has work, or zero if it has none.
func (s *Store) nextLapse(ctx context.Context) (time.Time, error) {
	if !s.db.ClockJumpedFrom().IsZero() { // what is overdue must wait
		return time.Time{}, nil
	}
	end, err := db.FirstTime(s.db.Read(ctx).Model(&Line{}).Where(mayLapse), "ends_at")
	if err != nil {
		return time.Time{}, err
	}
	reminder, err := db.FirstTime(s.db.Read(ctx).Model(&Line{}), "remind_at")
	if err != nil {
		return time.Time{}, err
	}
	release, err := s.nextReleaseDay(ctx)
	return db.Earliest(db.Earliest(end, reminder), release), err
}

// SetMissingEnds gives its full time, from now, to each open line that has no end, and holds its copies. An upgrade, a restore or
// the correction of a clock may leave such lines, because the length of that time is a setting which they do not know.
func (s *Store) SetMissingEnds(ctx context.Context, terms Terms) error {
	if terms.HoldFor == 0 {
		return nil
	}
	endless := func(conn *gorm.DB, _ time.Time) *gorm.DB {
		return conn.Where("status IN ? AND ends_at IS NULL", openStatuses())
	}
	return s.inBatches(ctx, terms, endless, func(t *txn, lines []Line) error {
		for _, l := range lines {
			terms.setEnd(&l, t.Now)
			if err := t.Select("ends_at", "remind_at").Updates(&l).Error; err != nil {
				return err
			}
		}
		return t.recount(lines...)
	})
}

// BringDatesBack corrects what was stored while the clock was ahead. A collection gets the latest time that it may have had, so
// that its copy does not go back on sale.
func BringDatesBack(tx *db.Tx, wrong db.WrongDates) error {
	tx.Announce(db.JobOrders)
	movedAhead := tx.Model(&Event{}).Select("reservation_id").Where("at > ?", wrong.After)
	if err := payments.BringDatesBack(tx, wrong); err != nil {
		return err
	}
	return db.FirstError(
		tx.Model(&Line{}).Where("id IN (?)", movedAhead).Updates(map[string]any{"ends_at": nil, "remind_at": nil}), // see SetMissingEnds
		wrong.Reset(tx, "reservation_events", "at", tx.Now),
		wrong.Reset(tx, "orders", "created_at", tx.Now),
		wrong.Reset(tx, linesTable, "closed_at", tx.Now),
	)
}
