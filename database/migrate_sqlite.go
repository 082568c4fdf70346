package database

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/pressly/goose/v3"
	goosedb "github.com/pressly/goose/v3/database"
)

// SQLite has no lock that outlasts a transaction, so two processes may set out to run the same migrations. Each migration is
// committed by only one of them. The other's is rolled back, and it starts again from where the database now stands.

// migrateSQLite also retries for up to a second while the database is busy, since changing the journal mode does not wait.
func migrateSQLite(ctx context.Context, pool *sql.DB) error {
	for waits := 0; ; {
		before := storedVersion(ctx, pool)
		_, err := pool.ExecContext(ctx, "PRAGMA journal_mode = WAL")
		if err == nil {
			err = migrate(ctx, pool, goose.DialectSQLite3, "sqlite")
		}
		if err == nil {
			return nil
		}
		if storedVersion(ctx, pool) > before {
			continue
		}
		raced := strings.Contains(err.Error(), "SQLITE_BUSY") || strings.Contains(err.Error(), "already exists")
		if !raced || waits == 20 {
			return err
		}
		waits++
		time.Sleep(50 * time.Millisecond)
	}
}

// uniqueVersions is goose's table of versions, but refuses one that it already has. Goose records a version in its migration's
// transaction, so the refusal rolls that back. A migration that has no transaction must be safe to run at any later time.
type uniqueVersions struct{ goosedb.Store }

func (u uniqueVersions) Insert(ctx context.Context, conn goosedb.DBTxConn, request goosedb.InsertRequest) error {
	_, err := u.GetMigration(ctx, conn, request.Version)
	if errors.Is(err, goosedb.ErrVersionNotFound) {
		return u.Store.Insert(ctx, conn, request)
	}
	if err != nil {
		return err
	}
	return fmt.Errorf("another process has applied migration %d", request.Version)
}

// storedVersion returns the last migration applied, or 0 if that cannot be read. Migrating then says why.
func storedVersion(ctx context.Context, pool *sql.DB) (version int64) {
	if pool.QueryRowContext(ctx, "SELECT MAX(version_id) FROM "+goose.DefaultTablename).Scan(&version) != nil {
		return 0
	}
	return version
}

// firstReleasedVersion is the schema of release 1. A database with an older one is still being created.
const firstReleasedVersion = 4

// needsUpgrade reports whether a SQLite database is from an earlier release.
func needsUpgrade(ctx context.Context, pool *sql.DB) bool {
	provider, err := newProvider(pool, goose.DialectSQLite3, "sqlite")
	if err != nil {
		return false
	}
	stored := storedVersion(ctx, pool)
	known := provider.ListSources()
	return stored >= firstReleasedVersion && stored < known[len(known)-1].Version
}
