// Package backup writes the whole shop to one file, and loads it into either database.
//
// The file is gzipped JSON, a value a line: a header; for each table a section and its rows; and a
// last line that marks the end. gzip's checksum and that last line show any damage or cut.
package backup

import (
	"fmt"
	"slices"
	"time"

	"shelftalker/app/words"
)

const (
	formatName = "shelftalker-backup"
	// formatVersion goes up when a release could not read the files of the one before as they stand.
	formatVersion = 1
)

type header struct {
	Format  string    `json:"format"`
	Version int       `json:"version"`
	Schema  int64     `json:"schema"`
	Written time.Time `json:"written"`
}

// section says how to read the rows that follow it.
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

// kind is what both databases agree a column holds.
type kind string

const (
	text    kind = "text"
	integer kind = "integer"
	moment  kind = "time"
	binary  kind = "bytes"
)

// holder makes a place for one value, that both SQL and JSON can fill and read. A nil inside it is NULL.
func (k kind) holder() any {
	switch k {
	case integer:
		return new(*int64)
	case moment:
		return new(*time.Time)
	case binary:
		return new([]byte)
	}
	return new(*string)
}

// contentTables is all that a shop would miss.
func contentTables() []string {
	return []string{
		"users", "images", "books", "book_refs", "posts", "post_books", "post_tags", "post_slugs", "revisions",
		"observations", "book_stats", "supplier_days", "reservations", "mails",
	}
}

func savedTables() []string { return append(contentTables(), "shared_values") }

// clearedTables also has what must not outlive a restore: a session names its user by an id that may now be another's.
func clearedTables() []string { return slices.Concat(savedTables(), []string{"sessions", "throttles"}) }

// Counts is the number of rows in each table.
type Counts map[string]int64

func (c Counts) String() string {
	return fmt.Sprintf("%s, %s, %s, %s and %s", words.Count(c["posts"], "post"), words.Count(c["books"], "book"),
		words.Count(c["images"], "image"), words.Count(c["users"], "account"), words.Count(c["reservations"], "reservation"))
}
