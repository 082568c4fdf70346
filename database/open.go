// Package database opens SQLite or MySQL and brings its schema up to date.
package database

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"strings"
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
	// "immediate" takes the write lock at BEGIN, where SQLite waits for it; later it would fail instead.
	// FULL makes an acknowledged write survive a power cut. Each connection has its own cache, so they are small.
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
	return prepare(ctx, pool, mysql.New(mysql.Config{Conn: pool}), migrateMySQL)
}

func mysqlSettings(databaseURL string) (*driver.Config, error) {
	address, err := url.Parse(databaseURL)
	if err != nil || (address.Scheme != "mysql" && address.Scheme != "mariadb") || len(address.Path) < 2 {
		// The parser's own error would repeat the password.
		return nil, errors.New("DATABASE_URL must look like mysql://user:password@host:3306/name, with any @ / # ? or % in the password percent-encoded")
	}
	settings, err := driver.ParseDSN("/?" + address.RawQuery)
	if err != nil {
		return nil, fmt.Errorf("DATABASE_URL: %w", err)
	}
	settings.User = address.User.Username()
	settings.Passwd, _ = address.User.Password()
	settings.Net, settings.Addr = "tcp", net.JoinHostPort(address.Hostname(), cmp.Or(address.Port(), "3306"))
	if settings.TLS != nil {
		settings.TLS.ServerName = address.Hostname()
	}
	settings.DBName = strings.TrimPrefix(address.Path, "/")
	settings.ParseTime, settings.Loc = true, time.UTC
	settings.InterpolateParams = true // one round trip for a query instead of three
	settings.Timeout = cmp.Or(settings.Timeout, 3*time.Second)
	settings.ReadTimeout = cmp.Or(settings.ReadTimeout, 2*time.Minute)
	settings.WriteTimeout = cmp.Or(settings.WriteTimeout, 2*time.Minute)
	settings.Logger = &driver.NopLogger{} // its errors are returned too, and logged there
	return settings, settings.Apply(driver.Charset("utf8mb4", "utf8mb4_bin"))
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

// Describe checks the settings that Open takes, and says where they keep the shop.
func Describe(databaseURL, storageDir string) (string, error) {
	if databaseURL == "" {
		return "The database is SQLite, at " + filepath.Join(storageDir, sqliteFile) + ".", nil
	}
	settings, err := mysqlSettings(databaseURL)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("The database is %s, on the MySQL server at %s.", settings.DBName, settings.Addr), nil
}
