package models

import (
	"context"
	"time"

	"gorm.io/gorm"
)

// throttle counts tries, for all servers. Keys are hashed because they hold addresses.
type throttle struct {
	KeyHash  string `gorm:"primaryKey"`
	Hits     int
	ResetsAt time.Time
}

// Limit allows Max tries under Key in each Window.
type Limit struct {
	Key    string
	Max    int
	Window time.Duration
}

// Try counts a try against every limit. If one is used up, it counts nothing and says how long to wait.
func (s *Store) Try(ctx context.Context, limits ...Limit) (wait time.Duration, err error) {
	// A flood is turned away here, without the write lock.
	if _, wait, err = afterTry(s.read(ctx), s.Now(), limits); err != nil || wait > 0 {
		return wait, err
	}
	err = s.write(ctx, func(t *tx) error {
		var rows []throttle
		if rows, wait, err = afterTry(t.DB, t.now, limits); err != nil || wait > 0 {
			return err
		}
		return t.upsert(&rows)
	})
	return wait, err
}

func afterTry(db *gorm.DB, now time.Time, limits []Limit) (rows []throttle, wait time.Duration, err error) {
	for _, limit := range limits {
		row := throttle{KeyHash: digest(limit.Key), ResetsAt: now.Add(limit.Window)}
		if _, err := found(db.Take(&row, "resets_at > ?", now).Error); err != nil {
			return nil, 0, err
		}
		if row.Hits++; row.Hits > limit.Max {
			wait = max(wait, row.ResetsAt.Sub(now))
		}
		rows = append(rows, row)
	}
	return rows, wait, nil
}

// Forgive takes back one try that proved honest.
func (s *Store) Forgive(ctx context.Context, limits ...Limit) error {
	hashes := make([]string, len(limits))
	for i, limit := range limits {
		hashes[i] = digest(limit.Key)
	}
	return s.write(ctx, func(t *tx) error {
		return t.Exec("UPDATE throttles SET hits = hits - 1 WHERE key_hash IN ? AND hits > 0", hashes).Error
	})
}

// ForgetTries lifts a limit.
func (s *Store) ForgetTries(ctx context.Context, limit Limit) error {
	return s.write(ctx, func(t *tx) error { return t.Delete(&throttle{KeyHash: digest(limit.Key)}).Error })
}
