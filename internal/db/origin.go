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
	o.shop, err = storedSigningKey(conn)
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
	// KnowsNothing is for an empty database, another shop's, or one that is older than the backup.
	KnowsNothing Knowledge = iota
	// KnowsSome is for a shop that has had a restore since the backup. A row that it lacks may have been dropped by that.
	KnowsSome
	// KnowsAll is for a shop that has simply run on from the backup. A row that it lacks was deleted on purpose.
	KnowsAll
)

// KnowledgeOf compares the content that was replaced with a backup. It cannot tell which of the two is older.
func (o Origin) KnowledgeOf(backup Origin) Knowledge {
	switch {
	case o.shop == "" || o.shop != backup.shop:
		return KnowsNothing
	case o.lastRestore != backup.lastRestore:
		return KnowsSome
	}
	return KnowsAll
}
