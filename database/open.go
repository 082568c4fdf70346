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
	var db *gorm.DB
	var err error
	if databaseURL == "" {
		db, err = openSQLite(ctx, storageDir)
	} else {
		db, err = openMySQL(ctx, databaseURL)
	}
	if err != nil {
		return nil, fmt.Errorf("open the database: %w", err)
	}
	return db, nil
}

// Close releases a database that Open returned.
func Close(db *gorm.DB) error {
	pool, err := db.DB()
	if err != nil {
		return err
	}
	return pool.Close()
}

func openSQLite(ctx context.Context, dir string) (*gorm.DB, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	path := filepath.ToSlash(filepath.Join(dir, sqliteFile))
	// _txlock=immediate takes the write lock at BEGIN, where SQLite waits for it. Taking it later fails if it
	// is busy. synchronous(FULL) makes a committed write survive a power cut. The page cache is kept to 1000
	// KiB because each connection has its own.
	pool, err := sql.Open(sqlite.DriverName, "file:"+(&url.URL{Path: path}).EscapedPath()+
		"?_txlock=immediate&_time_format=sqlite&_timezone=UTC&_pragma=busy_timeout(15000)&_pragma=synchronous(FULL)&_pragma=cache_size(-1000)")
	if err != nil {
		return nil, err
	}
	db, err := prepare(ctx, pool, sqlite.New(sqlite.Config{Conn: pool}), migrateSQLite)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return db, nil
}

func openMySQL(ctx context.Context, databaseURL string) (*gorm.DB, error) {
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
	db, err := prepare(ctx, pool, mysql.New(mysql.Config{Conn: pool}), migrateMySQL)
	return db, explainTLS(err)
}

func prepare(ctx context.Context, pool *sql.DB, dialect gorm.Dialector, migrate func(context.Context, *sql.DB) error) (*gorm.DB, error) {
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
