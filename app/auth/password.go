// Package auth checks who staff are.
package auth

import (
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/crypto/argon2"
	"golang.org/x/text/unicode/norm"
)

// Limits on a password, in characters.
const (
	MinPassword = 8
	maxPassword = 200
)

// PasswordProblem says why a password cannot be used; "" if it can.
func PasswordProblem(password string) string {
	if length := utf8.RuneCountInString(password); length < MinPassword || length > maxPassword {
		return fmt.Sprintf("A password needs from %d to %d characters.", MinPassword, maxPassword)
	}
	return ""
}

// cost is argon2id's, at OWASP's recommended minimum. Each hash records its own, so this can be raised.
type cost struct {
	memory, passes uint32
	lanes          uint8
}

const costFormat = "m=%d,t=%d,p=%d"

// hash returns a new hash in the PHC string format.
func hash(password string) string {
	return hashWith(password, []byte(rand.Text()), cost{19 * 1024, 2, 1})
}

func hashWith(password string, salt []byte, c cost) string {
	// Keyboards compose accents in different ways.
	key := argon2.IDKey(norm.NFC.Bytes([]byte(password)), salt, c.passes, c.memory, c.lanes, 32)
	return fmt.Sprintf("$argon2id$v=%d$"+costFormat+"$%s$%s", argon2.Version, c.memory, c.passes, c.lanes,
		base64.RawStdEncoding.EncodeToString(salt), base64.RawStdEncoding.EncodeToString(key))
}

// matches takes as long for an account that does not exist, whose stored hash is "".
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
