// Package backup saves a shop's database to one file, and restores such a file into SQLite or MySQL. Start at Write
// (write.go) and Restore (restore.go). Keeper (keeper.go) makes the daily backups.
//
// The file is gzipped JSON with one value per line: a header, then for each table a section followed by its rows, then an
// end marker. gzip's checksum detects damage, and the end marker detects a file that was cut short.
package backup

import (
	"fmt"
	"time"

	"shelftalker/app/words"
	"shelftalker/internal/db"
	"shelftalker/internal/upgrade"
)

const (
	formatName = "shelftalker-backup"
	// formatVersion increases when the format changes incompatibly.
	formatVersion = 1
)

type header struct {
	Format  string    `json:"format"`
	Version int       `json:"version"`
	Schema  int64     `json:"schema"`
	Written time.Time `json:"written"`
}

// section describes the table whose rows follow it. A section with End set is the end marker.
type section struct {
	Table   string   `json:"table,omitempty"`
	Columns []column `json:"columns,omitempty"`
	Rows    int64    `json:"rows"`
	End     bool     `json:"end,omitempty"`
}

type column struct {
	Name string `json:"name"`
	Kind kind   `json:"kind"`
}

// kind is a column's type, in terms that are the same for SQLite and MySQL.
type kind string

const (
	textKind    kind = "text"
	integerKind kind = "integer"
	timeKind    kind = "time"
	bytesKind   kind = "bytes"
)

// newValue returns a pointer that both database/sql and encoding/json can read and write. It points to nil for NULL.
func (k kind) newValue() any {
	switch k {
	case integerKind:
		return new(*int64)
	case timeKind:
		return new(*time.Time)
	case bytesKind:
		return new([]byte)
	}
	return new(*string)
}

// contentTables hold the shop's data. Restore overwrites rows in them only if it is told to replace.
func contentTables() []string { return db.TableNames(db.Content) }

func savedTables() []string { return db.TableNames(db.Content, db.State) }

// clearedTables are emptied by a restore.
func clearedTables() []string { return db.TableNames(db.Content, db.State, db.Temporary) }

// tablesOf lists the tables that a backup of a schema may have, and so also some that a later migration adds.
func tablesOf(schema int64) []string {
	if schema < upgrade.OrdersSchema {
		return append(savedTables(), "mails")
	}
	return savedTables()
}

// Counts is the number of rows in each table.
type Counts map[string]int64

func (c Counts) String() string {
	books := words.Count(c["books"], "book")
	if items := c["stock_items"]; items > 0 {
		books += ", " + words.Count(items, "stock item")
	}
	return fmt.Sprintf("%s, %s, %s, %s and %s", words.Count(c["posts"], "post"), books,
		words.Count(c["images"], "image"), words.Count(c["users"], "account"), words.Count(c["reservations"], "reservation"))
}
