package models

import (
	"context"
	"crypto/rand"
	"slices"
)

// Move is an action on some reservations.
type Move struct {
	IDs    []int64
	Action Action
	By     string // the bookseller's name; "" for the visitor
}

// Moved is the result of a Move, or of undoing one.
type Moved struct {
	Step     string  // names the move in the history, for undoing it; "" if no line was moved
	Skipped  []int64 // the lines whose state did not allow it
	CopyGone bool    // a reopened line's copy has gone to somebody else, so the line is now to be confirmed
	MailGone bool    // the mail about an undone move had been sent already
}

// MoveReservations applies an action to each line that allows it, and queues the mails that follow.
func (s *Store) MoveReservations(ctx context.Context, move Move, terms OrderTerms) (moved Moved, err error) {
	err = s.write(ctx, func(t *tx) error {
		var lines []Reservation
		if err := t.Order("id").Find(&lines, "id IN ?", move.IDs).Error; err != nil || len(lines) == 0 {
			return notFoundUnless(false, err)
		}
		moved, err = t.move(lines, move.Action, move.By, terms)
		return err
	})
	return moved, err
}

func (t *tx) move(lines []Reservation, action Action, by string, terms OrderTerms) (moved Moved, err error) {
	if by == "" { // only a bookseller's move can be undone
		terms.UndoTime = 0
	}
	step := rand.Text()
	for i := range lines {
		r := &lines[i]
		if r.complete(); !r.Allows(action) {
			// A second click changes nothing, and is no mistake.
			if r.Status != ReservationStatus(action) {
				moved.Skipped = append(moved.Skipped, r.ID)
			}
			continue
		}
		event := ReservationEvent{ReservationID: r.ID, At: t.now, What: string(action), Who: by, Step: step, StateBefore: r.state()}
		r.apply(action, by != "", terms, t.now)
		if action == ActionReopen {
			if err := t.reclaimCopies(r, terms, &moved); err != nil {
				return moved, err
			}
		}
		withdrawn, err := t.saveMoved(r, event.StateBefore)
		if err != nil {
			return moved, err
		}
		if withdrawn && event.StateBefore.Status == ReservationReady { // so that undoing this move queues that mail again
			event.StateBefore.ReadyMailed = false
		}
		if r.Status != event.StateBefore.Status {
			if event.Mailed, err = t.mailAfterMove(r, terms); err != nil {
				return moved, err
			}
		}
		if r.Erased { // it has no history any more, and none would be erased again
			continue
		}
		if err := t.Create(&event).Error; err != nil {
			return moved, err
		}
		moved.Step = step
	}
	_, err = t.recountHolds(ReservedISBNs(lines))
	return moved, err
}

// reclaimCopies is for a line that had given up its copies and now holds them again. If they have gone, it is to be confirmed.
func (t *tx) reclaimCopies(r *Reservation, terms OrderTerms, moved *Moved) error {
	if !r.OnHold() || r.Hold == "" {
		return nil
	}
	gone, err := t.copiesGone(r)
	if gone {
		r.toConfirm(terms, t.now)
		moved.CopyGone = true
	}
	return err
}

// saveMoved stores a line that has moved from the state before. It withdraws the mails that have become wrong, and reports whether there were any
// that had not been sent.
func (t *tx) saveMoved(r *Reservation, before lineState) (withdrawn bool, err error) {
	if withdrawn, err = t.withdrawMail(r, before); err != nil {
		return false, err
	}
	if withdrawn && before.Status == ReservationReady {
		r.ReadyMailed = false
	}
	return withdrawn, t.saveReservation(r)
}

// mailAfterMove queues the mail about a line's new status, if there is one, and reports whether it did.
func (t *tx) mailAfterMove(r *Reservation, terms OrderTerms) (queued bool, err error) {
	switch {
	case r.Status == ReservationCancelled:
		queued, err = t.mailVisitor(r, MailCancelled, terms, terms.UndoTime)
	case r.Status == ReservationReady && !r.ReadyMailed:
		queued, err = t.mailVisitor(r, MailToVisitor, terms, terms.UndoTime)
	}
	if queued && err == nil {
		err = t.Model(r).Update("ready_mailed", r.Status == ReservationReady).Error
	}
	return queued, err
}

// CancelForVisitor cancels one open line of an order or, if lineID is 0, all of them. The visitor gets a mail only when
// nothing is left open, so that a long order cannot be used to send a stranger many.
func (s *Store) CancelForVisitor(ctx context.Context, number, lineID int64, terms OrderTerms) error {
	return s.write(ctx, func(t *tx) error {
		var lines []Reservation
		if err := t.Order("id").Find(&lines, "id = ? OR order_id = ?", number, number).Error; err != nil {
			return err
		}
		open := Order(lines).Open()
		lines = slices.DeleteFunc(slices.Clone(open), func(r Reservation) bool { return lineID != 0 && r.ID != lineID })
		terms.Mail = terms.Mail && len(lines) == len(open)
		_, err := t.move(lines, ActionCancel, "", terms)
		return err
	})
}
