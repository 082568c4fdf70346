package models

import (
	"context"
	"crypto/rand"
	"time"

	"shelftalker/internal/db"
	"shelftalker/internal/outbox"
	"shelftalker/internal/throttle"
)

// passwordLink lets whoever has its token choose an account's password, once. As for a session, only the token's hash is stored.
type passwordLink struct {
	TokenHash string `gorm:"primaryKey"`
	UserID    int64
	ShownTo   int64 // the admin who copied it, or 0 if it was mailed
	ExpiresAt time.Time
}

// Invited reports whether the account has yet to be given a password. Nobody can sign in to it until then.
func (u *User) Invited() bool { return u.PasswordHash == "" }

// LinkLife is how long a link to choose the account's password works. An invitation may lie unread over a holiday.
func (u *User) LinkLife() time.Duration {
	if u.Invited() {
		return 7 * 24 * time.Hour
	}
	return 2 * time.Hour
}

// NewPasswordLink returns the token of a new link. Earlier links go on working until any of them is used. It fails with ErrNotFound
// if the password has changed since user was read.
//
// shownTo is the id of the admin who will see the link, or 0 for none. The link stops working if that person stops being an admin.
func (s *Store) NewPasswordLink(ctx context.Context, user *User, shownTo int64) (string, error) {
	token := rand.Text()
	return token, s.write(ctx, func(t *tx) error {
		if err := t.Take(&User{}, "id = ? AND password_hash = ?", user.ID, user.PasswordHash).Error; err != nil {
			return err
		}
		return t.Create(&passwordLink{sha256Hex(token), user.ID, shownTo, t.Now.Add(user.LinkLife())}).Error
	})
}

const byPasswordLink = "id = (SELECT user_id FROM password_links WHERE token_hash = ? AND expires_at > ?)"

// PasswordLinkUser returns the account of a link that still works, or ErrNotFound.
func (s *Store) PasswordLinkUser(ctx context.Context, token string) (*User, error) {
	var user User
	return &user, s.read(ctx).Take(&user, byPasswordLink, sha256Hex(token), s.Now()).Error
}

// UsePasswordLink is SetPassword for the account of a link. Of two who race with one link, the second gets ErrNotFound.
func (s *Store) UsePasswordLink(ctx context.Context, token, hash string) (*User, error) {
	var user User
	return &user, s.write(ctx, func(t *tx) error {
		if err := t.Take(&user, byPasswordLink, sha256Hex(token), t.Now).Error; err != nil {
			return err
		}
		user.PasswordHash = hash
		return t.setPassword(user.ID, hash)
	})
}

// MailPasswordLink queues a link for the account with an address, if there is one, in place of any that is still unsent. If one
// of the limits is used up, it queues nothing and returns how long to wait. It writes in either case, so that the time taken
// says little about who has an account.
func (s *Store) MailPasswordLink(ctx context.Context, email string, limits ...throttle.Limit) (time.Duration, error) {
	wait, err := throttle.Wait(ctx, s.db, limits...)
	if err != nil || wait > 0 {
		return wait, err
	}
	err = s.write(ctx, func(t *tx) error {
		wait, err = throttle.CountIn(t.Tx, limits...)
		if err != nil || wait > 0 {
			return err
		}
		var user User
		if exists, err := db.Found(t.Take(&user, "email = ?", email).Error); !exists {
			return err
		}
		if err := t.withdrawPasswordMail(user.ID); err != nil {
			return err
		}
		return outbox.Add(t.Tx, outbox.PasswordLink, outbox.Message{AboutID: user.ID})
	})
	return wait, err
}

func (t *tx) withdrawPasswordMail(userID int64) error {
	return outbox.DeleteAbout(t.Tx, outbox.PasswordLink.About, []int64{userID})
}
