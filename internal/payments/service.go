package payments

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"shelftalker/internal/db"
	"shelftalker/internal/outbox"
	"shelftalker/lang"
)

const (
	// callTime bounds the calls for one payment or one refund.
	callTime = 10 * time.Second
	// lease keeps other servers from making the same calls meanwhile. Nothing goes wrong if they do.
	lease = callTime + 2*time.Second

	soonestCheck = 2 * time.Second
)

var errNoProvider = lang.Error("payment_error.no_key")

// Service brings the record into line with the provider. It has no state, and any number of servers may run one.
type Service struct {
	DB       *db.DB
	Provider Provider // nil if the shop has no key
	Orders   Orders
	Mail     bool         // whether mail is set up
	Locale   *lang.Locale // of the errors that are stored for staff
	Log      *slog.Logger
}

// Orders is what payments need of the shop's orders. Each method runs in the transaction of its cause.
type Orders interface {
	// Follow is told that a payment has a new State, or that all of it has gone back without the shop's asking.
	Follow(tx *db.Tx, p *Payment) error
	// Match is for a payment that the shop did not know of, and has just stored. It sets its OrderID, or its Doubt, or both.
	Match(tx *db.Tx, p *Payment, label Label) error
	// Replace is told that one refund has taken the place of another.
	Replace(tx *db.Tx, old, successor *Refund) error
}

// Work asks the provider about all that is open and due, and sends the refunds. It is a db.Work, for a job that watches db.JobPayments.
func (s Service) Work(ctx context.Context) (next time.Time, err error) {
	for {
		payment, paymentErr := db.FirstTime(s.DB.Read(ctx).Model(&Payment{}), "check_at")
		refund, refundErr := db.FirstTime(s.DB.Read(ctx).Model(&Refund{}), "check_at")
		next = db.Earliest(payment, refund)
		if err := errors.Join(paymentErr, refundErr); err != nil || next.IsZero() || next.After(s.DB.Now()) {
			return next, err
		}
		check := s.checkDuePayment
		if next.Equal(refund) {
			check = s.checkDueRefund
		}
		if err := check(ctx); err != nil && !errors.Is(err, db.ErrNotFound) { // not found: another server was quicker
			return time.Time{}, err
		}
	}
}

// Notice takes a webhook's word that something has happened to a page or a refund. If that is neither open nor known, it has the
// provider's lists read.
func (s Service) Notice(ctx context.Context, id string) error {
	return s.DB.Write(ctx, func(tx *db.Tx) error {
		tx.Announce(db.JobPayments)
		payments := tx.Model(&Payment{}).Where("session_id = ? AND check_at IS NOT NULL", id).Update("check_at", tx.Now)
		refunds := tx.Model(&Refund{}).Where("provider_id = ? AND check_at IS NOT NULL", id).Update("check_at", tx.Now)
		if err := db.FirstError(payments, refunds); err != nil || payments.RowsAffected+refunds.RowsAffected > 0 {
			return err
		}
		return askForSweep(tx)
	})
}

func (s Service) errorText(err error) string { return db.ErrorText(errors.New(s.Locale.Sentence(err))) }

// nextCheck spaces out the questions about something that began at a time: soon at first, and then at a tenth of its age.
func nextCheck(now, began time.Time, longest time.Duration) *time.Time {
	return new(now.Add(min(max(now.Sub(began)/10, soonestCheck), longest)))
}

// mail queues a mail about something that happened at a time. If a restore has come since, the customer has probably had it.
func (s Service) mail(tx *db.Tx, kind outbox.Kind, aboutID int64, happened time.Time) error {
	restoredAt, err := RestoredAt(tx.DB)
	if err != nil || !s.Mail || happened.Before(restoredAt) {
		return err
	}
	return outbox.Add(tx, kind, outbox.Message{AboutID: aboutID})
}

// BringDatesBack makes the checks due that a wrong clock has put off.
func BringDatesBack(tx *db.Tx, wrong db.WrongDates) error {
	tx.Announce(db.JobPayments)
	return db.FirstError(
		wrong.Reset(tx, "payments", "check_at", tx.Now),
		wrong.Reset(tx, "payments", "created_at", tx.Now),
		wrong.Reset(tx, "payments", "closes_at", tx.Now),
		wrong.Reset(tx, "payments", "paid_at", tx.Now),
		wrong.Reset(tx, "payments", "reversed_at", tx.Now),
		wrong.Reset(tx, "refunds", "reversed_at", tx.Now),
		wrong.Reset(tx, "refunds", "check_at", tx.Now),
		wrong.Reset(tx, "refunds", "created_at", tx.Now),
		wrong.Reset(tx, "refunds", "sent_at", tx.Now),
	)
}
