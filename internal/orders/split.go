package orders

import (
	"cmp"
	"context"
	"crypto/rand"
	"slices"
	"strings"

	"shelftalker/internal/db"
	"shelftalker/internal/outbox"
)

// Split moves some of a line's copies to a line of their own, as when only they have arrived. was is the
// quantity that the bookseller saw, so that a second click does not split again.
func (s *Store) Split(ctx context.Context, id int64, was, copies int, by string) error {
	return s.edit(ctx, id, eventSplit, by, func(t *txn, l *Line) error {
		if !l.Splittable() || l.Quantity != was || copies < 1 || copies >= l.Quantity {
			return ErrChanged
		}
		part := *l
		part.ID = 0
		part.Token = rand.Text()
		part.Quantity = copies
		l.Quantity -= copies
		if err := t.createLine(&part); err != nil {
			return err
		}
		if err := t.shareLastMove(l.ID, part.ID); err != nil {
			return err
		}
		return record(t.Tx, part.ID, eventSplit, by)
	})
}

// Splittable reports whether the line has several copies that may yet go different ways.
func (l *Line) Splittable() bool { return l.Quantity > 1 && (l.Status.Open() || l.Paid) }

// shareLastMove gives the part of a split line the line's last move and its unsent mails, so that both are told of or undone alike.
func (t *txn) shareLastMove(lineID, partID int64) error {
	mails, err := outbox.About(t.DB, linesTable, []int64{lineID})
	if err != nil {
		return err
	}
	for _, mail := range mails {
		if !mail.Is(MailReady, MailReminder, MailDayMoved, MailPosted, MailEventMoved) {
			continue
		}
		if err := outbox.Copy(t.Tx, mail, partID); err != nil {
			return err
		}
	}
	event, err := t.latestMove(lineID)
	if err != nil || event.ID == 0 {
		return err
	}
	event.ID = 0
	event.ReservationID = partID
	return t.Create(&event).Error
}

// Twin returns the line with which l can be joined again, or nil: another part of a split, if staff have done nothing to
// either since. history is the order's.
func (o *Order) Twin(l *Line, history History) *Line {
	for i := range slices.Backward(o.Lines) {
		if other := &o.Lines[i]; areTwins(l, other, history) {
			return other
		}
	}
	return nil
}

// areTwins demands that the lines differ in nothing but their quantity, so that joining them loses nothing.
func areTwins(a, b *Line, history History) bool {
	sameBook := a.ISBN == b.ISBN && a.Title == b.Title && a.Description == b.Description && a.Dedication == b.Dedication
	samePrices := a.SeenPrice == b.SeenPrice && a.CheckedPrice == b.CheckedPrice
	sameState := a.Kind == b.Kind && a.Status == b.Status && a.Hold == b.Hold && a.Note == b.Note
	sameMoney := a.PaymentID == b.PaymentID && a.RefundID == b.RefundID && a.Asked == b.Asked && a.Tracking == b.Tracking
	return a.ID != b.ID && sameBook && samePrices && sameMoney && sameState && endsWithSplit(history[a.ID]) && endsWithSplit(history[b.ID])
}

func endsWithSplit(events []Event) bool {
	for _, event := range slices.Backward(events) {
		if !strings.HasPrefix(event.What, eventMailed) {
			return event.What == eventSplit
		}
	}
	return false
}

// Join undoes a split. The older of the two lines gets the copies, and the other is deleted.
func (s *Store) Join(ctx context.Context, id, twinID int64, by string) error {
	partID := max(id, twinID)
	return s.edit(ctx, min(id, twinID), eventJoined, by, func(t *txn, l *Line) error {
		var part Line
		exists, err := db.Found(t.Take(&part, "id = ? AND order_id = ?", partID, l.OrderID).Error)
		if err != nil {
			return err
		}
		history, err := readHistory(t.DB, []int64{l.ID, partID})
		if err != nil {
			return err
		}
		if !exists || !areTwins(l, &part, history) {
			return ErrChanged
		}
		l.Quantity += part.Quantity
		return cmp.Or(t.Erase(db.LineID, []int64{partID}), t.Delete(&part).Error)
	})
}
