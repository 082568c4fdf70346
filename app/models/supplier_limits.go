package models

import (
	"context"
	"time"

	"shelftalker/app/policy"
	"shelftalker/internal/db"
)

// This file has the limits on calls to the supplier that all servers share.

// callBudgetKey is the name of the policy.CallBudget in shared_values.
const callBudgetKey = "purse"

// CallBudget returns the budget policy's stored balance; the zero value if there is none yet.
func (s *Store) CallBudget(ctx context.Context) (policy.CallBudget, error) {
	var budget policy.CallBudget
	err := db.ReadShared(s.read(ctx), callBudgetKey, &budget)
	return budget, err
}

// UpdateCallBudget replaces the balance that all servers share with the result of change. If change returns false,
// nothing is stored and the error is ErrOverBudget.
func (s *Store) UpdateCallBudget(ctx context.Context, change func(policy.CallBudget) (policy.CallBudget, bool)) error {
	return s.write(ctx, func(t *tx) error {
		t.Announce(db.JobStats)
		return t.updateCallBudget(change)
	})
}

func (t *tx) updateCallBudget(change func(policy.CallBudget) (policy.CallBudget, bool)) error {
	if change == nil {
		return nil
	}
	var budget policy.CallBudget
	if err := db.ReadShared(t.DB, callBudgetKey, &budget); err != nil {
		return err
	}
	budget, paid := change(budget)
	if !paid {
		return ErrOverBudget
	}
	return t.WriteShared(callBudgetKey, budget)
}

type pause struct{ From, Until time.Time }

// PauseSupplier records the supplier's Retry-After, so that all servers stop calling it for that long.
func (s *Store) PauseSupplier(ctx context.Context, length time.Duration) error {
	return s.write(ctx, func(t *tx) error {
		t.Announce(db.JobPause)
		return t.WriteShared("pause", pause{t.Now, t.Now.Add(length)})
	})
}

// SupplierPause returns the time left of a pause that began after since; zero or less if there is none.
func (s *Store) SupplierPause(ctx context.Context, since time.Time) (time.Duration, error) {
	var p pause
	if err := db.ReadShared(s.read(ctx), "pause", &p); err != nil || p.From.Before(since) {
		return 0, err
	}
	return p.Until.Sub(s.Now()), nil
}
