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
	// Unseen means that the lines were ticked in a list. One whose copies are not in the shop is then not collected, but skipped.
	Unseen bool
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
		var absent []int64
		if move.Unseen && move.Action == ActionCollect {
			lines, absent = withoutAbsent(lines)
		}
		moved, err = t.move(lines, move.Action, move.By, terms)
		moved.Skipped = append(moved.Skipped, absent...)
		return err
	})
	return moved, err
}

// withoutAbsent takes out the open lines whose copies are not in the shop, and returns their ids.
func withoutAbsent(lines []Reservation) (rest []Reservation, absent []int64) {
	for _, r := range lines {
		if r.Status.Open() && !r.InShop() {
			absent = append(absent, r.ID)
		} else {
			rest = append(rest, r)
		}
	}
	return rest, absent
}

func (t *tx) move(lines []Reservation, action Action, by string, terms OrderTerms) (Moved, error) {
	return t.moveInStep(lines, ReservationEvent{What: string(action), Who: by, Step: rand.Text()}, terms)
}

// moveInStep moves the lines as event says, and gives each a copy of it for its history.
func (t *tx) moveInStep(lines []Reservation, event ReservationEvent, terms OrderTerms) (moved Moved, err error) {
	action := Action(event.What)
	if event.Who == "" { // only a bookseller's move can be undone
		terms.UndoTime = 0
	}
	for i := range lines {
		r := &lines[i]
		r.complete()
		if !r.Allows(action) {
			// A second click changes nothing, and is no mistake.
			if r.Status != ReservationStatus(action) {
				moved.Skipped = append(moved.Skipped, r.ID)
			}
			continue
		}
		if err := t.moveLine(r, event, terms, &moved); err != nil {
			return moved, err
		}
	}
	_, err = t.recountHolds(ReservedISBNs(lines))
	return moved, err
}

func (t *tx) moveLine(r *Reservation, event ReservationEvent, terms OrderTerms, moved *Moved) error {
	action := Action(event.What)
	r.Told = r.lastNews()
	before := r.state()
	wasOnHold := r.OnHold()
	r.apply(action, event.Who != "", terms, t.now)
	if action == ActionReopen {
		if err := t.reopen(r, before, terms, moved); err != nil {
			return err
		}
	}
	withdrawn, err := t.withdrawMail(r, before)
	if err != nil {
		return err
	}
	if withdrawn && before.Status == ReservationReady { // so that undoing this move queues that mail again
		before.ReadyMailed = false
	}
	if r.Status != before.Status {
		if event.Mailed, err = t.mailAfterMove(r, terms); err != nil {
			return err
		}
	}

	didIt := event.Who == "" && action == ActionCancel
	knewTheDate := !event.Mailed && action == actionLapse && wasOnHold
	staffWillRing := !event.Mailed && (action == ActionReady || action == ActionCancel) // the desk asks them to, at once
	if didIt || knewTheDate || staffWillRing || action == actionDismiss {
		r.Told = r.news()
	}
	if err := t.saveMoved(r); err != nil {
		return err
	}
	if r.Erased { // it has no history any more, and none would be erased again
		return nil
	}
	event.ReservationID, event.At, event.StateBefore = r.ID, t.now, before
	moved.Step = event.Step
	return t.Create(&event).Error
}

// reopen completes the move of a line that was in the state closed.
func (t *tx) reopen(r *Reservation, closed lineState, terms OrderTerms, moved *Moved) error {
	if r.Kind != FromShelf {
		var closing ReservationEvent
		closers := []Action{ActionCollect, ActionCancel, actionLapse, actionDismiss}
		if _, err := found(t.Order("id DESC").Take(&closing, "reservation_id = ? AND what IN ?", r.ID, closers).Error); err != nil {
			return err
		}
		r.resume(closed, closing.StateBefore, terms, t.now)
	}
	return t.reclaimCopies(r, terms, moved)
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

// saveMoved stores a line that has moved, once its mails are queued or withdrawn.
func (t *tx) saveMoved(r *Reservation) error {
	if err := t.updateMustTell(r); err != nil {
		return err
	}
	return t.saveReservation(r)
}

// mailAfterMove queues the mail about a line's new status, if there is one, and reports whether it did.
func (t *tx) mailAfterMove(r *Reservation, terms OrderTerms) (queued bool, err error) {
	switch {
	case r.Lapsed && r.Told == newsCancelled: // it is lapsing again, after a restore
	case r.Status == ReservationCancelled:
		queued, err = t.mailVisitor(r, MailCancelled, terms, terms.UndoTime)
	case r.Status == ReservationReady && !r.ReadyMailed:
		queued, err = t.mailVisitor(r, MailToVisitor, terms, terms.UndoTime)
	}
	if queued {
		r.ReadyMailed = r.Status == ReservationReady
	}
	return queued, err
}

// CancelForVisitor cancels one open line of an order or, if lineID is 0, all of them. The visitor gets a mail only when
// nothing is left open, so that a long order cannot be used to send a stranger many. The shop gets one if it has ordered the book.
func (s *Store) CancelForVisitor(ctx context.Context, number, lineID int64, terms OrderTerms) error {
	return s.write(ctx, func(t *tx) error {
		var lines []Reservation
		if err := t.Order("id").Find(&lines, "id = ? OR order_id = ?", number, number).Error; err != nil {
			return err
		}
		open := Order(lines).Open()
		lines = slices.DeleteFunc(slices.Clone(open), func(r Reservation) bool { return lineID != 0 && r.ID != lineID })
		for _, r := range lines {
			if terms.Mail && r.OrderedIn() {
				if err := t.Create(&Mail{ReservationID: r.ID, Kind: MailWithdrawn, DueAt: t.now}).Error; err != nil {
					return err
				}
			}
		}
		terms.Mail = terms.Mail && len(lines) == len(open)
		_, err := t.move(lines, ActionCancel, "", terms)
		return err
	})
}
