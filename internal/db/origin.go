package db

import (
	"crypto/rand"

	"gorm.io/gorm"
)

const lastRestoreKey = "last_restore"

// Origin says where a database's content comes from. It is part of that content, so a backup has one too.
type Origin struct {
	shop        string // its signing key
	lastRestore string // random; "" before the first
}

// ReadOrigin returns that of the present content.
func ReadOrigin(conn *gorm.DB) (o Origin, err error) {
	o.shop, err = StoredSigningKey(conn)
	if err != nil {
		return o, err
	}
	err = ReadShared(conn, lastRestoreKey, &o.lastRestore)
	return o, err
}

// NoteRestore gives the content a new Origin, of the same shop.
func (tx *Tx) NoteRestore() error { return tx.WriteShared(lastRestoreKey, rand.Text()) }

// Knowledge is how much the content that a restore replaces can tell of the time since the backup.
type Knowledge int

// The degrees of knowledge.
const (
	// KnowsNothing is for an empty database, or another shop's.
	KnowsNothing Knowledge = iota
	// KnowsSome is for a shop that has been restored since. If that was to Monday's backup, it lacks what Tuesday's added.
	KnowsSome
	// KnowsAll is for a shop that has run on from the backup, so that a row which it lacks has been deleted.
	KnowsAll
)

// Knows compares the content that was replaced with the backup.
func (o Origin) Knows(backup Origin) Knowledge {
	switch {
	case o.shop == "" || o.shop != backup.shop:
		return KnowsNothing
	case o.lastRestore != backup.lastRestore:
		return KnowsSome
	}
	return KnowsAll
}
