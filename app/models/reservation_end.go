package models

import (
	"context"
	"time"

	"gorm.io/gorm"
)

// OrderTerms are the shop's settings for what follows a change to a reservation.
type OrderTerms struct {
	HoldFor time.Duration // how long copies wait for the visitor
	WaitFor time.Duration // how long any other line, or a StockAlert, stays open
	Zone    *time.Location
	Mail    bool // whether mail is set up

	// UndoTime is how long the mails that follow a bookseller's move are held back, so that undoing the move stops them.
	UndoTime time.Duration
}

// linesInWrite is the most lines that one transaction of a long series changes.
const linesInWrite = 200

// remindBefore puts the reminder at about 10 in the morning, on the day before a hold's last.
const remindBefore = 38 * time.Hour

// end returns the time that is length after now. A day or more runs to the end of the shop's day.
func (terms OrderTerms) end(now time.Time, length time.Duration) time.Time {
	if length < 24*time.Hour {
		return now.Add(length)
	}
	year, month, day := now.Add(length).In(terms.Zone).Date()
	return time.Date(year, month, day+1, 0, 0, 0, 0, terms.Zone).UTC()
}

// setEnd starts the time until an open line lapses. Terms without lengths leave that to CompleteReservations.
func (terms OrderTerms) setEnd(r *Reservation, now time.Time) {
	r.EndsAt, r.RemindAt = nil, nil
	switch {
	case terms.HoldFor == 0:
	case r.OnHold():
		r.EndsAt = new(terms.end(now, terms.HoldFor))
		r.RemindAt = new(r.EndsAt.Add(-min(remindBefore, terms.HoldFor/2)))
	default:
		r.EndsAt = new(terms.end(now, terms.WaitFor))
	}
}

// inBatches calls do for the reservations that where selects, a few hundred to a transaction, until none is left. do must
// change each so that where no longer selects it. The write lock is taken only if there is work.
func (s *Store) inBatches(ctx context.Context, where func(db *gorm.DB, now time.Time) *gorm.DB, do func(*tx, []Reservation) error) error {
	for {
		if some, err := found(where(s.read(ctx), s.Now()).Select("id").Take(&Reservation{}).Error); !some {
			return err
		}
		err := s.writeGivingWay(ctx, func(t *tx) error {
			var lines []Reservation
			if err := where(t.DB, t.now).Limit(linesInWrite).Find(&lines).Error; err != nil {
				return err
			}
			return do(t, lines)
		})
		if err != nil {
			return err
		}
	}
}

// LapseReservations cancels the lines whose time is up, and queues the reminders that are due. It waits while the clock is in doubt.
func (s *Store) LapseReservations(ctx context.Context, terms OrderTerms) error {
	if doubted, err := s.clockInDoubt(ctx); doubted || err != nil {
		return err
	}
	ended := func(db *gorm.DB, now time.Time) *gorm.DB {
		return db.Where("status IN ? AND ends_at <= ?", openStatuses(), now)
	}
	err := s.inBatches(ctx, ended, func(t *tx, lines []Reservation) error {
		// A visitor whose copy went missing is waiting for the shop. Their hold ends, and their request does not.
		var lapsed []Reservation
		for _, r := range lines {
			if r.Status != ReservationNew || r.Hold != HoldMissing {
				lapsed = append(lapsed, r)
				continue
			}
			r.Told = r.lastNews()
			r.toConfirm(terms, t.now)
			if err := t.saveMoved(&r); err != nil {
				return err
			}
		}
		if _, err := t.move(lapsed, actionLapse, "", terms); err != nil {
			return err
		}
		_, err := t.recountHolds(ReservedISBNs(lines))
		return err
	})
	if err != nil {
		return err
	}
	due := func(db *gorm.DB, now time.Time) *gorm.DB { return db.Where("remind_at <= ?", now) }
	return s.inBatches(ctx, due, func(t *tx, lines []Reservation) error {
		for _, r := range lines {
			if r.Status == ReservationReady || r.OnHold() && r.Hold != HoldMissing {
				if _, err := t.mailVisitor(&r, MailReminder, terms, 0); err != nil {
					return err
				}
			}
		}
		return t.Model(&Reservation{}).Where("id IN ?", reservationIDs(lines)).Update("remind_at", nil).Error
	})
}

// CompleteReservations fills in the rows that release 1 stored, whether they came by an upgrade or by a restore. An open
// one gets its hold, and its full time from now. No mail is queued.
func (s *Store) CompleteReservations(ctx context.Context, terms OrderTerms) error {
	complete := func(t *tx, lines []Reservation) error {
		for i := range lines {
			r := &lines[i]
			if r.complete(); r.Status.Open() && r.EndsAt == nil {
				terms.setEnd(r, t.now)
			}
			if err := t.Select("order_id", "hold", "ends_at", "remind_at", "ready_mailed", "contact_key", "search_key").Updates(r).Error; err != nil {
				return err
			}
		}
		_, err := t.recountHolds(ReservedISBNs(lines))
		return err
	}
	open := func(db *gorm.DB, _ time.Time) *gorm.DB {
		return db.Where("status IN ? AND ends_at IS NULL", openStatuses())
	}
	if err := s.inBatches(ctx, open, complete); err != nil {
		return err
	}
	return s.inBatches(ctx, func(db *gorm.DB, _ time.Time) *gorm.DB { return db.Where("order_id = 0") }, complete)
}

// complete sets what a row of release 1 lacks, apart from its end.
func (r *Reservation) complete() {
	if r.OrderID != 0 {
		return
	}
	r.Hold = r.storedHold()
	r.OrderID, r.ReadyMailed = r.ID, r.Status == ReservationReady || r.Status == ReservationCollected
	if !r.Erased {
		r.updateKeys()
	}
}
