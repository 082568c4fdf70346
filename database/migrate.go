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

// migrateSQLite tries again when another process is creating the same file:
// SQLite has no lock that outlasts a transaction, and does not wait for one to switch journals.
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

// migrateMySQL holds a named lock, which the server frees if this process dies.
func migrateMySQL(ctx context.Context, pool *sql.DB) (err error) {
	conn, err := pool.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	name, err := migrationLock(ctx, conn)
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

// migrationLock names the lock, which must be the same in every release. The hash keeps the name within
// MySQL's 64 characters, and is made here because MySQL 9.6 has no MD5(). The server is asked for the
// database's name, since it may keep it in another letter case than DATABASE_URL has.
func migrationLock(ctx context.Context, conn *sql.Conn) (string, error) {
	var database []byte
	err := conn.QueryRowContext(ctx, "SELECT CAST(DATABASE() AS BINARY)").Scan(&database)
	return fmt.Sprintf("shelftalker.%x", md5.Sum(database)), err
}

func migrate(ctx context.Context, pool *sql.DB, dialect goose.Dialect, folder string) error {
	files, err := fs.Sub(migrations, "migrations/"+folder)
	if err != nil {
		return err
	}
	provider, err := goose.NewProvider(dialect, pool, files, goose.WithDisableGlobalRegistry(true))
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
