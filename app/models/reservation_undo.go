package models

import (
	"context"
	"crypto/rand"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
)

// UndoMove puts back the lines of a step as they were, except those that have been moved since.
func (s *Store) UndoMove(ctx context.Context, step, by string, terms OrderTerms) (Moved, error) {
	return s.undoEvents(ctx, eventsOfStep(s.read(ctx), step), by, terms)
}

// UndoLine is UndoMove for one of the step's lines.
func (s *Store) UndoLine(ctx context.Context, step string, lineID int64, by string, terms OrderTerms) (Moved, error) {
	return s.undoEvents(ctx, eventsOfStep(s.read(ctx), step).Where("reservation_id = ?", lineID), by, terms)
}

func eventsOfStep(db *gorm.DB, step string) *gorm.DB {
	return db.Order("id").Where("step = ? AND step <> '' AND who <> ''", step)
}

func (s *Store) undoEvents(ctx context.Context, query *gorm.DB, by string, terms OrderTerms) (moved Moved, err error) {
	var events []ReservationEvent
	if err := query.Find(&events).Error; err != nil || len(events) == 0 {
		return moved, notFoundUnless(false, err)
	}
	undo := ReservationEvent{What: eventUndone, Who: by, Step: rand.Text()}
	for batch := range slices.Chunk(events, linesInWrite) {
		if err := s.writeGivingWay(ctx, func(t *tx) error { return t.undoAll(batch, undo, terms, &moved) }); err != nil {
			return moved, err
		}
	}
	return moved, nil
}

func (t *tx) undoAll(events []ReservationEvent, undo ReservationEvent, terms OrderTerms, moved *Moved) error {
	var isbns []book.ISBN
	for _, event := range events {
		var r Reservation
		if err := t.Take(&r, "id = ?", event.ReservationID).Error; err != nil {
			return err
		}
		latest, err := t.latestMove(r.ID)
		if err != nil {
			return err
		}
		if latest.ID != event.ID || event.What == eventUndone {
			moved.Skipped = append(moved.Skipped, r.ID)
			continue
		}
		if err := t.undo(&r, event, undo.Step, terms, moved); err != nil {
			return err
		}
		undo.ID, undo.ReservationID, undo.At = 0, r.ID, t.now
		if err := t.Create(&undo).Error; err != nil {
			return err
		}
		moved.Step = undo.Step
		isbns = append(isbns, r.ISBN)
	}
	_, err := t.recountHolds(isbns)
	return err
}

// latestMove returns the event of a line's last move, or the zero value if it has none.
func (t *tx) latestMove(lineID int64) (latest ReservationEvent, err error) {
	_, err = found(t.Order("id DESC").Take(&latest, "reservation_id = ? AND step <> ''", lineID).Error)
	return latest, err
}

func (t *tx) undo(r *Reservation, event ReservationEvent, undoStep string, terms OrderTerms, moved *Moved) error {
	r.Told = r.lastNews()
	before := r.state()
	r.restore(event.StateBefore)
	if r.EndsAt != nil && !r.EndsAt.After(t.now) {
		terms.setEnd(r, t.now) // or it would lapse at once
	}
	if before.Hold != HoldCounted && before.Hold != HoldMissing {
		if err := t.reclaimFromRivals(r, event, undoStep, terms, moved); err != nil {
			return err
		}
	}
	withdrawn, err := t.withdrawMail(r, before)
	if err != nil {
		return err
	}
	moved.MailGone = moved.MailGone || event.Mailed && !withdrawn

	if event.wasNeverSaid(r, terms, t.now) {
		r.Told = event.StateBefore.Told
	}
	if r.Status != before.Status && (r.Status == ReservationReady || r.Told != r.news()) {
		if _, err := t.mailAfterMove(r, terms); err != nil {
			return err
		}
	}
	return t.saveMoved(r)
}

// wasNeverSaid reports whether the news of a move that is being undone was only assumed to have reached the line's visitor.
// Where no mail goes, staff are asked to ring: if they undo at once they have not, and later they may have.
func (e ReservationEvent) wasNeverSaid(r *Reservation, terms OrderTerms, now time.Time) bool {
	switch action := Action(e.What); {
	case e.StateBefore.Told == "":
		return false
	case action == ActionTold, action == actionDismiss:
		return true
	}
	getsMail := terms.Mail && r.Email != ""
	return !getsMail && now.Sub(e.At) <= terms.UndoTime
}

// reclaimFromRivals gives a line its old place back, unless another line of the book has been promised or given copies since event.
func (t *tx) reclaimFromRivals(r *Reservation, event ReservationEvent, undoStep string, terms OrderTerms, moved *Moved) error {
	claims := []string{eventPlaced, eventUndone, string(ActionReopen), string(ActionReady), string(ActionCollect)}
	rivals, err := found(t.Select("id").Where("id > ? AND step <> ? AND step <> ? AND what IN ?", event.ID, event.Step, undoStep, claims).
		Take(&ReservationEvent{}, "reservation_id IN (SELECT id FROM reservations WHERE isbn = ? AND id <> ?)", r.ISBN, r.ID).Error)
	if !rivals {
		return err
	}
	return t.reclaimCopies(r, terms, moved)
}
