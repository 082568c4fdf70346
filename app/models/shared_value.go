package models

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/policy"
)

// sharedValue is a small piece of state that all servers must agree on.
type sharedValue struct {
	Name  string `gorm:"primaryKey"`
	Value string
}

// readShared decodes the named JSON value into into. If there is no such value, into is left unchanged.
func readShared(db *gorm.DB, name string, into any) error {
	var row sharedValue
	if ok, err := found(db.Take(&row, "name = ?", name).Error); !ok {
		return err
	}
	return json.Unmarshal([]byte(row.Value), into)
}

func (t *tx) writeShared(name string, value any) error {
	text, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return t.upsert(&sharedValue{name, string(text)})
}

func (t *tx) deleteShared(name string) error { return t.Delete(&sharedValue{Name: name}).Error }

// callBudgetKey is the name of the policy.CallBudget in shared_values.
const callBudgetKey = "purse"

// CallBudget returns the budget policy's stored balance; the zero value if there is none yet.
func (s *Store) CallBudget(ctx context.Context) (policy.CallBudget, error) {
	var budget policy.CallBudget
	err := readShared(s.read(ctx), callBudgetKey, &budget)
	return budget, err
}

// UpdateCallBudget replaces the balance that all servers share with the result of change. If change returns false,
// nothing is stored and the error is ErrOverBudget.
func (s *Store) UpdateCallBudget(ctx context.Context, change func(policy.CallBudget) (policy.CallBudget, bool)) error {
	return s.write(ctx, func(t *tx) error { return t.updateCallBudget(change) })
}

func (t *tx) updateCallBudget(change func(policy.CallBudget) (policy.CallBudget, bool)) error {
	if change == nil {
		return nil
	}
	var budget policy.CallBudget
	if err := readShared(t.DB, callBudgetKey, &budget); err != nil {
		return err
	}
	budget, paid := change(budget)
	if !paid {
		return ErrOverBudget
	}
	return t.writeShared(callBudgetKey, budget)
}

type pause struct{ From, Until time.Time }

// PauseSupplier records the supplier's Retry-After, so that all servers stop calling it for that long.
func (s *Store) PauseSupplier(ctx context.Context, length time.Duration) error {
	return s.write(ctx, func(t *tx) error { return t.writeShared("pause", pause{t.now, t.now.Add(length)}) })
}

// SupplierPause returns the time left of a pause that began after since; zero or less if there is none.
func (s *Store) SupplierPause(ctx context.Context, since time.Time) (time.Duration, error) {
	var p pause
	if err := readShared(s.read(ctx), "pause", &p); err != nil || p.From.Before(since) {
		return 0, err
	}
	return p.Until.Sub(s.Now()), nil
}

// SigningKey returns the shop's key for signing values that are sent to browsers. It is generated on first use.
func (s *Store) SigningKey(ctx context.Context) ([]byte, error) {
	var key string
	if err := readShared(s.read(ctx), "signing_key", &key); err != nil || key != "" {
		return []byte(key), err
	}
	err := s.write(ctx, func(t *tx) error {
		key = rand.Text()
		if err := readShared(t.DB, "signing_key", &key); err != nil {
			return err
		}
		return t.writeShared("signing_key", key)
	})
	return []byte(key), err
}
