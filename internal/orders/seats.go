package orders

import (
	"context"
	"slices"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/words"
	"shelftalker/config"
	"shelftalker/internal/db"
	"shelftalker/internal/outbox"
)

// The seats at an event are a listing with a count, so they are held, paid for and cancelled like copies. A line for seats differs in this:
//
//   - It is never posted, and is not on the desk unless something is wrong. Ticking a guest off collects it.
//   - It has the Event as its guest last heard of it. Its RemindAt is not for a reminder, but is when to compare that with the event.
//   - It stays open until the event is long over, and then closes without a mail or a refund.

const (
	// EventGrace is how long after an event is changed its guests are told. Until then staff can put a mistake right, and several
	// changes make one mail.
	EventGrace = 10 * time.Minute
	// keptAfterEvent allows for an event that is postponed or cancelled only after its day.
	keptAfterEvent = 7 * config.Day
)

// MailEventMoved tells a guest that an event has another time or place.
var MailEventMoved = outbox.Kind{Name: "event_moved", About: linesTable, Priority: outbox.Bulk, Claimed: recordMoveNews, Ended: recordMail}

// EventChanged has the guests of an event told, if need be. Whoever stores the event calls it, in the same transaction.
func EventChanged(tx *db.Tx, seats book.ISBN) error {
	changed := tx.Model(&Line{}).Where("isbn = ? AND status IN ?", seats, openStatuses()).Update("remind_at", tx.Now.Add(EventGrace))
	if changed.RowsAffected > 0 {
		tx.Announce(db.JobOrders)
	}
	return changed.Error
}

// followEvents compares what the guests of some lines have heard with their events.
func (t *txn) followEvents(lines []Line) error {
	if len(lines) == 0 {
		return nil
	}
	books, err := t.books.Read(t.Tx, ISBNs(lines))
	if err != nil {
		return err
	}
	var calledOff []Line
	for _, l := range lines {
		event := books[l.ISBN].Listing.Event
		switch {
		case event.Cancelled:
			calledOff = append(calledOff, l)
			continue
		case event.Start.IsZero(): // it has been deleted
			continue
		case !event.Start.Equal(l.Event.Start) || event.Place != l.Event.Place:
			l.Told = newsOtherEvent
			if _, err := t.mailVisitor(MailEventMoved, &l, 0); err != nil {
				return err
			}
		}
		l.Event = event.AsTold()
		if !l.Tentative {
			t.terms.setEnd(&l, t.Now)
		}
		if err := t.saveMoved(&l); err != nil {
			return err
		}
	}
	_, err = t.move(calledOff, newStep(actionCallOff, ""))
	return err
}

// Seats returns the listing of an event's seats, whether or not they are on sale. It is the zero Book if the event has none.
func (s *Store) Seats(ctx context.Context, code book.ISBN) (Book, error) {
	books, err := s.books.Find(ctx, []book.ISBN{code})
	return books[code], err
}

// Guests returns the lines for an event's seats that stand, by their guests' names.
func (s *Store) Guests(ctx context.Context, code book.ISBN) ([]Line, error) {
	lines, err := s.linesToShow(ctx, s.db.Read(ctx).Where("isbn = ? AND status <> ? AND returned = FALSE", code, StatusCancelled).Order("id"))
	names := make(map[int64]string, len(lines))
	for _, l := range lines {
		names[l.ID] = words.Fold(l.Order.Name)
	}
	slices.SortStableFunc(lines, func(a, b Line) int { return strings.Compare(names[a.ID], names[b.ID]) })
	return lines, err
}

// OnlySeats reports whether an order has nothing else.
func (o *Order) OnlySeats() bool {
	return len(o.Lines) > 0 && !slices.ContainsFunc(o.Lines, func(l Line) bool { return !l.Seat })
}
