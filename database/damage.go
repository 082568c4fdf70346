package database

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	driver "github.com/go-sql-driver/mysql"
	"gorm.io/gorm"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

var errDamaged = errors.New("the file is damaged")

// IsDamage reports whether an error means that the database's own files are damaged.
func IsDamage(err error) bool {
	if err == nil {
		return false
	}
	if failure, ok := errors.AsType[*sqlite.Error](err); ok {
		primary := failure.Code() & 0xff
		return primary == sqlite3.SQLITE_CORRUPT || primary == sqlite3.SQLITE_NOTADB
	}
	if failure, ok := errors.AsType[*driver.MySQLError](err); ok {
		const badKeyFile, crashedTable, corruptIndex, corruptTable = 1034, 1194, 1712, 1877
		return slices.Contains([]uint16{badKeyFile, crashedTable, corruptIndex, corruptTable}, failure.Number)
	}
	return errors.Is(err, errDamaged)
}

// Verify reads all of a SQLite database. IsDamage is true of its error if that is damaged. MySQL checks its own pages as it reads them.
func Verify(ctx context.Context, db *gorm.DB) error {
	if db.Name() == "mysql" {
		return nil
	}
	var finding string
	if err := db.WithContext(ctx).Raw("PRAGMA quick_check(1)").Row().Scan(&finding); err != nil || finding == "ok" {
		return err
	}
	return fmt.Errorf("%w: %s", errDamaged, strings.Join(strings.Fields(finding), " "))
}

// ResetSQLite empties the damaged database in storageDir, and keeps a copy of its files under a name that ends in suffix. If it can, it
// empties the file in place, so that a running server goes on with the new content. Otherwise inPlace is false.
func ResetSQLite(ctx context.Context, storageDir, suffix string) (copyPath string, inPlace bool, err error) {
	path := filepath.Join(storageDir, sqliteFile)
	for _, ending := range []string{"", "-wal"} {
		if err := copyFile(path+ending, path+suffix+ending); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return "", false, fmt.Errorf("keep a copy of the damaged database: %w", err)
		}
	}
	if overwriteWithEmpty(ctx, storageDir) == nil {
		return path + suffix, true, nil
	}
	for _, ending := range []string{"", "-wal", "-shm"} {
		if err := os.Remove(path + ending); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return "", false, err
		}
	}
	return path + suffix, false, nil
}

// overwriteWithEmpty uses SQLite's backup interface, which replaces every page without reading the old ones.
func overwriteWithEmpty(ctx context.Context, storageDir string) error {
	emptyDir, err := os.MkdirTemp(storageDir, "empty-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(emptyDir)
	empty, err := Open(ctx, "", emptyDir)
	if err != nil {
		return err
	}
	if err := Close(empty); err != nil {
		return err
	}
	pool, err := sql.Open("sqlite", sqliteAddress(storageDir))
	if err != nil {
		return err
	}
	defer pool.Close()
	conn, err := pool.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	return conn.Raw(func(driverConn any) error {
		restorer, ok := driverConn.(interface {
			NewRestore(string) (*sqlite.Backup, error)
		})
		if !ok {
			return errors.ErrUnsupported
		}
		restore, err := restorer.NewRestore(sqliteAddress(emptyDir))
		if err != nil {
			return err
		}
		_, err = restore.Step(-1)
		return errors.Join(err, restore.Finish())
	})
}

func copyFile(from, to string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	target, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	_, err = io.Copy(target, source)
	return errors.Join(err, target.Sync(), target.Close())
}
