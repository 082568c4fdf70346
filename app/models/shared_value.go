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

// readShared leaves into as it is when there is no such value.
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

// Purse is the budget policy's balance.
type Purse = policy.Purse

// Purse returns the balance as the last call left it.
func (s *Store) Purse(ctx context.Context) (Purse, error) {
	var purse Purse
	err := readShared(s.read(ctx), "purse", &purse)
	return purse, err
}

// ChangePurse alters the balance, for all servers at once.
func (s *Store) ChangePurse(ctx context.Context, change func(Purse) (Purse, bool)) error {
	return s.write(ctx, func(t *tx) error { return t.pay(change) })
}

func (t *tx) pay(from func(Purse) (Purse, bool)) error {
	if from == nil {
		return nil
	}
	var purse Purse
	if err := readShared(t.DB, "purse", &purse); err != nil {
		return err
	}
	purse, paid := from(purse)
	if !paid {
		return ErrOverBudget
	}
	return t.writeShared("purse", purse)
}

type pause struct{ From, Until time.Time }

// PauseSupplier tells all servers that the supplier has asked to be left alone.
func (s *Store) PauseSupplier(ctx context.Context, length time.Duration) error {
	return s.write(ctx, func(t *tx) error { return t.writeShared("pause", pause{t.now, t.now.Add(length)}) })
}

// SupplierPause is what is left of a pause asked for after since; zero or less if there is none.
func (s *Store) SupplierPause(ctx context.Context, since time.Time) (time.Duration, error) {
	var p pause
	if err := readShared(s.read(ctx), "pause", &p); err != nil || p.From.Before(since) {
		return 0, err
	}
	return p.Until.Sub(s.Now()), nil
}

// SigningKey returns the shop's secret for values that pass through a browser, making it on first use.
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
