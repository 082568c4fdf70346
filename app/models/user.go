package models

import (
	"cmp"
	"context"
	"time"

	"gorm.io/gorm"

	"shelftalker/internal/db"
)

// Role says what a member of staff may do.
type Role string

// The roles. An editor works on posts, books and reservations; an admin also manages accounts.
const (
	Editor Role = "editor"
	Admin  Role = "admin"
)

// User is a member of staff.
type User struct {
	ID           int64
	Email        string // in lower case
	Name         string
	Role         Role
	PasswordHash string
	CreatedAt    time.Time `gorm:"autoCreateTime:false"`
}

// DisplayName returns the user's name or, if there is none, the e-mail address.
func (u *User) DisplayName() string { return cmp.Or(u.Name, u.Email) }

// Refusals of changes to accounts.
const (
	ErrEmailTaken = Refusal("There is already an account with this e-mail address.")
	ErrLastAdmin  = Refusal("This is the last admin. Make somebody else an admin first.")
)

// AddUser creates an account.
func (s *Store) AddUser(ctx context.Context, user *User) error {
	return s.write(ctx, func(t *tx) error {
		if taken, err := db.Found(t.Take(&User{}, "email = ?", user.Email).Error); err != nil {
			return err
		} else if taken {
			return ErrEmailTaken
		}
		user.CreatedAt = t.Now
		return t.Create(user).Error
	})
}

// Users lists all staff.
func (s *Store) Users(ctx context.Context) ([]User, error) {
	var users []User
	err := s.read(ctx).Order("email").Find(&users).Error
	return users, err
}

// HasUsers reports whether the shop has any account.
func (s *Store) HasUsers(ctx context.Context) (bool, error) { return hasUsers(s.read(ctx)) }

func hasUsers(conn *gorm.DB) (bool, error) { return db.Found(conn.Select("id").Take(&User{}).Error) }

// User finds an account.
func (s *Store) User(ctx context.Context, id int64) (*User, error) {
	var user User
	return &user, s.read(ctx).Take(&user, "id = ?", id).Error
}

// UserByEmail finds an account.
func (s *Store) UserByEmail(ctx context.Context, email string) (*User, error) {
	var user User
	return &user, s.read(ctx).Take(&user, "email = ?", email).Error
}

// SetPassword changes a password, and ends all of the account's sessions and links.
func (s *Store) SetPassword(ctx context.Context, id int64, hash string) error {
	return s.write(ctx, func(t *tx) error { return t.setPassword(id, hash) })
}

func (t *tx) setPassword(id int64, hash string) error {
	return cmp.Or(t.Model(&User{}).Where("id = ?", id).Update("password_hash", hash).Error, t.revokeAccess(id))
}

// revokeAccess deletes all that lets somebody into an account without its password.
func (t *tx) revokeAccess(id int64) error {
	return cmp.Or(t.Delete(&session{}, "user_id = ?", id).Error, t.revokeLinks(id))
}

func (t *tx) revokeLinks(id int64) error {
	return cmp.Or(t.Delete(&passwordLink{}, "user_id = ?", id).Error, t.withdrawPasswordMail(id))
}

// UpdateUser changes a name and a role.
func (s *Store) UpdateUser(ctx context.Context, id int64, name string, role Role) error {
	return s.writeKeepingAnAdmin(ctx, func(t *tx) error {
		return t.Model(&User{}).Where("id = ?", id).Updates(map[string]any{"name": name, "role": role}).Error
	})
}

// ChangeEmail gives an account another address, and ends the links that were sent to the old one. Its sessions go on.
func (s *Store) ChangeEmail(ctx context.Context, id int64, email string) error {
	return s.write(ctx, func(t *tx) error {
		if taken, err := db.Found(t.Take(&User{}, "email = ? AND id <> ?", email, id).Error); taken || err != nil {
			return cmp.Or(err, error(ErrEmailTaken))
		}
		return cmp.Or(t.Model(&User{}).Where("id = ?", id).Update("email", email).Error, t.revokeLinks(id))
	})
}

// RemoveUser deletes an account and its sessions. Its posts stay.
func (s *Store) RemoveUser(ctx context.Context, id int64) error {
	return s.writeKeepingAnAdmin(ctx, func(t *tx) error {
		return cmp.Or(t.Delete(&User{}, "id = ?", id).Error, t.revokeAccess(id))
	})
}

// writeKeepingAnAdmin runs change, but rolls it back with ErrLastAdmin if it leaves the shop without an admin. One who is
// only invited does not count. It also ends the links that a former admin has seen.
func (s *Store) writeKeepingAnAdmin(ctx context.Context, change func(*tx) error) error {
	return s.write(ctx, func(t *tx) error {
		if err := change(t); err != nil {
			return err
		}
		remains, err := db.Found(t.Take(&User{}, "role = ? AND password_hash <> ''", Admin).Error)
		if err == nil && !remains {
			return ErrLastAdmin
		}
		return cmp.Or(err, t.Delete(&passwordLink{}, "shown_to <> 0 AND shown_to NOT IN (SELECT id FROM users WHERE role = ?)", Admin).Error)
	})
}
