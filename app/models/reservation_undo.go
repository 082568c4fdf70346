package models

import (
	"context"
	"crypto/rand"

	"shelftalker/app/book"
)

// UndoMove puts back the lines of a step as they were, except those that have been moved since.
func (s *Store) UndoMove(ctx context.Context, step, by string, terms OrderTerms) (moved Moved, err error) {
	err = s.write(ctx, func(t *tx) error {
		var events []ReservationEvent
		if err := t.Order("id").Find(&events, "step = ? AND step <> '' AND who <> ''", step).Error; err != nil || len(events) == 0 {
			return notFoundUnless(false, err)
		}
		var isbns []book.ISBN
		undo := rand.Text()
		for _, event := range events {
			var latest ReservationEvent
			var r Reservation
			err := firstError(t.Order("id DESC").Take(&latest, "reservation_id = ? AND step <> ''", event.ReservationID), t.Take(&r, "id = ?", event.ReservationID))
			if err != nil {
				return err
			}
			if latest.ID != event.ID || event.What == eventUndone {
				moved.Skipped = append(moved.Skipped, r.ID)
				continue
			}
			if err := t.undo(&r, event, undo, terms, &moved); err != nil {
				return err
			}
			if err := t.Create(&ReservationEvent{ReservationID: r.ID, At: t.now, What: eventUndone, Who: by, Step: undo}).Error; err != nil {
				return err
			}
			moved.Step, isbns = undo, append(isbns, r.ISBN)
		}
		_, err := t.recountHolds(isbns)
		return err
	})
	return moved, err
}

func (t *tx) undo(r *Reservation, event ReservationEvent, undoStep string, terms OrderTerms, moved *Moved) error {
	before := r.state()
	if r.restore(event.StateBefore); r.EndsAt != nil && !r.EndsAt.After(t.now) {
		terms.setEnd(r, t.now) // or it would lapse at once
	}
	// The line gets its old place back unless another line of the book has been promised or given copies meanwhile.
	claims := []string{eventPlaced, eventUndone, string(ActionReopen), string(ActionReady), string(ActionCollect)}
	rivals, err := found(t.Select("id").Where("id > ? AND step <> ? AND step <> ? AND what IN ?", event.ID, event.Step, undoStep, claims).
		Take(&ReservationEvent{}, "reservation_id IN (SELECT id FROM reservations WHERE isbn = ? AND id <> ?)", r.ISBN, r.ID).Error)
	if rivals && before.Hold != HoldCounted && before.Hold != HoldMissing {
		err = t.reclaimCopies(r, terms, moved)
	}
	if err != nil {
		return err
	}
	withdrawn, err := t.saveMoved(r, before)
	moved.MailGone = moved.MailGone || event.Mailed && !withdrawn
	if err == nil && r.Status == ReservationReady && before.Status != r.Status {
		_, err = t.mailAfterMove(r, terms)
	}
	return err
}
