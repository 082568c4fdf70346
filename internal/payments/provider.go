package payments

import (
	"context"
	"errors"
	"time"

	"shelftalker/app/book"
)

// Provider takes payments on a page of its own. An error that wraps none of those below leaves it open whether the call had effect.
type Provider interface {
	// Open makes a page on which to pay. A second call with the same token returns the same page.
	Open(ctx context.Context, request Request) (Session, error)
	// Session says how a page stands.
	Session(ctx context.Context, id string) (Session, error)
	// Expire closes a page, unless it has been used.
	Expire(ctx context.Context, id string) error
	// SessionsSince lists the pages that were opened since a time by any Shelftalker, and have been used. They have no State.
	SessionsSince(ctx context.Context, since time.Time) ([]Session, error)

	// SendRefund gives back part of a payment. A second call with the same Token and SpentKeys returns the same result.
	SendRefund(ctx context.Context, paymentID string, r *Refund) (RefundReport, error)
	// Refund says how one stands.
	Refund(ctx context.Context, id string) (RefundReport, error)
	// RefundsOf lists the refunds of a payment, whoever made them.
	RefundsOf(ctx context.Context, paymentID string) ([]RefundReport, error)
	// RefundsSince lists all the account's refunds that were made since a time.
	RefundsSince(ctx context.Context, since time.Time) ([]RefundReport, error)
	// DisputesSince is RefundsSince for disputes.
	DisputesSince(ctx context.Context, since time.Time) ([]DisputeReport, error)

	// Notice verifies a webhook's request, and returns the id of what it is about. The error may be ErrNoWebhook.
	Notice(signature string, body []byte, now time.Time) (id string, err error)
}

// The errors that a Provider's may wrap.
var (
	// ErrRefused means that the call had no effect, and that repeating it cannot help.
	ErrRefused = errors.New("refused")
	// ErrTooSmall comes with ErrRefused, for an amount under the provider's least.
	ErrTooSmall = errors.New("the amount is too small")
	// ErrKeySpent means that the provider has repeated an earlier failure, as it will whenever it gets that idempotency key.
	ErrKeySpent = errors.New("the idempotency key is spent")
	// ErrNoWebhook means that the shop has no secret with which to verify one.
	ErrNoWebhook = errors.New("no webhook is set up")
)

// Request asks for a page on which to pay.
type Request struct {
	Label
	Items     []Item // they add up to the payment
	Reference string // of the order, as people see it
	Email     string // optional
	Language  string
	ReturnURL string
	ExpiresAt time.Time
}

// Item is a line on the provider's page.
type Item struct {
	Name     string
	Price    book.Money
	Quantity int
}

// Label is what the provider keeps with a payment, so that a shop which has lost the payment can match it again. It names nobody.
type Label struct {
	Token    string
	OrderID  int64
	OrderKey string // tells the order from one with the same number in another shop that uses the account
	LineIDs  []int64
	Postage  int64
	Tax      int64
}

// Session is what the provider says of a page.
type Session struct {
	Label
	ID        string
	URL       string
	State     State
	Total     book.Money
	Test      bool
	PaymentID string
	CreatedAt time.Time
	PaidAt    time.Time // when the customer gave their card or their order to the bank; zero if that is not known
}

// RefundReport is what the provider says of a refund.
type RefundReport struct {
	ID, PaymentID string
	Token         string // "" if no Shelftalker made it
	State         RefundState
	Total         book.Money
	CreatedAt     time.Time
	Reason        string // why it failed
}

// Dispute is how a customer's complaint to their bank stands; "" for none.
type Dispute string

// The states of a dispute.
const (
	DisputeOpen Dispute = "open"
	DisputeWon  Dispute = "won"
	DisputeLost Dispute = "lost"
)

// DisputeReport is what the provider says of a dispute.
type DisputeReport struct {
	ID, PaymentID string
	State         Dispute
	Total         book.Money
	CreatedAt     time.Time
}
