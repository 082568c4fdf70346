package models

import (
	"context"
	"time"

	"gorm.io/gorm"

	"shelftalker/internal/db"
)

// BackupState is what all servers know of the backups that the shop makes by itself.
type BackupState struct {
	LastGood  time.Time `json:"last_good,omitzero"`
	ClaimedAt time.Time `json:"claimed_at,omitzero"` // when a server last began the daily one, or any that failed
	Error     string    `json:"error,omitempty"`     // of the last try, if it failed
}

const (
	backupStateKey = "backups"
	// backupRetry is longer than any backup takes, so that two servers do not make the same one.
	backupRetry = time.Hour
)

// Overdue reports whether a night's backup has been missed, with some hours to spare.
func (b BackupState) Overdue(now time.Time) bool {
	return !b.LastGood.IsZero() && now.Sub(b.LastGood) > 36*time.Hour
}

// BackupState returns the state as it is stored.
func (s *Store) BackupState(ctx context.Context) (state BackupState, err error) {
	err = db.ReadShared(s.read(ctx), backupStateKey, &state)
	return state, err
}

// ClaimBackup reports whether this server should make a backup, and if so records its claim. A backup is due if none has succeeded
// since dueSince, or if the last one failed. An attempt that failed or has not finished blocks others for backupRetry. A shop that
// has no account yet is not backed up.
func (s *Store) ClaimBackup(ctx context.Context, dueSince time.Time) (claimed bool, err error) {
	var state BackupState
	due := func(conn *gorm.DB, now time.Time) (bool, error) {
		if err := db.ReadShared(conn, backupStateKey, &state); err != nil {
			return false, err
		}
		// A date in the future comes from a clock that has since been put right.
		made := state.Error == "" && !state.LastGood.Before(dueSince) && state.LastGood.Before(now.Add(backupRetry))
		if made || now.Sub(state.ClaimedAt).Abs() < backupRetry && (state.Error != "" || state.LastGood.Before(state.ClaimedAt)) {
			return false, nil
		}
		return hasUsers(conn)
	}
	claimed, err = due(s.read(ctx), s.Now())
	if !claimed {
		return false, err
	}
	err = s.write(ctx, func(t *tx) error {
		claimed, err = due(t.DB, t.Now)
		if !claimed {
			return err
		}
		if state.Error == "" && state.LastGood.Before(state.ClaimedAt) {
			state.Error = "the server stopped during the backup"
		}
		state.ClaimedAt = t.Now
		return t.WriteShared(backupStateKey, state)
	})
	return claimed && err == nil, err
}

// FinishBackup records how a backup that began at a time has ended.
func (s *Store) FinishBackup(ctx context.Context, began time.Time, failure error) error {
	return s.write(ctx, func(t *tx) error {
		var state BackupState
		if err := db.ReadShared(t.DB, backupStateKey, &state); err != nil {
			return err
		}
		if failure != nil {
			state.Error, state.ClaimedAt = db.ErrorText(failure), began
		} else {
			state.LastGood, state.Error = began, ""
		}
		return t.WriteShared(backupStateKey, state)
	})
}
