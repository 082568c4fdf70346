package database

import (
	"context"
	"crypto/md5"
	"database/sql"
	"embed"
	"errors"
	"fmt"
	"io/fs"

	"github.com/pressly/goose/v3"
	goosedb "github.com/pressly/goose/v3/database"
	"gorm.io/gorm"
)

// Each migration is safe to run twice, because MySQL cannot roll back a half-applied one.
//
//go:embed migrations
var migrations embed.FS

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

func newProvider(pool *sql.DB, dialect goose.Dialect, folder string) (*goose.Provider, error) {
	files, err := fs.Sub(migrations, "migrations/"+folder)
	if err != nil {
		return nil, err
	}
	versions, err := goosedb.NewStore(dialect, goose.DefaultTablename)
	if err != nil {
		return nil, err
	}
	if dialect == goose.DialectSQLite3 {
		versions = uniqueVersions{versions}
	}
	inGo := append(columnMigrations(dialect), orderMigrations(dialect)...)
	return goose.NewProvider(goose.DialectCustom, pool, files,
		goose.WithStore(versions), goose.WithDisableGlobalRegistry(true), goose.WithGoMigrations(inGo...))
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
