package models

import (
	"cmp"
	"context"
	"maps"
	"slices"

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
		r.complete()
		if r.Erased {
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
		if r.ISBN != isbn && r.ISBN != "" { // they were another book's
			r.Title, r.CheckedPrice = "", book.Money{}
		}
		r.ISBN, r.TitleVetted = isbn, true
		if err := t.addBooks([]book.ISBN{isbn}); err != nil {
			return err
		}
		books, err := booksByISBN(t.DB, []book.ISBN{isbn})
		if err == nil {
			r.fillFrom(books[isbn])
		}
		return err
	})
}

// fillFrom gives a line the title and the price that it lacks.
func (r *Reservation) fillFrom(b *Book) {
	c := b.storedCopy()
	r.Title = cmp.Or(r.Title, c.Title)
	if !r.Price().Known() {
		r.CheckedPrice = c.Price
	}
}

// fillLines is fillFrom for the open lines of books that have just got a title or a price.
func (t *tx) fillLines(books map[book.ISBN]*Book) error {
	if len(books) == 0 {
		return nil
	}
	var lines []Reservation
	if err := t.Find(&lines, "isbn IN ? AND status IN ?", slices.Collect(maps.Keys(books)), openStatuses()).Error; err != nil {
		return err
	}
	for _, r := range lines {
		r.fillFrom(books[r.ISBN])
		r.updateKeys()
		if err := t.Select("title", "checked_price", "search_key").Updates(&r).Error; err != nil {
			return err
		}
	}
	return nil
}

// DescribeReservation sets the title and the price that staff give a line. One that is nil stays as it is.
func (s *Store) DescribeReservation(ctx context.Context, id int64, title *string, price *book.Money, by string) error {
	return s.editReservation(ctx, id, eventDescribed, by, func(_ *tx, r *Reservation) error {
		if !r.Describable() {
			return ErrReservationChanged
		}
		if title != nil {
			r.Title = *title
		}
		if price != nil {
			r.CheckedPrice = *price
		}
		r.TitleVetted = true
		return nil
	})
}

// Describable reports whether staff may give the line a title and a price. They may not if the visitor chose it at a price.
func (r *Reservation) Describable() bool {
	return r.Status.Open() && !r.SeenPrice.Known() && (r.Kind != FromShelf || !r.CheckedPrice.Known())
}

// Identifiable reports whether staff may set the line's ISBN, or correct the one that they set.
func (r *Reservation) Identifiable() bool {
	return r.Description != "" && r.Hold == "" && (r.Status == ReservationNew || r.Status == ReservationOrdered)
}
