package payments

import (
	"context"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/internal/db"
	"shelftalker/internal/outbox"
)

// ErrChanged refuses a button for a payment or a refund that has moved on since its page was shown.
const ErrChanged = db.Refusal("That payment has just been changed by a colleague or by the provider.")

const (
	// stuckAfter is how long a refund may wait for the provider before staff are told.
	stuckAfter = 10 * time.Minute
	// maxListed bounds each list of Attention. The others appear as those are dealt with.
	maxListed = 200
)

// Attention is what staff should know about the shop's money.
type Attention struct {
	Doubts  []*Payment
	Refunds []*Refund // those that have failed, are stuck, or are for staff to pay back
	// Error is why the provider's lists could not be read, or else why the last customer was given no page to pay on.
	Error string
}

// ReadAttention returns it, oldest first.
func ReadAttention(ctx context.Context, d *db.DB) (a Attention, err error) {
	conn := d.Read(ctx)
	var latest []*Payment
	err = db.FirstError(
		conn.Order("id").Limit(maxListed).Find(&a.Doubts, "doubt > ''"),
		conn.Order("id").Limit(maxListed).Find(&a.Refunds, "state IN ?", []RefundState{Owed, RefundFailed, Queued}),
		conn.Order("id DESC").Limit(1).Find(&latest),
	)
	if err != nil {
		return a, err
	}
	a.Refunds = slices.DeleteFunc(a.Refunds, func(r *Refund) bool { return r.State == Queued && d.Now().Sub(r.CreatedAt) < stuckAfter })
	sweep, err := readSweep(conn)
	a.Error = sweep.Error
	for _, p := range latest {
		if a.Error == "" && p.SessionID == "" && d.Now().Sub(p.CreatedAt) < 24*time.Hour {
			a.Error = p.LastError
		}
	}
	return a, err
}

// Any reports whether the shop has a payment in its record.
func Any(conn *gorm.DB) (bool, error) { return db.Found(conn.Select("id").Take(&Payment{}).Error) }

// Find returns a payment, with its ledger.
func Find(ctx context.Context, d *db.DB, id int64) (Ledger, *Payment, error) {
	return ledgerOf(d.Read(ctx), id)
}

// FindRefund returns a refund.
func FindRefund(ctx context.Context, d *db.DB, id int64) (*Refund, error) {
	r := &Refund{}
	return r, d.Read(ctx).Take(r, "id = ?", id).Error
}

// Dismiss takes a payment off Today, unless it has got another Doubt than the one that staff saw.
func (s Service) Dismiss(ctx context.Context, id int64, seen Doubt) error {
	return s.DB.Write(ctx, func(tx *db.Tx) error {
		return tx.Model(&Payment{}).Where("id = ? AND doubt = ?", id, seen).Update("doubt", "").Error
	})
}

// RefundUnmatched gives back all that is left of a payment that is for no line.
func (s Service) RefundUnmatched(ctx context.Context, id int64, who string) error {
	return s.DB.Write(ctx, func(tx *db.Tx) error {
		ledger, p, err := ledgerOf(tx.DB, id)
		if err != nil {
			return err
		}
		if !p.Unmatched() || !ledger.Left(p).Some() {
			return ErrChanged
		}
		p.Doubt = ""
		if _, err := QueueRefund(tx, p, ledger.Left(p), who, 0); err != nil {
			return err
		}
		return p.Save(tx)
	})
}

// Unmatched reports whether the shop has money for which it knows no line.
func (p *Payment) Unmatched() bool {
	return p.State == Paid && (p.Doubt == NoOrder || p.Doubt == NoLines)
}

// Retry sends a refund again that has failed.
func (s Service) Retry(ctx context.Context, refundID int64, who string) error {
	return s.finishByStaff(ctx, refundID, func(tx *db.Tx, p *Payment, r *Refund) error {
		if r.State != RefundFailed {
			return ErrChanged
		}
		_, err := s.queueAgain(tx, p, r, who)
		return err
	})
}

// PaidBack records that staff have given the customer their money themselves.
func (s Service) PaidBack(ctx context.Context, refundID int64, who string) error {
	return s.finishByStaff(ctx, refundID, func(tx *db.Tx, p *Payment, r *Refund) (err error) {
		if r.State == RefundFailed {
			r, err = s.queueAgain(tx, p, r, who)
			if err != nil {
				return err
			}
			r.Method = Transfer
		}
		r.State = Done
		r.Who = who
		r.SentAt = new(tx.Now)
		if err := r.Save(tx); err != nil || !s.Mail {
			return err
		}
		return outbox.Add(tx, MailRefunded, outbox.Message{AboutID: r.ID})
	})
}

func (s Service) finishByStaff(ctx context.Context, refundID int64, finish func(*db.Tx, *Payment, *Refund) error) error {
	return s.DB.Write(ctx, func(tx *db.Tx) error {
		var r Refund
		var p Payment
		if err := tx.Take(&r, "id = ?", refundID).Error; err != nil {
			return err
		}
		if err := tx.Take(&p, "id = ?", r.PaymentID).Error; err != nil {
			return err
		}
		if !r.NeedsStaff() {
			return ErrChanged
		}
		return finish(tx, &p, &r)
	})
}

// queueAgain queues a refund in the place of one that has failed.
func (s Service) queueAgain(tx *db.Tx, p *Payment, failed *Refund, who string) (*Refund, error) {
	next, err := QueueRefund(tx, p, failed.Amount, who, 0)
	if err != nil {
		return nil, err
	}
	return next, s.replace(tx, failed, next)
}
