// Package payments keeps the record of the shop's money: what was paid, what was given back, and what the provider has yet to say.
// It knows an order only by its number. Package orders decides what is due, and which lines a payment is for.
//
// The provider is the truth. A customer's return, or a webhook, is only a reason to ask it, and a job asks about whatever is still
// open. No call is made while the write lock is held.
//
// Start at Payment and Refund, and then follow Service.Work.
//
//	the record        payment.go, refund.go, amount.go; ledger.go has one order's
//	the provider      provider.go is the interface, and package stripe implements it
//	asking it         service.go, check_payment.go, check_refund.go; sweep.go finds what the shop did not know of
//	for staff         attention.go, report.go
package payments

import (
	"crypto/rand"
	"time"

	"shelftalker/internal/db"
	"shelftalker/internal/outbox"
)

// TimeToPay is how long the provider's page stays open. Stripe's least is 30 minutes, and the rest allows for a clock that is behind.
const TimeToPay = 35 * time.Minute

// The mails to a customer. app/mailer writes them.
var (
	// MailPaid is the receipt for a payment.
	MailPaid = outbox.Kind{Name: "paid", About: "payments"}
	// MailFailed says that a slow method has not paid after all.
	MailFailed = outbox.Kind{Name: "payment_failed", About: "payments"}
	// MailRefunded is the receipt for a refund.
	MailRefunded = outbox.Kind{Name: "refunded", About: "refunds"}
	// MailNewAccount tells an admin that a colleague has changed where the money goes.
	MailNewAccount = outbox.Kind{Name: "new_account", About: "users", Priority: outbox.Urgent}
)

// Payment is one attempt to pay. It names nobody, and so outlasts the erasure of its order's person.
type Payment struct {
	ID      int64
	OrderID int64  // 0 if it matches no order
	Token   string // random. The provider keeps it too, and it makes a repeated call harmless
	Method  Method
	State   State
	Amount  `gorm:"embedded"`
	Test    bool   // no real money has moved
	Who     string // the bookseller who recorded it

	SessionID  string // the provider's name for its page
	ProviderID string // and for the payment, once there is one
	URL        string // of that page, while it is open
	// Outdated means that the order has changed since the page was opened, so that the page is to be closed.
	Outdated bool

	CreatedAt  time.Time `gorm:"autoCreateTime:false"`
	ClosesAt   time.Time // when the shop closes its page, if that has not closed by itself
	PaidAt     *time.Time
	ReversedAt *time.Time // when it became Void
	CheckAt    *time.Time // when the provider is next asked; nil once nothing is open
	LastError  string

	Dispute Dispute
	Doubt   Doubt
}

// Method is how money moves.
type Method string

// The methods.
const (
	Online     Method = "online" // through the provider
	Transfer   Method = "transfer"
	Counter    Method = "counter"
	Chargeback Method = "chargeback" // only of a Refund: the bank took the money back
)

// State is how far a payment has got.
type State string

// The states. A payment that is Open may become any of the next four, and one that is Processing is then Paid or Failed.
const (
	Open       State = "open"       // the customer can pay on the provider's page
	Processing State = "processing" // they have chosen a method that takes days
	Paid       State = "paid"
	Failed     State = "failed"
	Expired    State = "expired"
	Void       State = "void" // staff recorded it by mistake
)

// Doubt is why staff should look at a payment. It names a message in the group "doubt".
type Doubt string

// The doubts.
const (
	NoOrder         Doubt = "no_order"         // as after a restore from before the order
	NoLines         Doubt = "no_lines"         // its order is there, but has no unpaid lines that fit it
	OtherAmount     Doubt = "other_amount"     // the provider took another amount than was asked for
	HandedOver      Doubt = "handed_over"      // it arrived after the books had left, so they may have been paid for at the till too
	RefundedOutside Doubt = "refunded_outside" // in the provider's dashboard, or since the backup that was restored
	Disputed        Doubt = "disputed"
	DisputeWasLost  Doubt = "dispute_lost"
	FailedLate      Doubt = "failed_late" // it failed after the books had left
	Unanswered      Doubt = "unanswered"  // the provider never said how it ended
)

// UnderWay reports whether the provider has yet to say how the payment ended.
func (p *Payment) UnderWay() bool { return p.State == Open || p.State == Processing }

// Begin stores an attempt to pay online. Service.Open then asks the provider for its page.
func Begin(tx *db.Tx, orderID int64, amount Amount, test bool, openFor time.Duration) (*Payment, error) {
	p := &Payment{OrderID: orderID, Token: rand.Text(), Method: Online, State: Open, Amount: amount, Test: test, CreatedAt: tx.Now}
	p.ClosesAt = tx.Now.Add(openFor)
	p.CheckAt = new(tx.Now.Add(soonestCheck))
	tx.Announce(db.JobPayments)
	return p, tx.Create(p).Error
}

// RecordByHand stores money that a bookseller has taken.
func RecordByHand(tx *db.Tx, orderID int64, amount Amount, method Method, who string) (*Payment, error) {
	p := &Payment{OrderID: orderID, Token: rand.Text(), Method: method, State: Paid, Amount: amount, Who: who, CreatedAt: tx.Now}
	p.ClosesAt, p.PaidAt = tx.Now, new(tx.Now)
	return p, tx.Create(p).Error
}

// Outdate has the pages of some payments closed, if they are open. Money may still arrive through one before it is.
func Outdate(tx *db.Tx, ids ...int64) error {
	changed := tx.Model(&Payment{}).Where("id IN ? AND state = ? AND outdated = FALSE", ids, Open).Updates(map[string]any{"outdated": true, "check_at": tx.Now})
	if changed.RowsAffected > 0 {
		tx.Announce(db.JobPayments)
	}
	return changed.Error
}

// Save stores a payment that has changed.
func (p *Payment) Save(tx *db.Tx) error {
	if p.State != Open {
		p.URL = ""
	}
	if !p.UnderWay() {
		p.CheckAt = nil
	}
	return tx.Select("*").Omit("id").Updates(p).Error
}
