package models

import (
	"context"
	"errors"
	"slices"
	"time"

	"gorm.io/gorm"
)

// Mail is a message in the outbox. Its text is composed only when it is sent, so the outbox holds no personal
// details.
type Mail struct {
	ID            int64
	ReservationID int64 // the line that it is about; for a mail about a new order, the first
	AlertID       int64 // instead, for MailBackInStock
	UserID        int64 // instead, for MailPasswordLink
	BatchID       int64 // shared by the rows that were last claimed together, and so make one message
	Kind          MailKind
	Attempts      int
	DueAt         time.Time
	LastError     string
}

// MailKind says what a mail is about.
type MailKind string

// ForShop reports whether mails of the kind go to the shop's own address.
func (k MailKind) ForShop() bool { return slices.Contains(shopMails(), k) }

// The kinds.
const (
	MailToShop       MailKind = "shop"      // a new order
	MailWithdrawn    MailKind = "withdrawn" // to the shop too: a visitor has cancelled a book that was ordered for them
	mailReceipt      MailKind = "receipt"
	MailToVisitor    MailKind = "visitor"  // the book is ready
	MailReminder     MailKind = "reminder" // the hold will soon lapse
	MailCancelled    MailKind = "cancelled"
	MailBackInStock  MailKind = "back"
	MailPasswordLink MailKind = "password" // an invitation, or a way back in for a bookseller
)

func shopMails() []MailKind { return []MailKind{MailToShop, MailWithdrawn} }

// ErrUndeliverable is wrapped by a failure after which a mail must not be tried again.
var ErrUndeliverable = errors.New("given up")

// ErrMailOutdated is the failure of a mail that was not sent because what it says is no longer true.
var ErrMailOutdated = errors.New("no longer true")

// mailLease is longer than any attempt to send, so that two servers do not send the same mail.
const mailLease = 3 * time.Minute

// never is the DueAt of a mail that will not be retried. The mail stays in the outbox, so that staff can see its
// error with the reservation.
func never() time.Time { return time.Date(9000, time.January, 1, 0, 0, 0, 0, time.UTC) }

// GivenUp reports that the mail was not delivered, and will not be tried again.
func (m Mail) GivenUp() bool { return m.DueAt.Equal(never()) }

func (t *tx) mailShop(reservationID int64) error {
	return t.Create(&Mail{ReservationID: reservationID, Kind: MailToShop, DueAt: t.now}).Error
}

// mailVisitor queues a mail about a line, to go after a delay, and reports whether one can be sent.
func (t *tx) mailVisitor(r *Reservation, kind MailKind, terms OrderTerms, delay time.Duration) (bool, error) {
	if !terms.Mail || r.Email == "" {
		return false, nil
	}
	return true, t.Create(&Mail{ReservationID: r.ID, Kind: kind, DueAt: t.now.Add(delay)}).Error
}

// withdrawMail deletes the unsent mails that a move has made wrong, and those that were given up. before is the line's old state.
// It reports whether the mail about the old status was among them, and so will never arrive.
func (t *tx) withdrawMail(r *Reservation, before lineState) (withdrawn bool, err error) {
	var mails []Mail
	if err := t.Find(&mails, "reservation_id = ?", r.ID).Error; err != nil {
		return false, err
	}
	moved := r.Status != before.Status
	for _, mail := range mails {
		aboutStatus := mail.Kind == MailToVisitor || mail.Kind == MailCancelled
		if moved && (aboutStatus || mail.GivenUp()) || mail.Kind == MailReminder && (moved || r.RemindAt != nil) {
			beingSent := mail.Attempts > 0 && mail.LastError == ""
			withdrawn = withdrawn || aboutStatus && !beingSent
			if err := t.Delete(&mail).Error; err != nil {
				return false, err
			}
		}
	}
	if withdrawn && before.Status == ReservationReady {
		r.ReadyMailed = false
	}
	return withdrawn, nil
}

// ClaimMail claims the next mail that is due for mailLease, or returns ErrNotFound. With it, it claims the order's other mails
// of that kind, so that lines which moved together make one message: see MailLines.
func (s *Store) ClaimMail(ctx context.Context) (*Mail, error) {
	var mail Mail
	if err := s.read(ctx).Select("id").Take(&Mail{}, "due_at <= ?", s.Now()).Error; err != nil {
		return nil, err
	}
	return &mail, s.write(ctx, func(t *tx) error {
		if err := t.Order("due_at, id").Take(&mail, "due_at <= ?", t.now).Error; err != nil {
			return err
		}
		order := t.Table("reservations AS sibling").Select("sibling.id").Joins("JOIN reservations AS own ON own.order_id = sibling.order_id").
			Where("own.id = ? AND own.order_id <> 0", mail.ReservationID)
		ids := []int64{}
		if err := t.Model(&Mail{}).Where("kind = ? AND due_at <= ? AND reservation_id IN (?)", mail.Kind, t.now, order).Pluck("id", &ids).Error; err != nil {
			return err
		}
		mail.Attempts, mail.DueAt, mail.BatchID = mail.Attempts+1, t.now.Add(mailLease), mail.ID
		err := t.Model(&Mail{}).Where("id IN ?", append(ids, mail.ID)).
			Updates(map[string]any{"attempts": mail.Attempts, "due_at": mail.DueAt, "batch_id": mail.BatchID}).Error
		if err != nil {
			return err
		}
		return t.recordNews(&mail)
	})
}

func batchOf(db *gorm.DB, mail *Mail) *gorm.DB {
	return db.Model(&Mail{}).Where("id = ? OR batch_id = ?", mail.ID, mail.ID)
}

// MailLines returns the ids of the lines that a claimed mail is about. It leaves out those that have moved since.
func (s *Store) MailLines(ctx context.Context, mail *Mail) (ids []int64, err error) {
	err = batchOf(s.read(ctx), mail).Pluck("reservation_id", &ids).Error
	return ids, err
}

// FinishMail deletes a mail that was sent, or whose failure is ErrMailOutdated. After any other failure it records the error
// and schedules a retry, unless the failure wraps ErrUndeliverable.
func (s *Store) FinishMail(ctx context.Context, mail *Mail, failure error) error {
	return s.write(ctx, func(t *tx) error {
		outdated, givenUp := errors.Is(failure, ErrMailOutdated), errors.Is(failure, ErrUndeliverable)
		switch {
		case mail.Kind == MailBackInStock && (failure == nil || outdated || givenUp):
			return t.finishStockAlert(mail, outdated)
		case failure == nil:
			if err := t.recordMail(mail); err != nil {
				return err
			}
			fallthrough
		case outdated:
			return batchOf(t.DB, mail).Delete(&Mail{}).Error
		}
		mail.DueAt, mail.LastError = t.now.Add(retryDelay(mail.Attempts)), errorText(failure)
		if givenUp {
			mail.DueAt = never()
		}
		return batchOf(t.DB, mail).Updates(map[string]any{"due_at": mail.DueAt, "last_error": mail.LastError}).Error
	})
}

// recordMail adds a sent mail to the history of its lines.
func (t *tx) recordMail(mail *Mail) error {
	var ids []int64
	err := batchOf(t.DB, mail).Where("kind NOT IN ? AND reservation_id <> 0", shopMails()).Pluck("reservation_id", &ids).Error
	for _, id := range ids {
		if err == nil {
			err = t.record(id, "mailed_"+string(mail.Kind), "")
		}
	}
	return err
}
