package db

import (
	"context"
	"crypto/rand"
	"encoding/json"

	"gorm.io/gorm"
)

const signingKeyName = "signing_key"

// SharedValue is a small piece of state that all servers must agree on.
type SharedValue struct {
	Name  string `gorm:"primaryKey"`
	Value string
}

// ReadShared decodes the named JSON value into into. If there is no such value, into is left unchanged.
func ReadShared(conn *gorm.DB, name string, into any) error {
	var row SharedValue
	if ok, err := Found(conn.Take(&row, "name = ?", name).Error); !ok {
		return err
	}
	return json.Unmarshal([]byte(row.Value), into)
}

// WriteShared stores a value as JSON, under a name.
func (tx *Tx) WriteShared(name string, value any) error {
	text, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return tx.Upsert(&SharedValue{name, string(text)})
}

// DeleteShared removes a value, if there is one.
func (tx *Tx) DeleteShared(name string) error { return tx.Delete(&SharedValue{Name: name}).Error }

// SigningKey returns the shop's key for signing values that are sent to browsers. It is generated on first use.
func (d *DB) SigningKey(ctx context.Context) ([]byte, error) {
	key, err := storedSigningKey(d.Read(ctx))
	if err != nil || key != "" {
		return []byte(key), err
	}
	err = d.Write(ctx, func(tx *Tx) error {
		key, err = storedSigningKey(tx.DB)
		if err != nil || key != "" {
			return err
		}
		key = rand.Text()
		return tx.WriteShared(signingKeyName, key)
	})
	return []byte(key), err
}

// storedSigningKey returns the key, or "" if it has not been needed yet. No two shops have the same one.
func storedSigningKey(conn *gorm.DB) (key string, err error) {
	err = ReadShared(conn, signingKeyName, &key)
	return key, err
}
