package database

import (
	"context"
	"crypto/md5"
	"database/sql"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"time"

	"github.com/pressly/goose/v3"
	"gorm.io/gorm"
)

// Each migration is safe to run twice, because MySQL cannot roll back a half-applied one.
//
//go:embed migrations
var migrations embed.FS

// migrateSQLite retries for up to a second, in case another process is creating the same database. It cannot wait on a lock
// instead: SQLite has none that outlasts a transaction, and changing the journal mode fails at once when it is busy.
func migrateSQLite(ctx context.Context, pool *sql.DB) error {
	for tries := 1; ; tries++ {
		_, err := pool.ExecContext(ctx, "PRAGMA journal_mode = WAL")
		if err == nil {
			err = migrate(ctx, pool, goose.DialectSQLite3, "sqlite")
		}
		raced := err != nil && (strings.Contains(err.Error(), "SQLITE_BUSY") || strings.Contains(err.Error(), "already exists"))
		if !raced || tries == 20 {
			return err
		}
		time.Sleep(50 * time.Millisecond)
	}
}

// migrateMySQL holds a named lock, so that only one server migrates at a time. MySQL releases it if this process dies.
func migrateMySQL(ctx context.Context, pool *sql.DB) (err error) {
	conn, err := pool.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	name, err := migrationLockName(ctx, conn)
	if err != nil {
		return err
	}
	var locked bool
	if err := conn.QueryRowContext(ctx, "SELECT GET_LOCK(?, 100)", name).Scan(&locked); err != nil {
		return err
	}
	if !locked {
		return errors.New("another server has been migrating for 100 seconds; try again when it is done")
	}
	defer func() {
		_, released := conn.ExecContext(context.WithoutCancel(ctx), "DO RELEASE_LOCK(?)", name)
		err = errors.Join(err, released)
	}()
	return migrate(ctx, pool, goose.DialectMySQL, "mysql")
}

// migrationLockName returns the lock's name, which must be the same in every release. The hash keeps it within MySQL's limit
// of 64 characters, and is computed in Go because MySQL 9.6 has no MD5(). The database's name comes from the server, since
// its letter case may differ from that in DATABASE_URL.
func migrationLockName(ctx context.Context, conn *sql.Conn) (string, error) {
	var database []byte
	err := conn.QueryRowContext(ctx, "SELECT CAST(DATABASE() AS BINARY)").Scan(&database)
	return fmt.Sprintf("shelftalker.%x", md5.Sum(database)), err
}

// firstReleasedVersion is the schema of release 1. A database with an older one is still being created.
const firstReleasedVersion = 4

// needsUpgrade reports whether a SQLite database is from an earlier release. If it cannot be read, migrating says why.
func needsUpgrade(ctx context.Context, pool *sql.DB) bool {
	var stored int64
	provider, err := newProvider(pool, goose.DialectSQLite3, "sqlite")
	if err != nil || pool.QueryRowContext(ctx, "SELECT MAX(version_id) FROM "+goose.DefaultTablename).Scan(&stored) != nil {
		return false
	}
	known := provider.ListSources()
	return stored >= firstReleasedVersion && stored < known[len(known)-1].Version
}

func newProvider(pool *sql.DB, dialect goose.Dialect, folder string) (*goose.Provider, error) {
	files, err := fs.Sub(migrations, "migrations/"+folder)
	if err != nil {
		return nil, err
	}
	inGo := append(columnMigrations(dialect), orderMigrations(dialect)...)
	return goose.NewProvider(dialect, pool, files, goose.WithDisableGlobalRegistry(true), goose.WithGoMigrations(inGo...))
}

func migrate(ctx context.Context, pool *sql.DB, dialect goose.Dialect, folder string) error {
	provider, err := newProvider(pool, dialect, folder)
	if err != nil {
		return err
	}
	stored, known, err := provider.GetVersions(ctx)
	if err != nil {
		return err
	}
	if stored > known {
		return fmt.Errorf("its schema is version %d, newer than the version %d that this shelftalker knows; upgrade shelftalker", stored, known)
	}
	_, err = provider.Up(ctx)
	return err
}

// Version is the number of the last migration applied.
func Version(db *gorm.DB) (int64, error) {
	var version int64
	err := db.Table(goose.DefaultTablename).Select("MAX(version_id)").Scan(&version).Error
	return version, err
}
