package payments

import (
	"crypto/rand"
	"time"

	"gorm.io/gorm"

	"shelftalker/internal/db"
)

// Refund is money that goes back from one payment.
//
// The row is also the queue for its call to the provider. The outbox would not do: a restore or an erasure drops messages, and
// neither may drop a refund.
type Refund struct {
	ID        int64
	PaymentID int64
	OrderID   int64
	Token     string // as in Payment
	Method    Method
	State     RefundState
	Amount    `gorm:"embedded"`
	Who       string // the bookseller who caused it

	ProviderID string
	Attempts   int // at sending it
	// SpentKeys counts the idempotency keys under which the provider has stored a failure, and would only repeat that.
	SpentKeys int

	CreatedAt  time.Time `gorm:"autoCreateTime:false"`
	SentAt     *time.Time
	ReversedAt *time.Time // when money that had been sent came back to the shop
	CheckAt    *time.Time // as in Payment
	LastError  string
}

// RefundState is how far a refund has got.
type RefundState string

// The states.
const (
	Queued       RefundState = "queued"  // for the provider
	Owed         RefundState = "owed"    // the payment did not come through the provider, so staff must pay it back
	Pending      RefundState = "pending" // the provider has taken it on
	Done         RefundState = "done"
	RefundFailed RefundState = "failed"   // by the provider or the bank, perhaps days after it was Done. The customer is still owed it
	Recalled     RefundState = "recalled" // its cause was undone before any money moved
	Replaced     RefundState = "replaced" // it did not go through, and another refund has its place
)

// Sent reports whether the money has left the shop.
func (r *Refund) Sent() bool { return r.State == Pending || r.State == Done }

// Counts reports whether the money has left the shop, or is to.
func (r *Refund) Counts() bool { return r.State != Recalled && r.State != Replaced }

// NeedsStaff reports whether nothing will happen until a bookseller acts.
func (r *Refund) NeedsStaff() bool { return r.State == Owed || r.State == RefundFailed }

// Recallable reports whether it is certain that no money has moved.
func (r *Refund) Recallable() bool { return r.NeedsStaff() || r.State == Queued && r.Attempts == 0 }

// QueueRefund stores a refund of a payment, to go the way that the payment came. The provider is not called before a delay.
func QueueRefund(tx *db.Tx, p *Payment, amount Amount, who string, delay time.Duration) (*Refund, error) {
	r := &Refund{PaymentID: p.ID, OrderID: p.OrderID, Token: rand.Text(), Method: p.Method, State: Owed, Amount: amount, Who: who, CreatedAt: tx.Now}
	if p.Method == Online {
		r.State = Queued
		r.CheckAt = new(tx.Now.Add(delay))
		tx.Announce(db.JobPayments)
	}
	return r, tx.Create(r).Error
}

// OrdersAwaitingRefund is a query that selects the ids of the orders with a refund that has not gone through.
func OrdersAwaitingRefund(conn *gorm.DB) *gorm.DB {
	return conn.Model(&Refund{}).Select("order_id").Where("state IN ?", []RefundState{Queued, Owed, Pending, RefundFailed})
}

// Save stores a refund that has changed.
func (r *Refund) Save(tx *db.Tx) error {
	if r.State != Queued && r.State != Pending {
		r.CheckAt = nil
	}
	return tx.Select("*").Omit("id").Updates(r).Error
}
