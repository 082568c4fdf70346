package orders

import (
	"cmp"
	"context"
	"slices"

	"shelftalker/internal/checkout"
	"shelftalker/internal/outbox"
	"shelftalker/internal/payments"
)

// This file has what staff do to a whole order's money and delivery. Refunding a line is a Move.

// changeOrder calls change, and then settles the order. If change succeeds, what is recorded in the history of the order's first line.
func (d Desk) changeOrder(ctx context.Context, orderID int64, what, by string, change func(*txn, *Order) error) error {
	return d.Store.write(ctx, d.Terms(), func(t *txn) error {
		order, err := t.order(orderID)
		if err != nil {
			return err
		}
		if err := change(t, order); err != nil {
			return err
		}
		order, err = t.order(orderID)
		if err != nil {
			return err
		}
		if err := t.settleOrder(order, by); err != nil || order.Lines[0].Erased {
			return err
		}
		return record(t.Tx, order.ID, what, by)
	})
}

// Taken is money that a bookseller has taken for an order. Its amounts are in minor units.
type Taken struct {
	Method payments.Method
	Total  int64 // of the order's Bill, or of its WholeBill
	Before int64 // the order's PaidSoFar as they saw it, so that a second click does not pay for the next bill
}

// PaidSoFar is the sum of the order's payments in minor units, whatever has been refunded.
func (o *Order) PaidSoFar() int64 { return o.Ledger.Sum(payments.Paid).Total().Minor }

// MarkPaid records money that staff have taken. The error is ErrChanged if the order is no longer as they saw it.
func (d Desk) MarkPaid(ctx context.Context, orderID int64, taken Taken, by string) error {
	return d.changeOrder(ctx, orderID, eventMarkedPaid, by, func(t *txn, order *Order) error {
		bill := order.Bill()
		if bill.Total().Minor != taken.Total {
			bill = order.WholeBill()
		}
		if !bill.Some() || bill.Total().Minor != taken.Total || order.PaidSoFar() != taken.Before {
			return ErrChanged
		}
		// If money still arrives through a page that is open, it is for no line, and goes back.
		if err := payments.Outdate(t.Tx, order.Ledger.Latest(payments.Open).ID); err != nil {
			return err
		}
		p, err := payments.RecordByHand(t.Tx, order.ID, bill.Amount, taken.Method, by)
		if err != nil {
			return err
		}
		order.Ledger.Payments = append(order.Ledger.Payments, p)
		if err := cmp.Or(t.attach(order, bill.Lines, p), t.followPaid(order, p)); err != nil || !t.canMail(&order.Lines[0]) {
			return err
		}
		return outbox.Add(t.Tx, payments.MailPaid, outbox.Message{AboutID: p.ID, DueAt: t.Now.Add(t.terms.UndoTime)})
	})
}

// Voidable reports whether staff may take back a payment as a mistake: they recorded it, and have refunded none of it.
func (o *Order) Voidable(p *payments.Payment) bool {
	return p.State == payments.Paid && p.Method != payments.Online && o.Ledger.Left(p) == p.Amount
}

// Void takes back a payment that was recorded by mistake.
func (d Desk) Void(ctx context.Context, orderID, paymentID int64, by string) error {
	return d.changeOrder(ctx, orderID, eventVoided, by, func(t *txn, order *Order) error {
		p := order.Ledger.Payment(paymentID)
		if !order.Voidable(p) {
			return ErrChanged
		}
		p.State = payments.Void
		p.ReversedAt = new(t.Now)
		return cmp.Or(p.Save(t.Tx), t.detach(order, p))
	})
}

// NotAsked returns the lines for which staff could ask for payment sooner than it would be due.
func (o *Order) NotAsked() []Line {
	return o.Where(func(l *Line) bool { return l.payable() && l.Hold != HoldMissing && (!l.inHand() || !o.IsSale()) })
}

// AskForPayment makes those lines due, and mails the customer. A reservation thereby becomes a sale.
func (d Desk) AskForPayment(ctx context.Context, orderID int64, by string) error {
	return d.changeOrder(ctx, orderID, eventAsked, by, func(t *txn, order *Order) error {
		lines := order.NotAsked()
		if len(lines) == 0 || order.Tentative() || !order.ByPost() && !d.Rules.Online {
			return ErrChanged
		}
		if !order.IsSale() {
			if err := t.Model(order).Update("payment", checkout.Online).Error; err != nil {
				return err
			}
		}
		if err := t.Model(&Line{}).Where("id IN ?", lineIDs(lines)).Update("asked", true).Error; err != nil {
			return err
		}
		_, err := t.mailVisitor(MailPleasePay, &lines[0], 0)
		return err
	})
}

// WaivePostage refunds the postage or, if it is not paid, lets it off. With false it takes that back.
func (d Desk) WaivePostage(ctx context.Context, orderID int64, waived bool, by string) error {
	what := map[bool]string{true: eventWaived, false: eventUnwaived}[waived]
	return d.changeOrder(ctx, orderID, what, by, func(t *txn, order *Order) error {
		if !order.ByPost() || order.Postage.Waived == waived {
			return ErrChanged
		}
		order.Postage.Waived = waived
		return t.saveMoney(order)
	})
}

// MayChangeDelivery reports whether an order can go from being collected to being posted, or back. It cannot once a book has left.
func (o *Order) MayChangeDelivery() bool {
	return !slices.ContainsFunc(o.Lines, func(l Line) bool { return l.Status == StatusCollected && !l.Seat })
}

// SetDelivery corrects an order's address, or changes how it reaches its customer. form must have passed checkout.Rules.Check, and was
// is the DeliveryVersion that staff saw. Postage is computed anew if it goes to another country, unless it has been paid.
// So is the tax on what is yet to be paid.
func (d Desk) SetDelivery(ctx context.Context, orderID int64, was string, form checkout.Form, by string) error {
	return d.changeOrder(ctx, orderID, eventAddressed, by, func(t *txn, order *Order) error {
		before := order.Form
		form.Payment, form.Message, form.Gift = before.Payment, before.Message, before.Gift
		newWay := form.ByPost() != before.ByPost()
		if order.Erased || order.DeliveryVersion() != was && form != before || newWay && !order.MayChangeDelivery() {
			return ErrChanged
		}
		order.Form = form
		order.Currency = cmp.Or(order.Currency, d.Rules.Currency)
		if form.Country != before.Country && form.ByPost() && !order.PostagePaid() {
			order.Postage.Rate, _ = d.Rules.Postage(form.Country)
			order.Postage.Agreed = order.postageByRate()
		}
		if form.Country != before.Country {
			order.TaxRate = d.Rules.Tax(form.Country)
		}
		if err := t.Select("*").Omit("id").Updates(order).Error; err != nil || !newWay {
			return err
		}
		return t.announceNewWay(order)
	})
}

// announceNewWay sends "ready" again for the lines that are, since what the customer has to do about them has changed.
func (t *txn) announceNewWay(order *Order) error {
	for _, l := range order.Where(func(l *Line) bool { return l.Status == StatusReady && !l.Seat }) {
		l.ReadyMailed = false
		if _, err := t.mailAfterMove(&l); err != nil {
			return err
		}
		if err := t.saveMoved(&l); err != nil {
			return err
		}
	}
	return nil
}

// DeliveryVersion changes whenever the address does.
func (o *Order) DeliveryVersion() string { return shortHash(o.Form) }

// SetTracking gives the posted lines of an order that have one tracking link another. No mail goes: the customer's page shows it.
func (d Desk) SetTracking(ctx context.Context, orderID int64, was, tracking, by string) error {
	return d.changeOrder(ctx, orderID, eventTracked, by, func(t *txn, order *Order) error {
		lines := order.Where(func(l *Line) bool { return l.Posted() && !l.Erased && (l.Tracking == was || l.Tracking == tracking) })
		if len(lines) == 0 {
			return ErrChanged
		}
		return t.Model(&Line{}).Where("id IN ?", lineIDs(lines)).Update("tracking", tracking).Error
	})
}
