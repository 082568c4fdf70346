// Package pretend stands in for Stripe, in the demo and in tests. It has the part of Stripe's API that package stripe calls, and a page
// on which a customer pretends to pay. Unlike stripe-mock it remembers what has happened, so that whole flows can be played against it.
//
// Start at Account. api.go has the API, and page.go the page.
package pretend

import (
	"cmp"
	"crypto/rand"
	"encoding/json"
	"slices"
	"sync"
	"time"
)

// SlowPayment is how long a slow method takes, if it was chosen on the page.
const SlowPayment = time.Minute

// Account is one shop's account. It is safe for concurrent use.
type Account struct {
	Now func() time.Time
	// PagesAt is the address at which Pages is served. It is only a path if that is on the shop's own server.
	PagesAt string
	// Changed, if set, is called after each change, with the id of what has changed.
	Changed func(id string)

	mu      sync.Mutex
	state   state
	replies map[string]reply // by idempotency key
}

type state struct {
	Sessions []*Session
	Refunds  []*Refund
	Disputes []*Dispute
	// RefundStatus is the status of new refunds; "" for "succeeded".
	RefundStatus string
}

// Session is a Checkout Session, with its payment. Amounts are in Stripe's units, and times in Unix seconds.
type Session struct {
	ID, Reference, Currency, ReturnURL, Locale string
	Items                                      []Item
	Metadata                                   map[string]string
	Total, Created, ExpiresAt                  int64
	Live                                       bool

	Status  string // open, complete or expired
	Payment string // once it is complete: succeeded, processing or requires_payment_method
	PaidAt  int64
	Outcome string // what a Payment that is processing becomes at EndsAt, if that is not 0
	EndsAt  int64
}

// Item is a line of a Session.
type Item struct {
	Name             string
	Amount, Quantity int64
}

// Refund is one of a Session's payment.
type Refund struct {
	ID, SessionID, Status string
	Amount, Created       int64
	Metadata              map[string]string
}

// Dispute is likewise.
type Dispute struct {
	ID, SessionID, Status string
	Amount, Created       int64
}

// The states of a payment.
const (
	Succeeded  = "succeeded"
	Processing = "processing"
	Failed     = "requires_payment_method"
)

// change runs do under the lock, once the passing of time has had its effect. do returns the id of what it has changed, or "".
func (a *Account) change(do func(now int64) string) {
	a.mu.Lock()
	now := a.Now().Unix()
	for _, s := range a.state.Sessions {
		if s.Status == "open" && now >= s.ExpiresAt {
			s.Status = "expired"
		}
		if s.Payment == Processing && s.EndsAt != 0 && now >= s.EndsAt {
			s.Payment = s.Outcome
		}
	}
	id := do(now)
	a.mu.Unlock()
	if id != "" && a.Changed != nil {
		a.Changed(id)
	}
}

func (a *Account) read(do func()) {
	a.change(func(int64) string {
		do()
		return ""
	})
}

func (a *Account) session(id string) *Session {
	if at := slices.IndexFunc(a.state.Sessions, func(s *Session) bool { return s.ID == id || s.Payment != "" && s.paymentID() == id }); at >= 0 {
		return a.state.Sessions[at]
	}
	return nil
}

func (s *Session) paymentID() string { return "pi" + s.ID[len("cs"):] }

func newID(prefix string) string { return prefix + "_pretend_" + rand.Text()[:16] }

// Pay uses an open page, with a payment that then has a state. It also ends a payment that is Processing. It reports whether it could.
func (a *Account) Pay(sessionID, payment string) (done bool) {
	a.change(func(now int64) string {
		s := a.session(sessionID)
		done = s != nil && (s.Status == "open" || s.Payment == Processing)
		if !done {
			return ""
		}
		if s.Status == "open" {
			s.PaidAt = now
		}
		s.Status, s.Payment = "complete", payment
		return s.ID
	})
	return done
}

// Refund gives back some of a payment, as staff can in the dashboard. It returns the refund's id, or "" if too little is left.
func (a *Account) Refund(sessionID string, amount int64) (id string) {
	a.change(func(now int64) string {
		if r := a.refund(a.session(sessionID), amount, nil, now); r != nil {
			id = r.ID
		}
		return id
	})
	return id
}

func (a *Account) refund(s *Session, amount int64, metadata map[string]string, now int64) *Refund {
	if s == nil || amount <= 0 || amount > a.kept(s) {
		return nil
	}
	r := &Refund{ID: newID("re"), SessionID: s.ID, Status: cmp.Or(a.state.RefundStatus, Succeeded), Amount: amount, Created: now, Metadata: metadata}
	a.state.Refunds = append(a.state.Refunds, r)
	return r
}

// SetRefundStatus changes how a refund stands or, with the id "", how new ones begin.
func (a *Account) SetRefundStatus(id, status string) {
	a.change(func(int64) string {
		if id == "" {
			a.state.RefundStatus = status
		}
		for _, r := range a.state.Refunds {
			if r.ID == id {
				r.Status = status
			}
		}
		return id
	})
}

// Dispute begins a dispute of what is left of a payment, or changes how that stands.
func (a *Account) Dispute(sessionID, status string) {
	a.change(func(now int64) string {
		d := a.disputeOf(sessionID)
		if d == nil {
			d = &Dispute{ID: newID("dp"), SessionID: sessionID, Amount: a.kept(a.session(sessionID)), Created: now}
			a.state.Disputes = append(a.state.Disputes, d)
		}
		d.Status = status
		return d.ID
	})
}

func (a *Account) disputeOf(sessionID string) *Dispute {
	if at := slices.IndexFunc(a.state.Disputes, func(d *Dispute) bool { return d.SessionID == sessionID }); at >= 0 {
		return a.state.Disputes[at]
	}
	return nil
}

// kept is what a session has taken, less what it has given back.
func (a *Account) kept(s *Session) int64 {
	if s.Payment != Succeeded {
		return 0
	}
	kept := s.Total
	for _, r := range a.state.Refunds {
		if r.SessionID == s.ID && r.Status != "failed" && r.Status != "canceled" {
			kept -= r.Amount
		}
	}
	if d := a.disputeOf(s.ID); d != nil && d.Status == "lost" {
		kept -= d.Amount
	}
	return kept
}

// Kept returns what the account has taken less what it has given back, by the references of the orders that have paid.
func (a *Account) Kept() map[string]int64 {
	kept := map[string]int64{}
	a.read(func() {
		for _, s := range a.state.Sessions {
			if s.Payment == Succeeded {
				kept[s.Reference] += a.kept(s)
			}
		}
	})
	return kept
}

// Sessions returns them all, oldest first.
func (a *Account) Sessions() (all []Session) {
	a.read(func() { all = valuesOf(a.state.Sessions) })
	return all
}

// Refunds returns them all, oldest first.
func (a *Account) Refunds() (all []Refund) {
	a.read(func() { all = valuesOf(a.state.Refunds) })
	return all
}

func valuesOf[T any](pointers []*T) (values []T) {
	for _, pointer := range pointers {
		values = append(values, *pointer)
	}
	return values
}

// MarshalJSON writes what the account remembers, so that the demo's outlasts a restart.
func (a *Account) MarshalJSON() (content []byte, err error) {
	a.read(func() { content, err = json.Marshal(a.state) })
	return content, err
}

// UnmarshalJSON is the reverse.
func (a *Account) UnmarshalJSON(content []byte) (err error) {
	a.read(func() { err = json.Unmarshal(content, &a.state) })
	return err
}
