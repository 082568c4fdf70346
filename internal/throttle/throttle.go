// Package throttle limits how often somebody may try something, across all servers. Start at Count.
package throttle

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"time"

	"gorm.io/gorm"

	"shelftalker/internal/db"
)

// Limit is a rate limit: at most Max attempts with the same Key in each Window.
type Limit struct {
	Key    string
	Max    int
	Window time.Duration
}

// throttle counts the attempts under one Limit. Keys are hashed because they contain e-mail and IP addresses.
type throttle struct {
	KeyHash  string `gorm:"primaryKey"`
	Hits     int
	ResetsAt time.Time
}

func hash(limit Limit) string {
	sum := sha256.Sum256([]byte(limit.Key))
	return hex.EncodeToString(sum[:])
}

// Count counts an attempt against every limit. If any limit is used up, it counts nothing and returns how long to wait.
func Count(ctx context.Context, d *db.DB, limits ...Limit) (time.Duration, error) {
	// Check without the write lock first, so that a flood of refused attempts does not block other writes.
	wait, err := Wait(ctx, d, limits...)
	if err != nil || wait > 0 {
		return wait, err
	}
	err = d.Write(ctx, func(tx *db.Tx) error {
		wait, err = CountIn(tx, limits...)
		return err
	})
	return wait, err
}

// CountIn is Count inside a transaction, for an attempt that counts only if that commits.
func CountIn(tx *db.Tx, limits ...Limit) (time.Duration, error) {
	rows, wait, err := afterAttempt(tx.DB, tx.Now, limits)
	if err != nil || wait > 0 || len(rows) == 0 {
		return wait, err
	}
	return 0, tx.Upsert(&rows)
}

// Wait returns what Count would, and counts nothing.
func Wait(ctx context.Context, d *db.DB, limits ...Limit) (time.Duration, error) {
	_, wait, err := afterAttempt(d.Read(ctx), d.Now(), limits)
	return wait, err
}

// afterAttempt returns the rows as one more attempt would leave them, and the wait if that exceeds a limit.
func afterAttempt(conn *gorm.DB, now time.Time, limits []Limit) (rows []throttle, wait time.Duration, err error) {
	for _, limit := range limits {
		row := throttle{KeyHash: hash(limit), ResetsAt: now.Add(limit.Window)}
		// A window that ends later than a new one would was opened by a clock that was ahead.
		latestEnd := row.ResetsAt.Add(db.ClockSlack)
		if _, err := db.Found(conn.Take(&row, "resets_at > ? AND resets_at <= ?", now, latestEnd).Error); err != nil {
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

// Refund takes back attempts that should not count, such as a successful sign-in.
func Refund(ctx context.Context, d *db.DB, attempts int, limits ...Limit) error {
	return d.Write(ctx, func(tx *db.Tx) error { return RefundIn(tx, attempts, limits...) })
}

// RefundIn is Refund inside a transaction.
func RefundIn(tx *db.Tx, attempts int, limits ...Limit) error {
	hashes := make([]string, len(limits))
	for i, limit := range limits {
		hashes[i] = hash(limit)
	}
	return tx.Exec("UPDATE throttles SET hits = CASE WHEN hits > ? THEN hits - ? ELSE 0 END WHERE key_hash IN ?", attempts, attempts, hashes).Error
}

// Reset sets a limit's count back to zero.
func Reset(ctx context.Context, d *db.DB, limit Limit) error {
	return d.Write(ctx, func(tx *db.Tx) error { return tx.Delete(&throttle{KeyHash: hash(limit)}).Error })
}

// Prune deletes the counts whose windows have ended.
func Prune(tx *db.Tx) error { return tx.Delete(&throttle{}, "resets_at < ?", tx.Now).Error }
