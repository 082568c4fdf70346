// Package database opens SQLite or MySQL and brings its schema up to date. Start at Open. The schema is in the folder
// migrations, and mysql_url.go parses DATABASE_URL.
package database

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"time"

	driver "github.com/go-sql-driver/mysql"
	"github.com/libtnb/sqlite"
	"gorm.io/driver/mysql"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"
)

const (
	sqliteFile     = "shelftalker.db"
	maxConnections = 16
)

// Open connects to databaseURL or, when that is empty, to shelftalker.db in storageDir, and migrates.
func Open(ctx context.Context, databaseURL, storageDir string) (*gorm.DB, error) {
	return OpenWith(ctx, databaseURL, storageDir, nil)
}

// OpenWith is Open, except that it first calls beforeUpgrade if the database is SQLite and has an older schema. If that fails,
// nothing is migrated.
func OpenWith(ctx context.Context, databaseURL, storageDir string, beforeUpgrade func(*gorm.DB) error) (*gorm.DB, error) {
	var db *gorm.DB
	var err error
	if databaseURL == "" {
		db, err = openSQLite(ctx, storageDir, upgradeSQLite(beforeUpgrade))
	} else {
		db, err = openMySQL(ctx, databaseURL, migrateMySQL)
	}
	if IsDamage(err) {
		return nil, fmt.Errorf("the database is damaged (%w); restore the last backup with \"shelftalker restore --replace FILE\"", err)
	}
	if err != nil {
		return nil, fmt.Errorf("open the database: %w", err)
	}
	return db, nil
}

// OpenExisting is Open for a command that must change nothing: it does not migrate, and returns an error that wraps
// fs.ErrNotExist if SQLite's file has not been made.
func OpenExisting(ctx context.Context, databaseURL, storageDir string) (*gorm.DB, error) {
	ping := func(ctx context.Context, pool *sql.DB) error { return pool.PingContext(ctx) }
	if databaseURL != "" {
		return openMySQL(ctx, databaseURL, ping)
	}
	if _, err := os.Stat(filepath.Join(storageDir, sqliteFile)); err != nil {
		return nil, err
	}
	return openSQLite(ctx, storageDir, ping)
}

// migrator readies a database that has just been opened.
type migrator func(context.Context, *sql.DB) error

// Close releases a database that Open returned.
func Close(db *gorm.DB) error {
	pool, err := db.DB()
	if err != nil {
		return err
	}
	return pool.Close()
}

// sqliteAddress is the driver's address of the database in dir.
//
// _txlock=immediate takes the write lock at BEGIN, where SQLite waits for it. Taking it later fails if it is busy. synchronous(FULL)
// makes a committed write survive a power cut. The page cache is kept to 1000 KiB because each connection has its own. secure_delete
// overwrites what is deleted, so that an erased person leaves no trace.
func sqliteAddress(dir string) string {
	path := filepath.ToSlash(filepath.Join(dir, sqliteFile))
	return "file:" + (&url.URL{Path: path}).EscapedPath() + "?_txlock=immediate&_time_format=sqlite&_timezone=UTC" +
		"&_pragma=busy_timeout(15000)&_pragma=synchronous(FULL)&_pragma=cache_size(-1000)&_pragma=secure_delete(ON)"
}

func openSQLite(ctx context.Context, dir string, migrate migrator) (*gorm.DB, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	pool, err := sql.Open(sqlite.DriverName, sqliteAddress(dir))
	if err != nil {
		return nil, err
	}
	db, err := prepare(ctx, pool, sqlite.New(sqlite.Config{Conn: pool}), migrate)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", filepath.Join(dir, sqliteFile), err)
	}
	return db, nil
}

func upgradeSQLite(beforeUpgrade func(*gorm.DB) error) migrator {
	return func(ctx context.Context, pool *sql.DB) error {
		if beforeUpgrade != nil && needsUpgrade(ctx, pool) {
			old, err := gorm.Open(sqlite.New(sqlite.Config{Conn: pool}), &gorm.Config{Logger: logger.Discard})
			if err == nil {
				err = beforeUpgrade(old)
			}
			if err != nil {
				return err
			}
		}
		return migrateSQLite(ctx, pool)
	}
}

func openMySQL(ctx context.Context, databaseURL string, migrate migrator) (*gorm.DB, error) {
	settings, err := mysqlSettings(databaseURL)
	if err != nil {
		return nil, err
	}
	connector, err := driver.NewConnector(settings)
	if err != nil {
		return nil, err
	}
	pool := sql.OpenDB(connector)
	pool.SetConnMaxLifetime(5 * time.Minute)
	db, err := prepare(ctx, pool, mysql.New(mysql.Config{Conn: pool}), migrate)
	return db, explainTLS(err)
}

func prepare(ctx context.Context, pool *sql.DB, dialect gorm.Dialector, migrate migrator) (*gorm.DB, error) {
	pool.SetMaxOpenConns(maxConnections)
	pool.SetMaxIdleConns(maxConnections)
	if err := migrate(ctx, pool); err != nil {
		return nil, errors.Join(err, pool.Close())
	}
	// GORM's logger would print customers' details with the SQL.
	db, err := gorm.Open(dialect, &gorm.Config{Logger: logger.Discard, SkipDefaultTransaction: true, CreateBatchSize: 500})
	if err != nil {
		return nil, errors.Join(err, pool.Close())
	}
	return db, nil
}

// Describe validates Open's arguments without connecting, and says in English which database they name.
func Describe(databaseURL, storageDir string) (string, error) {
	if databaseURL == "" {
		return "The database is SQLite, at " + filepath.Join(storageDir, sqliteFile) + ".", nil
	}
	settings, err := mysqlSettings(databaseURL)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("The database is %s, on the MySQL server at %s.%s", settings.DBName, settings.Addr, describeTLS(settings)), nil
}
