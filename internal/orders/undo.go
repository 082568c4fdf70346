package orders

import (
	"context"
	"crypto/rand"
	"slices"

	"shelftalker/internal/db"
)

// Undo puts back the lines of a bookseller's step as they were, except those that have been moved since. If lineID is not 0, it
// puts back only that line.
func (s *Store) Undo(ctx context.Context, step string, lineID int64, by string, terms Terms) (moved Moved, err error) {
	query := s.db.Read(ctx).Order("id").Where("step = ? AND step <> '' AND who <> ''", step)
	if lineID != 0 {
		query = query.Where("reservation_id = ?", lineID)
	}
	var events []Event
	if err := query.Find(&events).Error; err != nil || len(events) == 0 {
		return moved, db.NotFoundUnless(false, err)
	}
	undo := Event{What: eventUndone, Who: by, Step: rand.Text()}
	for batch := range slices.Chunk(events, linesInWrite) {
		err := s.db.WriteGivingWay(ctx, func(tx *db.Tx) error { return s.in(tx, terms).undoAll(batch, undo, &moved) })
		if err != nil {
			return moved, err
		}
	}
	return moved, nil
}

func (t *txn) undoAll(events []Event, undo Event, moved *Moved) error {
	var undone []Line
	for _, event := range events {
		l, err := findLine(t.Where("id = ?", event.ReservationID))
		if err != nil {
			return err
		}
		latest, err := t.latestMove(l.ID)
		if err != nil {
			return err
		}
		if latest.ID != event.ID || event.What == eventUndone {
			moved.Skipped = append(moved.Skipped, l.ID)
			continue
		}
		if err := t.undoLine(l, event, undo.Step, moved); err != nil {
			return err
		}
		entry := Event{ReservationID: l.ID, At: t.Now, What: undo.What, Who: undo.Who, Step: undo.Step}
		if err := t.Create(&entry).Error; err != nil {
			return err
		}
		moved.Step = undo.Step
		undone = append(undone, *l)
	}
	if err := t.recount(undone...); err != nil {
		return err
	}
	return t.settle(undone, undo.Who)
}

// latestMove returns the event of a line's last move, or the zero value if it has none.
func (t *txn) latestMove(lineID int64) (latest Event, err error) {
	_, err = db.Found(t.Order("id DESC").Take(&latest, "reservation_id = ? AND step <> ''", lineID).Error)
	return latest, err
}

func (t *txn) undoLine(l *Line, event Event, undoStep string, moved *Moved) error {
	before := l.state()
	l.restore(event.StateBefore)
	if l.EndsAt != nil && (l.Seat || !l.EndsAt.After(t.Now)) {
		t.terms.setEnd(l, t.Now) // or it would lapse at once, or miss a change of its event
	}
	if err := t.reclaimPreorder(l, before.Status, moved); err != nil {
		return err
	}
	if before.Hold != HoldCounted && before.Hold != HoldMissing {
		if err := t.reclaimFromRivals(l, event, undoStep, moved); err != nil {
			return err
		}
	}
	withdrawn, err := t.withdrawMail(l, before)
	if err != nil {
		return err
	}
	if event.Mailed && !withdrawn {
		moved.MailGone = true
	}
	if event.wasNeverSaid(t.canMail(l), t.terms.UndoTime, t.Now) {
		l.Told = event.StateBefore.Told
	}
	if Action(event.What) == ActionTold {
		l.DayTold = event.StateBefore.DayTold
	}
	if l.Status != before.Status && (l.Status == StatusReady || l.Told != l.news()) {
		if _, err := t.mailAfterMove(l); err != nil {
			return err
		}
	}
	return t.saveMoved(l)
}

// reclaimFromRivals gives a line its old place back, unless another line of the book has been promised or given copies since event.
func (t *txn) reclaimFromRivals(l *Line, event Event, undoStep string, moved *Moved) error {
	claims := []string{eventPlaced, eventUndone, string(ActionReopen), string(ActionReady), string(ActionCollect)}
	since := t.Select("id").Where("id > ? AND step <> ? AND step <> ? AND what IN ?", event.ID, event.Step, undoStep, claims)
	rivals, err := db.Found(since.Take(&Event{}, "reservation_id IN (SELECT id FROM reservations WHERE isbn = ? AND id <> ?)", l.ISBN, l.ID).Error)
	if !rivals {
		return err
	}
	return t.reclaimCopies(l, moved)
}
