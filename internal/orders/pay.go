package orders

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"time"

	"shelftalker/config"
	"shelftalker/internal/db"
	"shelftalker/internal/payments"
	"shelftalker/internal/throttle"
)

// waitOnReturn is the longest that a customer's page waits for the provider. The job asks again in any case.
const waitOnReturn = 3 * time.Second

// ErrNothingToPay means that the order has no bill, or that the shop takes no payment online.
const ErrNothingToPay = db.Refusal("There is nothing to pay online.")

// Payments returns the service that asks the provider, and that tells the orders what it hears.
func (d Desk) Payments() payments.Service {
	return payments.Service{DB: d.Store.db, Provider: d.Provider, Orders: paymentFollower{d.Store, d.Terms()}, Mail: d.Mail, Locale: d.Locale, Log: d.Log}
}

// Pay returns the address of the provider's page for an order's Bill. describe gives the words and the addresses for that page.
// The error may be ErrNothingToPay, a *LimitError, or wrap payments.ErrUnavailable.
//
// An order has one page open at a time. A second click, or a second tab, gets the same one. If the bill has changed, that page
// is closed first, and found paid if it was.
func (d Desk) Pay(ctx context.Context, order *Order, describe func(*Order, Bill) payments.Request) (string, error) {
	if !d.Rules.Online || d.Provider == nil {
		return "", ErrNothingToPay
	}
	if err := d.CheckPayment(ctx, order); err != nil {
		return "", err
	}
	service := d.Payments()
	for range 3 { // again if the order changes meanwhile
		order, p, err := d.beginPayment(ctx, order.ID)
		switch {
		case err != nil:
			return "", err
		case p.Outdated:
			if err := service.Check(ctx, p, waitOnReturn); err != nil {
				return "", err
			}
			continue
		case p.URL != "":
			return p.URL, nil
		}
		bill := order.Bill()
		request := describe(order, bill)
		request.OrderKey, request.LineIDs = order.key(), lineIDs(bill.Lines)
		address, err := service.Open(ctx, p, request)
		if errors.Is(err, payments.ErrUnavailable) && !errors.Is(err, payments.ErrTooSmall) { // that is not the customer's fault
			return "", errors.Join(err, throttle.Refund(context.WithoutCancel(ctx), d.Store.db, 1, order.pageLimit()))
		}
		if address != "" || err != nil {
			return address, err
		}
	}
	return "", payments.ErrUnavailable
}

// CheckPayment asks the provider about the page that an order has open, if any. It is no error if the provider does not answer.
func (d Desk) CheckPayment(ctx context.Context, order *Order) error {
	p := order.Ledger.Latest(payments.Open)
	if p.SessionID == "" {
		return nil
	}
	// Whoever has an order could otherwise use up the calls that the provider allows the shop.
	wait, err := throttle.Count(ctx, d.Store.db, throttle.Limit{Key: "check the payment of " + order.Token, Max: 30, Window: time.Hour})
	if wait > 0 || err != nil {
		return err
	}
	if err := d.Payments().Check(ctx, p, waitOnReturn); !errors.Is(err, payments.ErrUnavailable) {
		return err
	}
	return nil
}

// beginPayment returns the order's open payment, which it makes if there is none. One that is not for the present bill is Outdated.
func (d Desk) beginPayment(ctx context.Context, orderID int64) (order *Order, p *payments.Payment, err error) {
	var wait time.Duration
	err = d.Store.write(ctx, d.Terms(), func(t *txn) error {
		order, err = t.order(orderID)
		if err != nil {
			return err
		}
		bill := order.Bill()
		p = order.Ledger.Latest(payments.Open)
		switch {
		case !bill.Some(), t.timeToPay(order) <= 0:
			return ErrNothingToPay
		case p.ID == 0:
		case !p.Abandoned(t.Now) && !p.Outdated && t.Now.Before(p.ClosesAt) && order.isBilledBy(p, bill):
			return nil
		case p.SessionID != "":
			p.Outdated = true
			return payments.Outdate(t.Tx, p.ID)
		default:
			if err := d.Payments().Abandon(t.Tx, p); err != nil {
				return err
			}
			order, err = t.order(orderID) // without that payment
			if err != nil {
				return err
			}
		}
		wait, err = throttle.CountIn(t.Tx, order.pageLimit())
		if wait > 0 || err != nil {
			return err
		}
		p, err = payments.Begin(t.Tx, order.ID, bill.Amount, d.Rules.Test, t.timeToPay(order))
		if err != nil {
			return err
		}
		tentative := t.Model(&Line{}).Where("order_id = ? AND tentative = TRUE AND status IN ?", order.ID, openStatuses())
		if err := tentative.Update("ends_at", p.ClosesAt).Error; err != nil {
			return err
		}
		return t.attach(order, bill.Lines, p)
	})
	if err == nil && wait > 0 {
		err = &LimitError{Wait: wait}
	}
	return order, p, err
}

// timeToPay is how long a new page stays open. Page after page must not keep a Tentative order's copies held.
func (t *txn) timeToPay(order *Order) time.Duration {
	if !order.Tentative() {
		return t.terms.timeToPay()
	}
	return min(t.terms.timeToPay(), order.CreatedAt.Add(time.Hour).Sub(t.Now))
}

func (o *Order) isBilledBy(p *payments.Payment, bill Bill) bool {
	return p.Amount == bill.Amount && slices.Equal(lineIDs(bill.Lines), lineIDs(o.linesOf(p)))
}

func (o *Order) linesOf(p *payments.Payment) []Line {
	return o.Where(func(l *Line) bool { return l.PaymentID == p.ID })
}

// pageLimit keeps one order from being used to try card after card. A payment resets it.
func (o *Order) pageLimit() throttle.Limit {
	return throttle.Limit{Key: "pay for " + o.Token, Max: 6, Window: config.Day}
}

// key identifies the order to the provider, without being the secret of its page.
func (o *Order) key() string { return shortHash("order " + o.Token) }

func shortHash(value any) string {
	sum := sha256.Sum256(fmt.Append(nil, value))
	return fmt.Sprintf("%x", sum[:8])
}

// attach makes a payment the one for some of an order's lines and, if it includes that, for the postage.
func (t *txn) attach(order *Order, lines []Line, p *payments.Payment) error {
	ids := lineIDs(lines)
	for i := range order.Lines {
		if l := &order.Lines[i]; slices.Contains(ids, l.ID) {
			l.PaymentID, l.RefundID = p.ID, 0
		}
	}
	if p.Postage > 0 {
		order.Postage.PaymentID, order.Postage.RefundID = p.ID, 0
	}
	return t.saveMoney(order)
}

// saveMoney stores which payment or refund is for each part of an order.
func (t *txn) saveMoney(order *Order) error {
	t.Announce(db.JobOrders) // a line may lapse only while it has no payment
	for _, l := range order.Lines {
		if err := t.Select("payment_id", "refund_id", "paid", "sold").Updates(&l).Error; err != nil {
			return err
		}
	}
	return t.Select("postage_agreed", "postage_waived", "postage_payment_id", "postage_refund_id").Updates(order).Error
}
