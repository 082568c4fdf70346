package payments

import (
	"context"
	"crypto/rand"
	"time"

	"shelftalker/internal/db"
)

func (s Service) sweepDisputes(ctx context.Context, since time.Time) error {
	reports, err := s.Provider.DisputesSince(ctx, since)
	if err != nil {
		return err
	}
	seen := map[string]bool{}
	for _, report := range reports {
		if seen[report.PaymentID] { // the newest, which comes first, says how the payment stands
			continue
		}
		seen[report.PaymentID] = true
		p, err := s.paidWith(ctx, report.PaymentID)
		if err == nil && p.ID != 0 && p.Dispute != report.State {
			err = s.update(ctx, p, func(tx *db.Tx) error { return s.recordDispute(tx, p, report) })
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// recordDispute counts a dispute that is lost as a refund, so that the record still agrees with the provider.
func (s Service) recordDispute(tx *db.Tx, p *Payment, report DisputeReport) error {
	ledger, _, err := ledgerOf(tx.DB, p.ID)
	if err != nil {
		return err
	}
	p.Dispute = report.State
	chargeback := first(ledger.Refunds, func(r *Refund) bool { return r.ProviderID == report.ID && r.Counts() })
	switch {
	case report.State == DisputeOpen:
		p.Doubt = Disputed
	case report.State == DisputeLost && chargeback.ID == 0:
		return s.recordChargeback(tx, ledger, p, report)
	case report.State == DisputeWon && chargeback.ID != 0: // the bank has changed its mind
		chargeback.State = Recalled
		chargeback.ReversedAt = new(tx.Now)
		p.Doubt = NoLines // they were closed when it was lost
		if err := chargeback.Save(tx); err != nil {
			return err
		}
	}
	if report.State == DisputeWon && (p.Doubt == Disputed || p.Doubt == DisputeWasLost) {
		p.Doubt = ""
	}
	return p.Save(tx)
}

// recordChargeback takes the place of the refunds that the provider refused during the dispute, since the customer has their money.
func (s Service) recordChargeback(tx *db.Tx, ledger Ledger, p *Payment, report DisputeReport) error {
	var refused []*Refund
	for _, r := range ledger.Refunds {
		if r.State == RefundFailed && report.Total.Minor >= p.Total().Minor {
			r.State = Replaced // so that Left includes it
			refused = append(refused, r)
		}
	}
	chargeback := &Refund{
		PaymentID: p.ID, OrderID: p.OrderID, Token: rand.Text(), Method: Chargeback, State: Done, Amount: ledger.Left(p).part(report.Total.Minor),
		ProviderID: report.ID, CreatedAt: tx.Now, SentAt: new(tx.Now), // not the day on which the dispute began, which the bookkeeper may have closed
	}
	if err := tx.Create(chargeback).Error; err != nil {
		return err
	}
	for _, r := range refused {
		if err := s.replace(tx, r, chargeback); err != nil {
			return err
		}
	}
	return s.followLoss(tx, p, DisputeWasLost)
}
