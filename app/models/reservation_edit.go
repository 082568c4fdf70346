package models

import (
	"context"
	"crypto/rand"

	"shelftalker/app/book"
)

// ErrReservationChanged refuses an edit that the reservation no longer allows.
const ErrReservationChanged = Refusal("That reservation has just been changed by the visitor or a colleague.")

// editReservation applies edit to a line that has not been erased, and records it in the history as what.
func (s *Store) editReservation(ctx context.Context, id int64, what, by string, edit func(*tx, *Reservation) error) error {
	return s.write(ctx, func(t *tx) error {
		var r Reservation
		if err := t.Take(&r, "id = ?", id).Error; err != nil {
			return err
		}
		if r.complete(); r.Erased {
			return ErrReservationChanged
		}
		before := r
		if err := edit(t, &r); err != nil || r == before {
			return err
		}
		r.updateKeys()
		if err := t.saveReservation(&r); err != nil {
			return err
		}
		if _, err := t.recountHolds([]book.ISBN{r.ISBN}); err != nil {
			return err
		}
		return t.record(r.ID, what, by)
	})
}

// NoteReservation replaces a line's private note. was is the note that the bookseller saw, so that a colleague's is not lost.
func (s *Store) NoteReservation(ctx context.Context, id int64, was, note, by string) error {
	return s.editReservation(ctx, id, eventNoted, by, func(_ *tx, r *Reservation) error {
		if r.Note != was && r.Note != note {
			return ErrReservationChanged
		}
		r.Note = note
		return nil
	})
}

// IdentifyReservation gives an ISBN to a line that was asked for in words, and adds the book to the shop if it is new.
func (s *Store) IdentifyReservation(ctx context.Context, id int64, isbn book.ISBN, by string) error {
	return s.editReservation(ctx, id, eventIdentified, by, func(t *tx, r *Reservation) error {
		if !r.Identifiable() {
			return ErrReservationChanged
		}
		r.ISBN, r.Title = isbn, ""
		return t.addBooks([]book.ISBN{isbn})
	})
}

// Identifiable reports whether staff may set the line's ISBN, or correct the one that they set.
func (r *Reservation) Identifiable() bool {
	return r.Description != "" && r.Hold == "" && (r.Status == ReservationNew || r.Status == ReservationOrdered)
}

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
		return t.record(part.ID, eventSplit, by)
	})
}
