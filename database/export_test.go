package database

import (
	"context"
	"database/sql"

	"github.com/pressly/goose/v3"
	"gorm.io/gorm"
)

// Exported for the tests in package database_test. Those cannot be in this package, because they use
// tests/rig, which imports it.
var (
	MigrationLockName = migrationLockName
	MySQLSettings     = mysqlSettings
)

// OpenAt makes a database with an earlier schema.
func OpenAt(ctx context.Context, databaseURL, storageDir string, version int64) (*gorm.DB, error) {
	upTo := func(dialect goose.Dialect, folder string) migrator {
		return func(ctx context.Context, pool *sql.DB) error {
			provider, err := newProvider(pool, dialect, folder)
			if err == nil {
				_, err = provider.UpTo(ctx, version)
			}
			return err
		}
	}
	if databaseURL == "" {
		return openSQLite(ctx, storageDir, upTo(goose.DialectSQLite3, "sqlite"))
	}
	return openMySQL(ctx, databaseURL, upTo(goose.DialectMySQL, "mysql"))
}
