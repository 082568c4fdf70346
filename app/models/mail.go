package models

import (
	"context"
	"time"
)

// Mail is a message in the outbox. It is written when it is sent, so the outbox holds no personal details.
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

// mailLease outlasts any attempt to send, so two servers do not send the same mail.
const mailLease = time.Minute

func (t *tx) queueMail(reservationID int64, kind MailKind) error {
	return t.Create(&Mail{ReservationID: reservationID, Kind: kind, DueAt: t.now}).Error
}

// ClaimMail takes the next mail that is due, or returns ErrNotFound.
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

// FinishMail takes a mail out of the outbox or, after a failure, sets its next try.
func (s *Store) FinishMail(ctx context.Context, mail *Mail, failure error) error {
	return s.write(ctx, func(t *tx) error {
		if failure == nil {
			return t.Delete(mail).Error
		}
		mail.DueAt, mail.LastError = t.now.Add(backOff(mail.Attempts)), errorText(failure)
		return t.Select("due_at", "last_error").Updates(mail).Error
	})
}
