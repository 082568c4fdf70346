package payments

import (
	"cmp"
	"context"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/internal/db"
)

// The sweep reads the provider's lists, for what the shop would not otherwise ask about: payments that a restore has lost, refunds that
// were made in the provider's dashboard or that failed late, and disputes.

const (
	sweepKey = "payments_sweep"
	// sweepEvery makes some 2,200 reads a month. Stripe allows the smallest account 10,000.
	sweepEvery = time.Hour
	// sweepSoonest is the least time between two that staff's visits or a failure cause.
	sweepSoonest = 5 * time.Minute
	sweepTime    = 2 * time.Minute

	// How far before the last sweep each list is read.
	sessionsWindow = TimeToPay + db.ClockSlack
	firstWindow    = 90 * 24 * time.Hour // if there has been none, since a backup may be from before the shop took payments
	refundsWindow  = 35 * 24 * time.Hour // a refund can fail for 30 days
	disputesWindow = 180 * 24 * time.Hour
)

type sweepState struct {
	Began      time.Time `json:"began,omitzero"`   // the latest
	ReadTo     time.Time `json:"read_to,omitzero"` // when the latest began that read all the payments
	Wanted     bool      `json:"wanted,omitempty"`
	Error      string    `json:"error,omitempty"`
	RestoredAt time.Time `json:"restored_at,omitzero"`
}

func readSweep(conn *gorm.DB) (state sweepState, err error) {
	err = db.ReadShared(conn, sweepKey, &state)
	return state, err
}

func changeSweep(tx *db.Tx, change func(*sweepState)) error {
	state, err := readSweep(tx.DB)
	if err != nil {
		return err
	}
	change(&state)
	tx.Announce(db.JobSweep)
	return tx.WriteShared(sweepKey, state)
}

func askForSweep(tx *db.Tx) error {
	return changeSweep(tx, func(state *sweepState) { state.Wanted = true })
}

// CarryOver follows a restore. The provider knows what the backup lacks.
func CarryOver(tx *db.Tx) error {
	return changeSweep(tx, func(state *sweepState) {
		state.Wanted = true
		state.RestoredAt = tx.Now.Truncate(time.Second) // as the provider's times are
	})
}

// RestoredAt returns when the shop was last restored from a backup, or zero.
func RestoredAt(conn *gorm.DB) (time.Time, error) {
	state, err := readSweep(conn)
	return state.RestoredAt, err
}

// SweepSoon is for when a bookseller looks at the payments. It has the lists read, unless they just have been.
func SweepSoon(ctx context.Context, d *db.DB) error {
	state, err := readSweep(d.Read(ctx))
	if err != nil || state.Began.IsZero() || state.Wanted || d.Now().Sub(state.Began) < sweepSoonest {
		return err
	}
	return d.Write(ctx, askForSweep)
}

func (state sweepState) dueAt(now time.Time) time.Time {
	switch {
	case state.Wanted, state.Began.After(now.Add(db.ClockSlack)):
		return now
	case state.Error != "":
		return state.Began.Add(sweepSoonest)
	}
	return state.Began.Add(sweepEvery)
}

// Sweep is a db.Work, for a job that watches db.JobSweep. With anew it does not wait for its time, as when the key may have changed.
func (s Service) Sweep(ctx context.Context, anew bool) (next time.Time, err error) {
	if s.Provider == nil {
		return time.Time{}, nil
	}
	began := s.DB.Now()
	state, err := readSweep(s.DB.Read(ctx))
	if err != nil || !anew && state.dueAt(began).After(began) {
		return state.dueAt(began), err
	}
	err = s.DB.Write(ctx, func(tx *db.Tx) error {
		return changeSweep(tx, func(state *sweepState) { state.Began, state.Wanted = began, false })
	})
	if err != nil {
		return time.Time{}, err
	}

	calls, cancel := context.WithTimeout(ctx, sweepTime)
	defer cancel()
	last := state.ReadTo
	if last.IsZero() || last.After(began) {
		last = began.Add(-firstWindow)
	}
	sessionsErr := s.sweepSessions(calls, last.Add(-sessionsWindow))
	failure := cmp.Or(sessionsErr, s.sweepRefunds(calls, last.Add(-refundsWindow)), s.sweepDisputes(calls, last.Add(-disputesWindow)))
	return began, s.DB.Write(ctx, func(tx *db.Tx) error {
		return changeSweep(tx, func(now *sweepState) {
			now.Error = ""
			if failure != nil {
				now.Error = s.errorText(failure)
			}
			if sessionsErr == nil && now.RestoredAt.Equal(state.RestoredAt) {
				now.ReadTo = began
			}
		})
	})
}

func (s Service) sweepSessions(ctx context.Context, since time.Time) error {
	listed, err := s.Provider.SessionsSince(ctx, since)
	if err != nil {
		return err
	}
	for _, used := range slices.Backward(listed) { // oldest first
		known, err := db.Found(s.DB.Read(ctx).Take(&Payment{}, "token = ? AND state IN ?", used.Token, []State{Processing, Paid, Failed}).Error)
		if err != nil {
			return err
		}
		if known {
			continue
		}
		session, err := s.Provider.Session(ctx, used.ID)
		if err != nil {
			return err
		}
		if err := s.DB.Write(ctx, func(tx *db.Tx) error { return s.recordFound(tx, session) }); err != nil {
			return err
		}
	}
	return nil
}

// recordFound is record for a payment that the shop may not have.
func (s Service) recordFound(tx *db.Tx, session Session) error {
	tx.Announce(db.JobPayments)
	p := &Payment{}
	known, err := db.Found(tx.Take(p, "token = ?", session.Token).Error)
	if err != nil || !known && session.State != Paid && session.State != Processing {
		return err
	}
	if !known {
		p = &Payment{Token: session.Token, Method: Online, State: Open, Test: session.Test, CreatedAt: session.CreatedAt, ClosesAt: tx.Now}
		p.Amount = Amount{session.Total.Currency, session.Total.Minor - session.Postage - session.Tax, session.Postage, session.Tax}
		if err := tx.Create(p).Error; err != nil {
			return err
		}
		if err := s.Orders.Match(tx, p, session.Label); err != nil {
			return err
		}
	}
	return s.record(tx, p, session)
}

// paidWith returns the payment that the provider knows by an id, or an empty one: the account may also take the shop's other sales.
func (s Service) paidWith(ctx context.Context, providerID string) (*Payment, error) {
	p := &Payment{}
	_, err := db.Found(s.DB.Read(ctx).Take(p, "provider_id = ? AND provider_id <> '' AND state = ?", providerID, Paid).Error)
	return p, err
}

func (s Service) sweepRefunds(ctx context.Context, since time.Time) error {
	reports, err := s.Provider.RefundsSince(ctx, since)
	if err != nil {
		return err
	}
	for _, report := range slices.Backward(reports) {
		states := []RefundState{report.State, Replaced, Recalled}
		known, err := db.Found(s.DB.Read(ctx).Take(&Refund{}, "provider_id = ? AND state IN ?", report.ID, states).Error)
		if err != nil {
			return err
		}
		if known {
			continue
		}
		p, err := s.paidWith(ctx, report.PaymentID)
		if err == nil && p.ID != 0 {
			err = s.recordRefunds(ctx, p.ID, report)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Try reads each list that the sweep needs, to show whether a provider's key works.
func Try(ctx context.Context, provider Provider, now time.Time) error {
	if _, err := provider.SessionsSince(ctx, now); err != nil {
		return err
	}
	if _, err := provider.RefundsSince(ctx, now); err != nil {
		return err
	}
	_, err := provider.DisputesSince(ctx, now)
	return err
}
