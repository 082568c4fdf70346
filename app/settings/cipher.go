package settings

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hkdf"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"shelftalker/config"
)

const (
	// keyFile, in the storage folder, holds the key unless APP_KEY is set.
	keyFile         = "app.key"
	encryptedPrefix = "encrypted:"
)

// secret is what is encrypted.
type secret struct {
	Value   string    `json:"value"`
	SendTo  []string  `json:"send_to,omitempty"` // the addresses that it was entered for
	Expires time.Time `json:"expires,omitzero"`  // only for one that a form carries
}

// encrypt returns s as text, by AES-GCM. It can be decrypted only with the same label, so one setting's secret cannot
// pass for another's.
func encrypt(env config.Env, label string, s secret) (string, error) {
	aead, err := openCipher(env)
	if errors.Is(err, fs.ErrNotExist) {
		err = createKeyFile(env.StorageDir)
		if err == nil {
			aead, err = openCipher(env)
		}
	}
	if err != nil {
		return "", fmt.Errorf("the key for secrets: %w", err)
	}
	plain, err := json.Marshal(s)
	return encryptedPrefix + base64.RawURLEncoding.EncodeToString(aead.Seal(nil, nil, plain, []byte(label))), err
}

// decrypt reverses encrypt. ok is false if the key is lost or is another.
func decrypt(env config.Env, label, text string) (s secret, ok bool) {
	aead, keyErr := openCipher(env)
	sealed, err := base64.RawURLEncoding.DecodeString(strings.TrimPrefix(text, encryptedPrefix))
	if keyErr != nil || err != nil {
		return s, false
	}
	plain, err := aead.Open(nil, nil, sealed, []byte(label))
	ok = err == nil && json.Unmarshal(plain, &s) == nil
	return s, ok
}

func openCipher(env config.Env) (cipher.AEAD, error) {
	appKey := env.AppKey
	if appKey == "" {
		path := filepath.Join(env.StorageDir, keyFile)
		content, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		appKey = strings.TrimSpace(string(content))
		if appKey == "" {
			return nil, fmt.Errorf("%s is empty; delete it, and a new one is made", path)
		}
	}
	key, err := hkdf.Key(sha256.New, []byte(appKey), nil, "shelftalker settings", 32)
	if err != nil {
		return nil, err
	}
	block, err := aes.NewCipher(key)
	if err != nil {
		return nil, err
	}
	return cipher.NewGCMWithRandomNonce(block)
}

// createKeyFile keeps a file that another process has made meanwhile.
func createKeyFile(dir string) error {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	path := filepath.Join(dir, keyFile)
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if errors.Is(err, fs.ErrExist) {
		return nil
	} else if err != nil {
		return err
	}
	_, err = file.WriteString(rand.Text() + rand.Text() + "\n")
	err = errors.Join(err, file.Sync(), file.Close())
	if err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}
