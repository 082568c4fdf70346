package payments

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"slices"
	"time"

	"shelftalker/internal/backoff"
	"shelftalker/internal/db"
)

func (s Service) checkDueRefund(ctx context.Context) error {
	var r Refund
	var p Payment
	err := s.DB.Write(ctx, func(tx *db.Tx) error {
		if err := tx.Order("check_at, id").Take(&r, "check_at <= ?", tx.Now).Error; err != nil {
			return err
		}
		r.Attempts++
		r.CheckAt = new(tx.Now.Add(lease))
		return errors.Join(r.Save(tx), tx.Take(&p, "id = ?", r.PaymentID).Error)
	})
	if err != nil {
		return err
	}
	failure := s.advance(ctx, &p, &r)
	if failure == nil || ctx.Err() != nil {
		return ctx.Err()
	}
	s.Log.Warn("a refund has not gone through", "order", r.OrderID, "error", failure)
	return s.DB.Write(ctx, func(tx *db.Tx) error { return s.recordFailure(tx, r, failure) })
}

// advance sends a queued refund, or asks about a pending one.
//
// It first reads the payment's refunds. This one may be among them, if a server died before it could store the answer or if a backup
// was restored. The idempotency key alone would guard against that for only a day.
func (s Service) advance(ctx context.Context, p *Payment, r *Refund) error {
	if s.Provider == nil {
		return errNoProvider
	}
	call, cancel := context.WithTimeout(ctx, callTime)
	defer cancel()
	if r.State == Pending {
		report, err := s.Provider.Refund(call, r.ProviderID)
		if err != nil {
			return err
		}
		return s.recordRefunds(ctx, p.ID, report)
	}
	earlier, err := s.Provider.RefundsOf(call, p.ProviderID)
	if err != nil && !errors.Is(err, ErrRefused) { // a key that may not list them may still make one
		return err
	}
	if err := s.recordRefunds(ctx, p.ID, earlier...); err != nil {
		return err
	}
	queued, err := db.Found(s.DB.Read(ctx).Take(&Refund{}, "token = ? AND state = ?", r.Token, Queued).Error)
	if !queued {
		return err
	}
	report, err := s.Provider.SendRefund(call, p.ProviderID, r)
	if err != nil {
		return err
	}
	report.Token = r.Token
	return s.recordRefunds(ctx, p.ID, report)
}

// recordFailure is for a call about a refund, which was in the state that tried has.
func (s Service) recordFailure(tx *db.Tx, tried Refund, failure error) error {
	var r Refund
	if found, err := db.Found(tx.Take(&r, "token = ? AND state = ?", tried.Token, tried.State).Error); !found {
		return err
	}
	r.LastError = s.errorText(failure)
	r.CheckAt = new(tx.Now.Add(backoff.Usual(r.Attempts)))
	switch {
	case r.State != Queued:
	case errors.Is(failure, ErrRefused), errors.Is(failure, errNoProvider) && r.Attempts == 1:
		r.State = RefundFailed
	case errors.Is(failure, ErrKeySpent):
		r.SpentKeys = tried.SpentKeys + 1
	}
	tx.Announce(db.JobPayments)
	return r.Save(tx)
}

// recordRefunds stores what the provider says of some refunds of one payment.
func (s Service) recordRefunds(ctx context.Context, paymentID int64, reports ...RefundReport) error {
	for _, report := range reports {
		if err := s.DB.Write(ctx, func(tx *db.Tx) error { return s.recordRefund(tx, paymentID, report) }); err != nil {
			return err
		}
	}
	return nil
}

// refundSuccessors is successors for refunds.
var refundSuccessors = map[RefundState][]RefundState{
	Queued:  {Pending, Done, RefundFailed},
	Pending: {Done, RefundFailed},
	Done:    {RefundFailed},
}

func (s Service) recordRefund(tx *db.Tx, paymentID int64, report RefundReport) error {
	ledger, p, err := ledgerOf(tx.DB, paymentID)
	if err != nil {
		return err
	}
	r := ledger.refundIn(report)
	if r.ID == 0 {
		return s.recordOutsideRefund(tx, ledger, p, report)
	}
	r.ProviderID = report.ID
	r.CheckAt = nextCheck(tx.Now, r.CreatedAt, time.Hour)
	tx.Announce(db.JobPayments)
	if !slices.Contains(refundSuccessors[r.State], report.State) {
		return r.Save(tx)
	}
	return s.enterRefund(tx, r, report)
}

// refundIn returns the refund that a report is about, or an empty one.
func (l Ledger) refundIn(report RefundReport) *Refund {
	if r := first(l.Refunds, func(r *Refund) bool { return r.ProviderID == report.ID }); r.ID != 0 {
		return r
	}
	return first(l.Refunds, func(r *Refund) bool { return r.Token == report.Token && r.State == Queued })
}

func (s Service) enterRefund(tx *db.Tx, r *Refund, report RefundReport) error {
	happened := cmp.Or(report.CreatedAt, tx.Now)
	if report.State != RefundFailed {
		r.SentAt = cmp.Or(r.SentAt, new(happened))
	} else if r.Sent() {
		r.ReversedAt = new(tx.Now)
	}
	if r.State == Pending {
		happened = tx.Now
	}
	r.State = report.State
	r.LastError = report.Reason
	if err := r.Save(tx); err != nil || r.State != Done || r.Method == Chargeback {
		return err
	}
	return s.mail(tx, MailRefunded, r.ID, happened)
}

// recordOutsideRefund is for one that the shop did not ask for, or has lost in a restore. It takes the place of a refund of the same
// amount that is yet to be made, so that the customer does not get both.
func (s Service) recordOutsideRefund(tx *db.Tx, ledger Ledger, p *Payment, report RefundReport) error {
	if report.State == RefundFailed {
		return nil
	}
	awaited := first(ledger.Refunds, func(r *Refund) bool { return r.Counts() && !r.Sent() && r.Total() == report.Total })
	amount := awaited.Amount
	if awaited.ID == 0 {
		amount = ledger.Left(p).part(report.Total.Minor)
	}
	r := &Refund{PaymentID: p.ID, OrderID: p.OrderID, Token: rand.Text(), Method: Online, State: Queued, Amount: amount, ProviderID: report.ID, CreatedAt: tx.Now}
	r.CheckAt = nextCheck(tx.Now, tx.Now, time.Hour)
	tx.Announce(db.JobPayments)
	if err := errors.Join(tx.Create(r).Error, s.enterRefund(tx, r, report)); err != nil {
		return err
	}
	if awaited.ID != 0 {
		return s.replace(tx, awaited, r)
	}
	return s.followLoss(tx, p, RefundedOutside)
}

// replace puts a refund in the place of one that has not gone through, which stays in the record.
func (s Service) replace(tx *db.Tx, old, successor *Refund) error {
	old.State = Replaced
	if err := old.Save(tx); err != nil {
		return err
	}
	return s.Orders.Replace(tx, old, successor)
}

// followLoss follows money that has gone back without the shop's asking.
func (s Service) followLoss(tx *db.Tx, p *Payment, doubt Doubt) error {
	ledger, _, err := ledgerOf(tx.DB, p.ID)
	if err != nil {
		return err
	}
	nothingLeft := !ledger.Left(p).Some()
	switch {
	case p.OrderID != 0, doubt == DisputeWasLost:
		p.Doubt = doubt
	case nothingLeft:
		p.Doubt = ""
	}
	if err := p.Save(tx); err != nil || p.OrderID == 0 || !nothingLeft {
		return err
	}
	return s.Orders.Follow(tx, p)
}
