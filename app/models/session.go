package models

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"time"
)

// SessionLength is how long a sign-in lasts.
const SessionLength = 14 * 24 * time.Hour

// session is a sign-in. Only the token's hash is stored, so that a stolen database cannot be used to sign in.
type session struct {
	TokenHash string `gorm:"primaryKey"`
	UserID    int64
	ExpiresAt time.Time
}

func sha256Hex(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:])
}

// StartSession returns a new token. It fails with ErrNotFound if the
// password has changed since the caller read user and checked it.
func (s *Store) StartSession(ctx context.Context, user *User) (string, error) {
	token := rand.Text()
	return token, s.write(ctx, func(t *tx) error {
		if err := t.Take(&User{}, "id = ? AND password_hash = ?", user.ID, user.PasswordHash).Error; err != nil {
			return err
		}
		return t.Create(&session{sha256Hex(token), user.ID, t.Now.Add(SessionLength)}).Error
	})
}

// SessionUser returns who is signed in with token.
func (s *Store) SessionUser(ctx context.Context, token string) (*User, error) {
	var user User
	return &user, s.read(ctx).Take(&user, "id = (SELECT user_id FROM sessions WHERE token_hash = ? AND expires_at > ?)", sha256Hex(token), s.Now()).Error
}

// EndSession signs a token out.
func (s *Store) EndSession(ctx context.Context, token string) error {
	return s.write(ctx, func(t *tx) error { return t.Delete(&session{}, "token_hash = ?", sha256Hex(token)).Error })
}
