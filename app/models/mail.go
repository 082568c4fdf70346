package models

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"gorm.io/gorm"
)

// Mail is a message in the outbox. Its text is composed only when it is sent, so the outbox holds no personal
// details.
type Mail struct {
	ID            int64
	ReservationID int64
	Kind          MailKind
	Attempts      int
	DueAt         time.Time
	LastError     string
}

// MailKind says whom a mail is for.
type MailKind string

// The kinds.
const (
	MailToShop    MailKind = "shop"    // a new request
	MailToVisitor MailKind = "visitor" // the book is ready
)

// ErrUndeliverable is wrapped by a failure after which a mail must not be tried again.
var ErrUndeliverable = errors.New("given up")

// mailLease is longer than any attempt to send, so that two servers do not send the same mail.
const mailLease = 3 * time.Minute

// never is the DueAt of a mail that will not be retried. The mail stays in the outbox, so that staff can see its
// error with the reservation.
func never() time.Time { return time.Date(9000, time.January, 1, 0, 0, 0, 0, time.UTC) }

// GivenUp reports that the mail was not delivered, and will not be tried again.
func (m Mail) GivenUp() bool { return m.DueAt.Equal(never()) }

func (t *tx) queueMail(reservationID int64, kind MailKind) error {
	return t.Create(&Mail{ReservationID: reservationID, Kind: kind, DueAt: t.now}).Error
}

// ClaimMail claims the next mail that is due for mailLease, or returns ErrNotFound.
func (s *Store) ClaimMail(ctx context.Context) (*Mail, error) {
	var mail Mail
	if err := s.read(ctx).Order("due_at").Take(&mail, "due_at <= ?", s.Now()).Error; err != nil {
		return nil, err
	}
	return &mail, s.write(ctx, func(t *tx) error {
		if err := t.Take(&mail, "due_at <= ?", t.now).Error; err != nil {
			return err
		}
		mail.Attempts, mail.DueAt = mail.Attempts+1, t.now.Add(mailLease)
		return t.Select("attempts", "due_at").Updates(&mail).Error
	})
}

// FinishMail deletes a mail that was sent. After a failure it instead records the error and schedules a retry,
// unless the failure wraps ErrUndeliverable.
func (s *Store) FinishMail(ctx context.Context, mail *Mail, failure error) error {
	return s.write(ctx, func(t *tx) error {
		if failure == nil {
			return t.Delete(mail).Error
		}
		mail.DueAt, mail.LastError = t.now.Add(retryDelay(mail.Attempts)), errorText(failure)
		if errors.Is(failure, ErrUndeliverable) {
			mail.DueAt = never()
		}
		return t.Select("due_at", "last_error").Updates(mail).Error
	})
}

// failedMail selects the mails that have failed at least once, newest first.
func failedMail(db *gorm.DB) *gorm.DB {
	return db.Model(&Mail{}).Where("last_error <> ''").Order("id DESC")
}

// loadFailedMail sets each reservation's FailedMail.
func (s *Store) loadFailedMail(ctx context.Context, reservations []Reservation) error {
	byID := make(map[int64]*Reservation, len(reservations))
	for i := range reservations {
		byID[reservations[i].ID] = &reservations[i]
	}
	var mails []Mail
	err := failedMail(s.read(ctx)).Find(&mails, "kind = ? AND reservation_id IN ?", MailToVisitor, slices.Collect(maps.Keys(byID))).Error
	for _, mail := range mails {
		byID[mail.ReservationID].FailedMail = mail
	}
	return err
}

// countFailedMail sets UnsentMail, MailError and Unreached.
func (s *Store) countFailedMail(ctx context.Context, a *Attention) error {
	var mails []Mail
	err := failedMail(s.read(ctx)).Find(&mails).Error
	for _, mail := range mails {
		if !mail.GivenUp() {
			a.UnsentMail, a.MailError = a.UnsentMail+1, cmp.Or(a.MailError, mail.LastError)
		} else if mail.Kind == MailToVisitor {
			a.Unreached++
		}
	}
	return err
}
