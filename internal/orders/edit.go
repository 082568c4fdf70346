package orders

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"shelftalker/app/book"
	"shelftalker/internal/db"
)

// ErrChanged refuses an edit that the line no longer allows, or that would overwrite a colleague's.
const ErrChanged = db.Refusal("That reservation has just been changed by the visitor or a colleague.")

// edit applies change to a line that has not been erased, and records it in the history as what.
func (s *Store) edit(ctx context.Context, id int64, what, by string, change func(*txn, *Line) error) error {
	return s.write(ctx, Terms{}, func(t *txn) error {
		l, err := findLine(t.Where("id = ?", id))
		if err != nil {
			return err
		}
		if l.Erased {
			return ErrChanged
		}
		before := *l
		if err := change(t, l); err != nil || *l == before {
			return err
		}
		if err := t.saveLine(l); err != nil {
			return err
		}
		if err := t.recount(*l); err != nil {
			return err
		}
		return record(t.Tx, l.ID, what, by)
	})
}

// replace sets a field, unless it has been changed to something else since the bookseller saw was.
func replace[T comparable](field *T, was, value T) error {
	if *field != was && *field != value {
		return ErrChanged
	}
	*field = value
	return nil
}

// SetNote replaces a line's private note. was is the note that the bookseller saw.
func (s *Store) SetNote(ctx context.Context, id int64, was, note, by string) error {
	return s.edit(ctx, id, eventNoted, by, func(_ *txn, l *Line) error { return replace(&l.Note, was, note) })
}

// SetTitle gives a line its title. was is the title that the bookseller saw.
func (s *Store) SetTitle(ctx context.Context, id int64, was, title, by string) error {
	return s.describe(ctx, id, by, func(l *Line) error {
		l.Title = cmp.Or(l.Title, was) // a line without one is shown with its book's
		return replace(&l.Title, was, title)
	})
}

// SetPrice gives a line its price. was is the price that the bookseller saw.
func (s *Store) SetPrice(ctx context.Context, id int64, was, price book.Money, by string) error {
	return s.describe(ctx, id, by, func(l *Line) error {
		was.Currency = l.CheckedPrice.Currency // the form shows only the amount
		return replace(&l.CheckedPrice, was, price)
	})
}

func (s *Store) describe(ctx context.Context, id int64, by string, change func(*Line) error) error {
	return s.edit(ctx, id, eventDescribed, by, func(_ *txn, l *Line) error {
		if !l.Describable() {
			return ErrChanged
		}
		l.TitleVetted = true
		return change(l)
	})
}

// Describable reports whether staff may give the line a title and a price. They may not if the visitor chose it at a price that they
// can pay, or once they are paying.
func (l *Line) Describable() bool {
	switch {
	case l.PaymentID != 0, !l.Status.Open() && !l.Unpaid():
		return false
	case l.Order.IsSale() && !l.Priced():
		return true
	}
	return !l.SeenPrice.Known() && (l.Kind != FromShelf || !l.CheckedPrice.Known())
}

// Identify gives an ISBN to a line that was asked for in words, and adds the book to the shop if it is new.
func (s *Store) Identify(ctx context.Context, id int64, isbn book.ISBN, by string) error {
	return s.edit(ctx, id, eventIdentified, by, func(t *txn, l *Line) error {
		if !l.Identifiable() {
			return ErrChanged
		}
		if l.ISBN != isbn && l.ISBN != "" { // they were another book's
			l.Title = ""
			l.CheckedPrice = book.Money{}
		}
		l.ISBN = isbn
		l.TitleVetted = true
		if err := t.books.Add(t.Tx, []book.ISBN{isbn}); err != nil {
			return err
		}
		books, err := t.books.Read(t.Tx, []book.ISBN{isbn})
		l.fillFrom(books[isbn].Copy)
		was := l.ReleaseDay
		l.takeReleaseDay(books[isbn].Copy)
		l.DayMoved = l.DayMoved || l.ReleaseDay != was // so that its end is set anew
		return err
	})
}

// Identifiable reports whether staff may set the line's ISBN, or correct the one that they set.
func (l *Line) Identifiable() bool {
	return l.Description != "" && l.Hold == "" && l.PaymentID == 0 && (l.Status == StatusNew || l.Status == StatusOrdered)
}

// fillFrom gives a line the title and the price that it lacks.
func (l *Line) fillFrom(c book.Copy) {
	l.Title = cmp.Or(l.Title, c.Title)
	if !l.Price().Known() && l.Traits == c.Listing.Traits {
		l.CheckedPrice = c.Price
	}
}

// FillLines passes a title or a price that some books have just got to those of their open lines that lack one.
func FillLines(tx *db.Tx, books map[book.ISBN]book.Copy) error {
	if len(books) == 0 {
		return nil
	}
	var lines []Line
	if err := tx.Find(&lines, "isbn IN ? AND status IN ?", slices.Collect(maps.Keys(books)), openStatuses()).Error; err != nil {
		return err
	}
	for _, l := range lines {
		l.fillFrom(books[l.ISBN])
		l.SearchKey = BookKey(l.Title, l.Description)
		if err := tx.Select("title", "checked_price", "search_key").Updates(&l).Error; err != nil {
			return err
		}
	}
	return nil
}
