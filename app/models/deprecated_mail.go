package models

import (
	"context"
	"time"

	"shelftalker/internal/db"
	"shelftalker/internal/outbox"
	"shelftalker/internal/released"
)

// Mails and stock alerts have moved to internal/outbox and internal/orders. These stay for programs that were written against a release.

// ClaimMail claims the next mail that is due, or returns ErrNotFound.
//
// Deprecated: this module uses internal/outbox.
func (s *Store) ClaimMail(ctx context.Context) (*Mail, error) {
	batch, err := outbox.Claim(ctx, s.db, released.MailKinds())
	if err != nil {
		return nil, err
	}
	return new(released.FromMessage(batch.Message)), nil
}

// MailLines returns the ids of the lines that a claimed mail is about.
//
// Deprecated: this module uses internal/outbox.
func (s *Store) MailLines(ctx context.Context, mail *Mail) ([]int64, error) {
	if mail.ReservationID == 0 {
		return nil, nil
	}
	batch, err := outbox.ReadBatch(s.read(ctx), released.ToMessage(*mail))
	return batch.AboutIDs, err
}

// FinishMail records how the sending of a claimed mail went.
//
// Deprecated: this module uses internal/outbox.
func (s *Store) FinishMail(ctx context.Context, mail *Mail, failure error) error {
	if err := outbox.Finish(ctx, s.db, released.MailKinds(), released.ToMessage(*mail), failure); err != nil {
		return err
	}
	var stored outbox.Message
	remains, err := db.Found(s.read(ctx).Take(&stored, "id = ?", mail.ID).Error)
	if remains {
		*mail = released.FromMessage(stored)
	}
	return err
}

// FailedPasswordMail returns the mail with an account's link if that has failed, and otherwise the zero Mail.
//
// Deprecated: this module uses internal/outbox.
func (s *Store) FailedPasswordMail(ctx context.Context, userID int64) (Mail, error) {
	failed, err := outbox.LastFailures(ctx, s.db, outbox.PasswordLink.About, []int64{userID}, nil)
	return released.FromMessage(failed[userID]), err
}

// AddStockAlert stores an alert, or returns how long to wait.
//
// Deprecated: this module uses internal/orders.
func (s *Store) AddStockAlert(ctx context.Context, alert StockAlert, terms OrderTerms, limits []Limit) (time.Duration, error) {
	return s.orders.AddStockAlert(ctx, alert, terms, limits)
}

// StockAlert finds an alert.
//
// Deprecated: this module uses internal/orders.
func (s *Store) StockAlert(ctx context.Context, id int64) (*StockAlert, error) {
	return s.orders.StockAlert(ctx, id)
}

// StockAlertByToken finds an alert.
//
// Deprecated: this module uses internal/orders.
func (s *Store) StockAlertByToken(ctx context.Context, token string) (*StockAlert, error) {
	return s.orders.StockAlertByToken(ctx, token)
}

// CancelStockAlert deletes an alert, and any other for the same address and book.
//
// Deprecated: this module uses internal/orders.
func (s *Store) CancelStockAlert(ctx context.Context, alert *StockAlert) error {
	return s.orders.CancelStockAlert(ctx, alert)
}

// QueueStockAlerts queues a mail for each person whose book is back.
//
// Deprecated: this module uses internal/orders.
func (s *Store) QueueStockAlerts(ctx context.Context, terms OrderTerms) error {
	return s.orders.QueueStockAlerts(ctx, terms)
}
