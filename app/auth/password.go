// Package auth creates staff's accounts and checks their passwords, with limits on guessing. Start at Accounts.CheckFrom.
package auth

import (
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"strings"
	"unicode/utf8"

	"shelftalker/app/models"
	"shelftalker/lang"

	"golang.org/x/crypto/argon2"
	"golang.org/x/text/unicode/norm"
)

// Limits on a password, in characters.
const (
	MinPassword = 8
	maxPassword = 200
)

// ValidatePassword returns an error for the field "password" if the password is too short or too long.
func ValidatePassword(password string) models.FieldErrors {
	if length := utf8.RuneCountInString(password); length < MinPassword || length > maxPassword {
		return models.FieldErrors{"password": lang.Error("invalid.password", "Least", MinPassword, "Limit", maxPassword)}
	}
	return nil
}

// cost holds argon2id's parameters; memory is in KiB. Each stored hash records its own, so hash may raise them.
type cost struct {
	memory, passes uint32
	lanes          uint8
}

const costFormat = "m=%d,t=%d,p=%d"

// hash returns a new hash in the PHC string format, at the least cost that OWASP recommends.
func hash(password string) string {
	return hashWith(password, []byte(rand.Text()), cost{19 * 1024, 2, 1})
}

func hashWith(password string, salt []byte, c cost) string {
	// Normalised, because keyboards encode the same accented letter in different ways.
	key := argon2.IDKey(norm.NFC.Bytes([]byte(password)), salt, c.passes, c.memory, c.lanes, 32)
	return fmt.Sprintf("$argon2id$v=%d$"+costFormat+"$%s$%s", argon2.Version, c.memory, c.passes, c.lanes,
		base64.RawStdEncoding.EncodeToString(salt), base64.RawStdEncoding.EncodeToString(key))
}

// matches checks a password. For an unknown account stored is "", and it hashes all the same, so that the time taken reveals nothing.
func matches(password, stored string) bool {
	var c cost
	parts := strings.Split(stored, "$")
	if len(parts) != 6 {
		hash(password)
		return false
	}
	salt, saltErr := base64.RawStdEncoding.DecodeString(parts[4])
	if _, err := fmt.Sscanf(parts[3], costFormat, &c.memory, &c.passes, &c.lanes); err != nil || saltErr != nil {
		return false
	}
	return subtle.ConstantTimeCompare([]byte(hashWith(password, salt, c)), []byte(stored)) == 1
}
