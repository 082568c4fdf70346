package database

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pressly/goose/v3"
)

// columnMigrations add columns to tables that exist. They are not SQL files, because neither SQLite nor MySQL has ADD COLUMN
// IF NOT EXISTS. Each column needs a default, so that the rows of an older backup can still be inserted.
func columnMigrations(dialect goose.Dialect) []*goose.Migration {
	return []*goose.Migration{
		addColumns(7, dialect,
			newColumns{
				table: "reservations",
				columns: []string{
					"order_id BIGINT NOT NULL DEFAULT 0",
					"quantity INT NOT NULL DEFAULT 1",
					"description VARCHAR(500) NOT NULL DEFAULT ''",
					"note VARCHAR(1000) NOT NULL DEFAULT ''",
					"hold VARCHAR(12) NOT NULL DEFAULT ''",
					"ends_at DATETIME(6)",
					"remind_at DATETIME(6)",
					"lapsed BOOLEAN NOT NULL DEFAULT FALSE",
					"ready_mailed BOOLEAN NOT NULL DEFAULT FALSE",
					"contact_key VARCHAR(254) NOT NULL DEFAULT ''",
					"search_key VARBINARY(2000) NOT NULL DEFAULT ''", // 500 characters; MySQL searches bytes nearly twice as fast
				},
				indexes: []string{
					"order_id", "isbn, status", "status, order_id", "status, ends_at", "status, closed_at", "remind_at", "hold", "contact_key", "search_key, closed_at",
				},
			},
			newColumns{table: "books", columns: []string{"held INT NOT NULL DEFAULT 0", "collected INT NOT NULL DEFAULT 0", "counted_at DATETIME(6)"}},
			newColumns{
				table:   "mails",
				columns: []string{"alert_id BIGINT NOT NULL DEFAULT 0", "batch_id BIGINT NOT NULL DEFAULT 0"},
				indexes: []string{"reservation_id"},
			},
		),
		addColumns(9, dialect, newColumns{table: "mails", columns: []string{"user_id BIGINT NOT NULL DEFAULT 0"}}),
		addColumns(12, dialect, newColumns{
			table: "posts",
			columns: []string{
				"kind VARCHAR(10) NOT NULL DEFAULT ''",
				"header_alt VARCHAR(300) NOT NULL DEFAULT ''",
				"linked_in VARCHAR(10) NOT NULL DEFAULT ''",
				"event_start DATETIME(6)",
				"event_end DATETIME(6)",
				"event_place VARCHAR(200) NOT NULL DEFAULT ''",
				"event_booking_url VARCHAR(1000) NOT NULL DEFAULT ''",
				"event_cancelled BOOLEAN NOT NULL DEFAULT FALSE",
			},
			indexes: []string{"kind, trashed_at, published_at"},
		}),
		addColumns(13, dialect,
			newColumns{
				table: "reservations",
				columns: []string{
					"told VARCHAR(12) NOT NULL DEFAULT ''",
					"network VARCHAR(32) NOT NULL DEFAULT ''",
					"must_tell BOOLEAN NOT NULL DEFAULT FALSE",
					"title_vetted BOOLEAN NOT NULL DEFAULT FALSE",
				},
				indexes: []string{"must_tell"},
			},
			newColumns{
				table:   "books",
				columns: []string{"counted_before DATETIME(6)", "hides_newer BOOLEAN NOT NULL DEFAULT FALSE"},
				indexes: []string{"hides_newer"},
			},
			newColumns{table: "posts", columns: []string{"event_timing VARCHAR(10) NOT NULL DEFAULT ''"}},
			newColumns{table: "revisions", columns: []string{"set_aside BOOLEAN NOT NULL DEFAULT FALSE"}},
		),
		addColumns(20, dialect, listingColumns()...),
		addColumns(22, dialect, checkoutColumns()...),
		addColumns(24, dialect,
			newColumns{table: "observations", columns: []string{"counts VARCHAR(300) NOT NULL DEFAULT '{}'"}},
			newColumns{table: "book_stats", columns: []string{"counts VARCHAR(500) NOT NULL DEFAULT '{}'"}},
			newColumns{table: "stock_items", columns: []string{"recounted_at BIGINT NOT NULL DEFAULT 0"}},
		),
	}
}

// newColumns is what a migration adds to one table, in MySQL's syntax.
type newColumns struct {
	table            string
	columns, indexes []string
}

// SQLite's driver reads a column as a time only if its type is exactly DATETIME, and SQLite would store digits in a VARBINARY as a number.
var sqliteTypes = strings.NewReplacer("DATETIME(6)", "DATETIME", "VARBINARY", "VARCHAR")

func addColumns(version int64, dialect goose.Dialect, tables ...newColumns) *goose.Migration {
	return goose.NewGoMigration(version, &goose.GoFunc{RunTx: func(ctx context.Context, tx *sql.Tx) error {
		for _, added := range tables {
			if err := added.apply(ctx, tx, dialect); err != nil {
				return err
			}
		}
		return nil
	}}, nil)
}

// apply does nothing if the table has the first column. It then has all, since MySQL adds them in one statement and SQLite in
// one transaction.
func (n newColumns) apply(ctx context.Context, tx *sql.Tx, dialect goose.Dialect) error {
	rows, err := tx.QueryContext(ctx, "SELECT * FROM "+n.table+" LIMIT 0")
	if err != nil {
		return err
	}
	present, err := rows.Columns()
	err = errors.Join(err, rows.Close())
	if err != nil || slices.Contains(present, strings.Fields(n.columns[0])[0]) {
		return err
	}
	var mysql, sqlite []string
	for _, column := range n.columns {
		mysql = append(mysql, "ADD COLUMN "+column)
		sqlite = append(sqlite, "ALTER TABLE "+n.table+" ADD COLUMN "+sqliteTypes.Replace(column))
	}
	for _, columns := range n.indexes {
		name := n.table + "_" + strings.ReplaceAll(columns, ", ", "_")
		mysql = append(mysql, fmt.Sprintf("ADD KEY %s (%s)", name, columns))
		sqlite = append(sqlite, fmt.Sprintf("CREATE INDEX %s ON %s (%s)", name, n.table, columns))
	}
	statements := strings.Join(sqlite, "; ")
	if dialect == goose.DialectMySQL {
		statements = "ALTER TABLE " + n.table + " " + strings.Join(mysql, ", ")
	}
	_, err = tx.ExecContext(ctx, statements)
	return err
}
