package models

import (
	"context"
	"time"

	"gorm.io/gorm"
)

// throttle counts the attempts under one Limit, across all servers. Keys are hashed because they contain e-mail and
// IP addresses.
type throttle struct {
	KeyHash  string `gorm:"primaryKey"`
	Hits     int
	ResetsAt time.Time
}

// Limit is a rate limit: at most Max attempts with the same Key in each Window.
type Limit struct {
	Key    string
	Max    int
	Window time.Duration
}

// CountAttempt counts an attempt against every limit. If any limit is used up, it counts nothing and returns how
// long to wait.
func (s *Store) CountAttempt(ctx context.Context, limits ...Limit) (wait time.Duration, err error) {
	// Check without the write lock first, so that a flood of refused attempts does not block other writes.
	if wait, err = s.AttemptWait(ctx, limits...); err != nil || wait > 0 {
		return wait, err
	}
	err = s.write(ctx, func(t *tx) error {
		wait, err = t.countAttempt(limits)
		return err
	})
	return wait, err
}

// AttemptWait returns what CountAttempt would, and counts nothing.
func (s *Store) AttemptWait(ctx context.Context, limits ...Limit) (time.Duration, error) {
	_, wait, err := throttlesAfterAttempt(s.read(ctx), s.Now(), limits)
	return wait, err
}

func (t *tx) countAttempt(limits []Limit) (time.Duration, error) {
	rows, wait, err := throttlesAfterAttempt(t.DB, t.now, limits)
	if err != nil || wait > 0 || len(rows) == 0 {
		return wait, err
	}
	return 0, t.upsert(&rows)
}

// throttlesAfterAttempt returns the rows as one more attempt would leave them, and the wait if that exceeds a limit.
func throttlesAfterAttempt(db *gorm.DB, now time.Time, limits []Limit) (rows []throttle, wait time.Duration, err error) {
	for _, limit := range limits {
		row := throttle{KeyHash: sha256Hex(limit.Key), ResetsAt: now.Add(limit.Window)}
		// A window that ends later than a new one would was opened by a clock that was ahead.
		if _, err := found(db.Take(&row, "resets_at > ? AND resets_at <= ?", now, row.ResetsAt.Add(clockSlack)).Error); err != nil {
			return nil, 0, err
		}
		row.Hits++
		if row.Hits > limit.Max {
			wait = max(wait, row.ResetsAt.Sub(now))
		}
		rows = append(rows, row)
	}
	return rows, wait, nil
}

// RefundAttempt undoes one CountAttempt, for an attempt that should not count, such as a successful sign-in.
func (s *Store) RefundAttempt(ctx context.Context, limits ...Limit) error {
	return s.RefundAttempts(ctx, 1, limits...)
}

// RefundAttempts is RefundAttempt for a number of them.
func (s *Store) RefundAttempts(ctx context.Context, count int, limits ...Limit) error {
	hashes := make([]string, len(limits))
	for i, limit := range limits {
		hashes[i] = sha256Hex(limit.Key)
	}
	return s.write(ctx, func(t *tx) error {
		return t.Exec("UPDATE throttles SET hits = CASE WHEN hits > ? THEN hits - ? ELSE 0 END WHERE key_hash IN ?", count, count, hashes).Error
	})
}

// ResetAttempts sets a limit's count back to zero.
func (s *Store) ResetAttempts(ctx context.Context, limit Limit) error {
	return s.write(ctx, func(t *tx) error { return t.Delete(&throttle{KeyHash: sha256Hex(limit.Key)}).Error })
}
