package models

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/subtle"
	"errors"

	"gorm.io/gorm"

	"shelftalker/internal/db"
)

// Refusals of a first run.
var (
	ErrSetUp           = errors.New("the shop has an account already")
	ErrWrongSetupToken = errors.New("the set-up token is wrong")
)

const setupTokenKey = "setup_token"

// SetupToken returns the secret that lets somebody make the first account, or ErrSetUp. It is stored, so that it is the same
// on every server and after a restart.
func (s *Store) SetupToken(ctx context.Context) (token string, err error) {
	token, err = readSetupToken(s.read(ctx))
	if err != nil || token != "" {
		return token, err
	}
	err = s.write(ctx, func(t *tx) error {
		token, err = readSetupToken(t.DB)
		if err != nil || token != "" {
			return err
		}
		token = rand.Text()
		return t.WriteShared(setupTokenKey, token)
	})
	return token, err
}

// readSetupToken looks for an account last, so that a token which SetUp has just deleted gives ErrSetUp.
func readSetupToken(conn *gorm.DB) (token string, err error) {
	if err := db.ReadShared(conn, setupTokenKey, &token); err != nil {
		return "", err
	}
	if exists, err := hasUsers(conn); exists || err != nil {
		return "", cmp.Or(err, ErrSetUp)
	}
	return token, nil
}

// CheckSetupToken returns ErrSetUp or ErrWrongSetupToken unless token is the SetupToken.
func (s *Store) CheckSetupToken(ctx context.Context, token string) error {
	return checkSetupToken(s.read(ctx), token)
}

func checkSetupToken(conn *gorm.DB, token string) error {
	right, err := readSetupToken(conn)
	if err == nil && (right == "" || subtle.ConstantTimeCompare([]byte(token), []byte(right)) != 1) {
		return ErrWrongSetupToken
	}
	return err
}

// SetUp makes the first account and changes the settings, as UpdateSettings does. The token is checked in the same
// transaction, so of two people who race, one gets ErrSetUp.
func (s *Store) SetUp(ctx context.Context, token string, first *User, change func(saved map[string]string) error) error {
	return s.write(ctx, func(t *tx) error {
		if err := checkSetupToken(t.DB, token); err != nil {
			return err
		}
		if err := t.updateSettings(change); err != nil {
			return err
		}
		first.CreatedAt = t.Now
		return cmp.Or(t.Create(first).Error, t.DeleteShared(setupTokenKey))
	})
}

// FirstSteps is what the database knows of the checklist for a new shop.
type FirstSteps struct {
	Hidden    bool // an admin has dismissed the list
	Published bool
	BackedUp  bool
}

// FirstSteps returns the state of the checklist.
func (s *Store) FirstSteps(ctx context.Context) (steps FirstSteps, err error) {
	conn := s.read(ctx)
	if err := db.ReadShared(conn, firstStepsHiddenKey, &steps.Hidden); err != nil || steps.Hidden {
		return steps, err
	}
	steps.Published, err = db.Found(conn.Select("id").Take(&Post{}, "kind = ? AND published_at IS NOT NULL", KindRecommendation).Error)
	if err != nil {
		return steps, err
	}
	backups, err := s.BackupState(ctx)
	steps.BackedUp = !backups.LastGood.IsZero()
	return steps, err
}

const firstStepsHiddenKey = "first_steps_hidden"

// HideFirstSteps takes the checklist off the admin's front page for good.
func (s *Store) HideFirstSteps(ctx context.Context) error {
	return s.write(ctx, func(t *tx) error { return t.WriteShared(firstStepsHiddenKey, true) })
}
