// Package backup saves a shop's database to one file, and restores such a file into SQLite or MySQL. Start at Write
// (write.go) and Restore (restore.go). Keeper (keeper.go) makes the daily backups.
//
// The file is gzipped JSON with one value per line: a header, then for each table a section followed by its rows, then an
// end marker. gzip's checksum detects damage, and the end marker detects a file that was cut short.
package backup

import (
	"fmt"
	"slices"
	"time"

	"shelftalker/app/words"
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
func contentTables() []string {
	return []string{
		"users", "images", "books", "book_refs", "posts", "post_books", "post_tags", "post_slugs", "revisions",
		"observations", "book_stats", "supplier_days", "reservations", "reservation_events", "stock_alerts", "mails",
		"stock_items", "stock_imports", "stock_import_parts", "stock_layouts", "synced_books", "settings",
	}
}

func savedTables() []string { return append(contentTables(), "shared_values") }

// clearedTables are emptied by a restore. Sessions and password links must go because they refer to users by id, and after a restore the same
// id may belong to someone else.
func clearedTables() []string {
	return slices.Concat(savedTables(), []string{"sessions", "password_links", "throttles", "stock_upload_parts", "sync_states", "sync_pages", "unreported_changes"})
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
