package models

import (
	"context"
	"crypto/rand"
	"slices"
	"strings"
)

// SplitReservation moves some of an open line's copies to a line of their own, as when only they have arrived. was is the
// quantity that the bookseller saw, so that a second click does not split again.
func (s *Store) SplitReservation(ctx context.Context, id int64, was, copies int, by string) error {
	return s.editReservation(ctx, id, eventSplit, by, func(t *tx, r *Reservation) error {
		if !r.Status.Open() || r.Quantity != was || copies < 1 || copies >= r.Quantity {
			return ErrReservationChanged
		}
		part := *r
		part.ID, part.Token, part.Quantity = 0, rand.Text(), copies
		r.Quantity -= copies
		if err := t.Create(&part).Error; err != nil {
			return err
		}
		if err := t.shareLastMove(r.ID, part.ID); err != nil {
			return err
		}
		return t.record(part.ID, eventSplit, by)
	})
}

// shareLastMove gives the part of a split line the line's last move and its unsent mails, so that both are told of or undone alike.
func (t *tx) shareLastMove(lineID, partID int64) error {
	var mails []Mail
	if err := t.Find(&mails, "reservation_id = ? AND kind IN ?", lineID, []MailKind{MailToVisitor, MailReminder}).Error; err != nil {
		return err
	}
	for _, mail := range mails {
		mail.ID, mail.ReservationID = 0, partID
		if err := t.Create(&mail).Error; err != nil {
			return err
		}
	}
	event, err := t.latestMove(lineID)
	if err != nil || event.ID == 0 {
		return err
	}
	event.ID, event.ReservationID = 0, partID
	return t.Create(&event).Error
}

// SplitTwin returns the line with which r can be joined again, or nil: the other part of a split, if staff have done nothing to
// either since. history is the order's.
func (o Order) SplitTwin(r *Reservation, history map[int64][]ReservationEvent) *Reservation {
	for i, other := range slices.Backward(o) {
		alike := other.ISBN == r.ISBN && other.Description == r.Description && other.Status == r.Status && other.Hold == r.Hold && other.Note == r.Note
		if other.ID != r.ID && alike && endsWithSplit(history[r.ID]) && endsWithSplit(history[other.ID]) {
			return &o[i]
		}
	}
	return nil
}

func endsWithSplit(events []ReservationEvent) bool {
	for _, event := range slices.Backward(events) {
		if !strings.HasPrefix(event.What, "mailed_") {
			return event.What == eventSplit
		}
	}
	return false
}

// JoinReservations undoes a split. The older of the two lines gets the copies, and the other is deleted.
func (s *Store) JoinReservations(ctx context.Context, id, twinID int64, by string) error {
	partID := max(id, twinID)
	return s.editReservation(ctx, min(id, twinID), eventJoined, by, func(t *tx, r *Reservation) error {
		var part Reservation
		exists, err := found(t.Take(&part, "id = ? AND order_id = ?", partID, r.OrderID).Error)
		if err != nil {
			return err
		}
		var events []ReservationEvent
		if err := t.Order("id").Find(&events, "reservation_id IN ?", []int64{r.ID, partID}).Error; err != nil {
			return err
		}
		history := map[int64][]ReservationEvent{}
		for _, event := range events {
			history[event.ReservationID] = append(history[event.ReservationID], event)
		}
		if !exists || (Order{part}).SplitTwin(r, history) == nil {
			return ErrReservationChanged
		}
		r.Quantity += part.Quantity
		return firstError(
			t.Delete(&ReservationEvent{}, "reservation_id = ?", partID),
			t.Delete(&Mail{}, "reservation_id = ?", partID),
			t.Delete(&Reservation{}, "id = ?", partID),
		)
	})
}
