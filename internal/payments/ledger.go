package payments

import (
	"slices"

	"gorm.io/gorm"

	"shelftalker/internal/db"
)

// Ledger is the payments of one order and their refunds, oldest first.
type Ledger struct {
	Payments []*Payment
	Refunds  []*Refund
}

// ReadLedgers returns the ledgers of some orders. An order without payments has the zero Ledger.
func ReadLedgers(conn *gorm.DB, orderIDs []int64) (map[int64]Ledger, error) {
	var payments []*Payment
	if err := conn.Order("id").Find(&payments, "order_id IN ?", orderIDs).Error; err != nil || len(payments) == 0 {
		return nil, err
	}
	var refunds []*Refund
	err := conn.Order("id").Find(&refunds, "order_id IN ?", orderIDs).Error
	ledgers := map[int64]Ledger{}
	for _, p := range payments {
		ledger := ledgers[p.OrderID]
		ledger.Payments = append(ledger.Payments, p)
		ledgers[p.OrderID] = ledger
	}
	for _, r := range refunds {
		ledger := ledgers[r.OrderID]
		ledger.Refunds = append(ledger.Refunds, r)
		ledgers[r.OrderID] = ledger
	}
	return ledgers, err
}

// ledgerOf returns one payment with its refunds, whether or not it has an order.
func ledgerOf(conn *gorm.DB, paymentID int64) (Ledger, *Payment, error) {
	p := &Payment{}
	ledger := Ledger{Payments: []*Payment{p}}
	err := db.FirstError(conn.Take(p, "id = ?", paymentID), conn.Order("id").Find(&ledger.Refunds, "payment_id = ?", paymentID))
	return ledger, p, err
}

// Payment returns the one with an id, or an empty one.
func (l Ledger) Payment(id int64) *Payment {
	return first(l.Payments, func(p *Payment) bool { return p.ID == id })
}

// Latest returns the newest payment that has a state, or an empty one.
func (l Ledger) Latest(state State) *Payment {
	for _, p := range slices.Backward(l.Payments) {
		if p.State == state {
			return p
		}
	}
	return &Payment{}
}

// Refund returns the one with an id, or an empty one.
func (l Ledger) Refund(id int64) *Refund {
	return first(l.Refunds, func(r *Refund) bool { return r.ID == id })
}

// LatestRefund returns the newest refund of a payment that counts, or an empty one.
func (l Ledger) LatestRefund(p *Payment) *Refund {
	for _, r := range slices.Backward(l.Refunds) {
		if r.PaymentID == p.ID && r.Counts() {
			return r
		}
	}
	return &Refund{}
}

func first[T any](all []*T, matches func(*T) bool) *T {
	if at := slices.IndexFunc(all, matches); at >= 0 {
		return all[at]
	}
	return new(T)
}

// Sum adds up the payments that have a state.
func (l Ledger) Sum(state State) (sum Amount) {
	for _, p := range l.Payments {
		if p.State == state {
			sum = sum.Plus(p.Amount)
		}
	}
	return sum
}

// SumOfRefunds adds up the refunds that counts chooses.
func (l Ledger) SumOfRefunds(counts func(*Refund) bool) (sum Amount) {
	for _, r := range l.Refunds {
		if counts(r) {
			sum = sum.Plus(r.Amount)
		}
	}
	return sum
}

// Kept is what has been paid and is not to go back.
func (l Ledger) Kept() Amount { return l.Sum(Paid).minus(l.SumOfRefunds((*Refund).Counts)) }

// Left is Kept for one payment.
func (l Ledger) Left(p *Payment) Amount {
	return p.minus(l.SumOfRefunds(func(r *Refund) bool { return r.PaymentID == p.ID && r.Counts() }))
}

// Excess is what must go back from a payment, so that it keeps no more than the worth of some goods and some postage.
//
// Say that 22.00 was paid for two books at 10.00, with 10% tax. If one is cancelled, the goods are worth 10.00, and the excess is 11.00.
// If staff had already refunded 11.00 in the provider's dashboard, there is none.
func (l Ledger) Excess(p *Payment, goods, postage int64) Amount {
	left := l.Left(p)
	keep := Amount{Goods: goods, Postage: min(postage, left.Postage)}
	keep.Goods = min(keep.Goods, left.Net()-keep.Postage)
	keep.Tax = min(left.Tax, share(p.Tax, keep.Net(), p.Net()))
	return left.minus(keep)
}
