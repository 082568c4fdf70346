package orders

import (
	"cmp"
	"slices"
	"time"

	"shelftalker/config"
	"shelftalker/internal/db"
	"shelftalker/internal/payments"
	"shelftalker/internal/throttle"
)

// This file follows what the provider says of a payment.

// timeAfterFailure is the least that a line is kept once its slow payment has failed, for the customer to pay another way.
const timeAfterFailure = 3 * config.Day

// paymentFollower implements payments.Orders.
type paymentFollower struct {
	store *Store
	terms Terms
}

func (f paymentFollower) Follow(tx *db.Tx, p *payments.Payment) error {
	t := f.store.in(tx, f.terms)
	t.terms.UndoTime = 0
	order, err := t.order(p.OrderID)
	if err != nil {
		return err
	}
	switch {
	case p.State == payments.Processing:
		return t.confirm(order, true)
	case p.State == payments.Paid && order.Ledger.Left(p).Some():
		return t.followPaid(order, p)
	case p.State == payments.Paid:
		return t.followGoneBack(order, p)
	}
	return t.followUnpaid(order, p)
}

func (t *txn) followPaid(order *Order, p *payments.Payment) error {
	handedOver := false
	for i := range order.Lines {
		l := &order.Lines[i]
		l.Sold = true
		if l.PaymentID == p.ID {
			l.Paid = true
			handedOver = handedOver || l.Status == StatusCollected && !l.Posted()
		}
	}
	if handedOver && p.Method == payments.Online {
		p.Doubt = cmp.Or(p.Doubt, payments.HandedOver)
	}
	if err := cmp.Or(p.Save(t.Tx), t.refundClosed(order, p, ""), t.saveMoney(order)); err != nil {
		return err
	}
	// A payment may also be too large while all its lines stand, as when one was split. Staff decide about an unmatched one.
	if !p.Unmatched() {
		if _, err := t.refundExcess(order, p, ""); err != nil {
			return err
		}
	}
	if p.Method != payments.Online {
		return t.confirm(order, false)
	}
	if err := throttle.RefundIn(t.Tx, order.pageLimit().Max, order.pageLimit()); err != nil {
		return err
	}
	if order.Tentative() {
		if err := throttle.RefundIn(t.Tx, 1, append(checkoutLimits(order.Network), checkoutTriesLimit(order.Network))...); err != nil {
			return err
		}
	}
	return t.confirm(order, true)
}

// followGoneBack follows a payment that has gone back whole without the shop's asking. Its lines go with it, as if staff had refunded
// them here, so that the customer is not asked to pay again.
func (t *txn) followGoneBack(order *Order, p *payments.Payment) error {
	lines := order.linesOf(p)
	if _, err := t.move(lines, newStep(ActionRefund, "")); err != nil {
		return err
	}
	order, err := t.order(order.ID)
	if err != nil {
		return err
	}
	for i := range order.Lines {
		if l := &order.Lines[i]; slices.Contains(lineIDs(lines), l.ID) {
			l.RefundID = order.Ledger.LatestRefund(p).ID
		}
	}
	return t.detach(order, p)
}

// confirm makes a Tentative order an ordinary one, and sends the mails that waited for that.
func (t *txn) confirm(order *Order, tellShop bool) error {
	if !order.Tentative() || len(order.Open()) == 0 {
		return nil
	}
	for i := range order.Lines {
		l := &order.Lines[i]
		l.Tentative = false
		l.Told = l.news()
		if l.Status.Open() {
			t.terms.setEnd(l, t.Now)
		}
		if err := t.saveLine(l); err != nil {
			return err
		}
	}
	first := &order.Lines[0]
	if tellShop {
		if err := t.mailShop(MailNewOrder, first); err != nil {
			return err
		}
	}
	if order.Ledger.Kept().Some() { // the payment's receipt says it all
		return nil
	}
	_, err := t.mailVisitor(MailReceipt, first, 0)
	return err
}

// followUnpaid follows a page that has closed, or a slow payment that has failed.
func (t *txn) followUnpaid(order *Order, p *payments.Payment) error {
	for _, l := range order.linesOf(p) {
		if p.State == payments.Failed && l.Status == StatusCollected {
			p.Doubt = payments.FailedLate
		}
	}
	for _, l := range order.Open() {
		end := t.Now
		switch {
		case p.State == payments.Failed && l.PaymentID == p.ID && !l.Seat && l.EndsAt != nil:
			end = slices.MaxFunc([]time.Time{*l.EndsAt, t.Now.Add(min(timeAfterFailure, t.terms.HoldFor))}, time.Time.Compare)
		case l.Tentative && !p.Outdated: // they had their time, and it is not the shop that closed the page
		default:
			continue
		}
		if err := t.Model(&l).Update("ends_at", end).Error; err != nil {
			return err
		}
	}
	if err := cmp.Or(p.Save(t.Tx), t.detach(order, p)); err != nil {
		return err
	}
	// If the shop has lost all that there was to pay for, it is the customer who is waiting.
	if lost := order.Where(func(l *Line) bool { return l.Hold == HoldMissing }); len(lost) > 0 && !order.Bill().Some() {
		return t.confirm(order, true)
	}
	return nil
}

// detach leaves the lines and the postage unpaid that a payment was for.
func (t *txn) detach(order *Order, p *payments.Payment) error {
	for i := range order.Lines {
		if l := &order.Lines[i]; l.PaymentID == p.ID {
			l.PaymentID, l.Paid = 0, false
		}
	}
	if order.Postage.PaymentID == p.ID {
		order.Postage.PaymentID = 0
	}
	return t.saveMoney(order)
}

// Match gives a payment that a restore has lost its lines again, if they are all there, unpaid and at the same prices. Otherwise it is
// left to staff, and is not refunded: the books may well have gone out since the backup.
func (f paymentFollower) Match(tx *db.Tx, p *payments.Payment, label payments.Label) error {
	t := f.store.in(tx, f.terms)
	order, err := t.order(label.OrderID)
	if found, err := db.Found(err); !found || order.key() != label.OrderKey {
		p.Doubt = payments.NoOrder
		return err
	}
	p.OrderID = order.ID
	lines := order.Where(func(l *Line) bool { return slices.Contains(label.LineIDs, l.ID) && l.payable() })
	if worth(lines) != p.Goods || p.Postage > 0 && order.PostagePaid() {
		p.Doubt = payments.NoLines
		return nil
	}
	if err := payments.Outdate(tx, order.Ledger.Latest(payments.Open).ID); err != nil {
		return err
	}
	return t.attach(order, lines, p)
}

func (paymentFollower) Replace(tx *db.Tx, old, successor *payments.Refund) error {
	return db.FirstError(
		tx.Model(&Line{}).Where("order_id = ? AND refund_id = ?", old.OrderID, old.ID).Update("refund_id", successor.ID),
		tx.Model(&Order{}).Where("id = ? AND postage_refund_id = ?", old.OrderID, old.ID).Update("postage_refund_id", successor.ID),
	)
}

func worth(lines []Line) (minor int64) {
	for _, l := range lines {
		minor += l.Cost().Minor
	}
	return minor
}
