package orders

import (
	"slices"

	"shelftalker/internal/payments"
)

// One rule covers every way in which a paid line can close, whoever closes it: a payment keeps only what its standing lines are worth.
// settle applies that after each move, in the same transaction.

// settle follows a change to some lines. who is the bookseller who made it, or "".
func (t *txn) settle(changed []Line, who string) error {
	changed = slices.DeleteFunc(slices.Clone(changed), func(l Line) bool { return len(l.Order.Ledger.Payments) == 0 })
	for _, id := range orderIDs(changed) {
		order, err := t.order(id)
		if err != nil {
			return err
		}
		if err := t.settleOrder(order, who); err != nil {
			return err
		}
	}
	return nil
}

func (t *txn) settleOrder(order *Order, who string) error {
	if err := t.recallRefunds(order); err != nil {
		return err
	}
	for _, p := range order.Ledger.Payments {
		if p.State == payments.Open && order.hasOutgrown(p) {
			if err := payments.Outdate(t.Tx, p.ID); err != nil {
				return err
			}
		}
		if err := t.refundClosed(order, p, who); err != nil {
			return err
		}
	}
	return t.saveMoney(order)
}

// hasOutgrown reports whether an open payment asks for something that is no longer due.
func (o *Order) hasOutgrown(p *payments.Payment) bool {
	otherPostage := o.Postage.PaymentID == p.ID && o.postageCost() != p.Postage
	return otherPostage || slices.ContainsFunc(o.linesOf(p), func(l Line) bool { return !l.IsDue() })
}

// recallRefunds stops the refunds of lines that stand again, as after an undo, if no money has moved. Whatever else such a refund was
// for goes back to its payment too, and refundClosed then makes a new refund of that.
func (t *txn) recallRefunds(order *Order) error {
	for _, r := range order.Ledger.Refunds {
		lineStands := slices.ContainsFunc(order.Lines, func(l Line) bool { return l.RefundID == r.ID && l.Stands() })
		if !r.Recallable() || !lineStands && !order.wantsPostageBack(r) {
			continue
		}
		r.State = payments.Recalled
		if err := r.Save(t.Tx); err != nil {
			return err
		}
		for i := range order.Lines {
			if l := &order.Lines[i]; l.RefundID == r.ID {
				l.PaymentID, l.RefundID, l.Paid = r.PaymentID, 0, true
			}
		}
		if order.Postage.RefundID == r.ID {
			order.Postage.PaymentID, order.Postage.RefundID = r.PaymentID, 0
		}
	}
	return nil
}

// wantsPostageBack reports whether a refund has postage that the order needs again.
func (o *Order) wantsPostageBack(r *payments.Refund) bool {
	if o.Postage.RefundID == r.ID {
		return o.holdsPostage()
	}
	p := o.postagePayment()
	return r.PaymentID == p.ID && r.Postage > 0 && r.Who != "" && o.Ledger.Left(p).Postage < min(p.Postage, o.postageEarned())
}

// refundClosed takes from a payment whatever no longer stands, and refunds that. One that is under way keeps its lines until it ends,
// in case their move is undone.
func (t *txn) refundClosed(order *Order, p *payments.Payment, who string) error {
	if p.UnderWay() && !t.restoring {
		return nil
	}
	var refundIDs []*int64 // of the parts that are taken from it
	for i := range order.Lines {
		if l := &order.Lines[i]; l.PaymentID == p.ID && !l.Stands() {
			l.PaymentID, l.Paid = 0, false
			refundIDs = append(refundIDs, &l.RefundID)
		}
	}
	if order.Postage.PaymentID == p.ID && !order.holdsPostage() {
		order.Postage.PaymentID = 0
		refundIDs = append(refundIDs, &order.Postage.RefundID)
	}
	parcelShrank := order.Postage.PaymentID == p.ID && order.Ledger.Left(p).Postage > order.postageEarned()
	switch {
	case len(refundIDs) == 0 && !parcelShrank:
		return nil
	case t.restoring: // the lines may have been handed over since the backup
		p.Doubt = payments.NoLines
		return p.Save(t.Tx)
	case p.State != payments.Paid:
		return nil
	}
	refund, err := t.refundExcess(order, p, who)
	for _, id := range refundIDs {
		*id = refund.ID
	}
	return err
}

// refundExcess queues the refund of what a payment has over the worth of its lines. The refund is empty if there is no excess.
func (t *txn) refundExcess(order *Order, p *payments.Payment, who string) (*payments.Refund, error) {
	excess := order.excessOf(p)
	if !excess.Some() {
		return &payments.Refund{}, nil
	}
	refund, err := payments.QueueRefund(t.Tx, p, excess, who, t.terms.UndoTime)
	order.Ledger.Refunds = append(order.Ledger.Refunds, refund)
	return refund, err
}

func (o *Order) excessOf(p *payments.Payment) payments.Amount {
	return o.Ledger.Excess(p, worth(o.linesOf(p)), o.postageOf(p))
}

// postageOf is the most postage that a payment may keep.
func (o *Order) postageOf(p *payments.Payment) int64 {
	if o.Postage.PaymentID != p.ID {
		return 0
	}
	return o.postageEarned()
}

// Refundable is what goes back if all the paid lines are refunded.
func (o *Order) Refundable() (sum payments.Amount) {
	after := Order{Postage: o.Postage, Ledger: o.Ledger, Lines: o.Where(func(l *Line) bool { return !l.Paid })}
	if !after.holdsPostage() {
		after.Postage.PaymentID = 0
	}
	for _, p := range o.Ledger.Payments {
		if p.State == payments.Paid && (len(o.linesOf(p)) > 0 || o.Postage.PaymentID == p.ID) {
			sum = sum.Plus(after.excessOf(p))
		}
	}
	return sum
}
