package backup

import (
	"compress/gzip"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"gorm.io/gorm"

	"shelftalker/database"
)

// Write saves a consistent snapshot of the database to path, and checks it by reading it back. It does not block other writers.
func Write(ctx context.Context, db *gorm.DB, path string) (Counts, error) {
	return write(ctx, db, path, false)
}

func write(ctx context.Context, db *gorm.DB, path string, olderSchema bool) (Counts, error) {
	replacing, err := checkReplaceable(path)
	if err != nil {
		return nil, err
	}
	file, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".*") // readable by its owner alone
	if err != nil {
		return nil, err
	}
	defer os.Remove(file.Name())
	counts := Counts{}
	err = db.WithContext(ctx).Transaction(func(tx *gorm.DB) error { return writeAll(tx, file, counts, olderSchema) },
		&sql.TxOptions{ReadOnly: true, Isolation: sql.LevelRepeatableRead})
	err = errors.Join(err, file.Sync(), file.Close())
	if err != nil {
		return nil, err
	}
	if err := check(file.Name(), counts); err != nil {
		return nil, fmt.Errorf("the backup could not be read back: %w", err)
	}
	if replacing && counts["posts"]+counts["books"]+counts["users"]+counts["stock_items"] == 0 {
		return nil, fmt.Errorf("the database is empty, so the backup at %s is left alone; run this in the shop's folder, with its settings", path)
	}
	defer syncFolder(filepath.Dir(path))
	return counts, os.Rename(file.Name(), path)
}

// checkReplaceable fails if path is a non-empty file other than a backup, so that a mistyped path cannot overwrite the
// database or any other file.
func checkReplaceable(path string) (isBackup bool, err error) {
	if info, err := os.Stat(path); errors.Is(err, os.ErrNotExist) || err == nil && info.Mode().IsRegular() && info.Size() == 0 {
		return false, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return false, err
	}
	defer file.Close()
	if _, _, err := readHeader(file); err != nil {
		return false, fmt.Errorf("%s is there already and is not a backup, so it is left alone; choose another name", path)
	}
	return true, nil
}

func writeAll(tx *gorm.DB, file io.Writer, counts Counts, olderSchema bool) error {
	zipped := gzip.NewWriter(file)
	out := json.NewEncoder(zipped)
	schema, err := database.Version(tx)
	if err != nil {
		return err
	}
	if err := out.Encode(header{formatName, formatVersion, schema, time.Now().UTC()}); err != nil {
		return err
	}
	present, err := tx.Migrator().GetTables()
	if err != nil {
		return err
	}
	for _, table := range tablesOf(schema) {
		if olderSchema && !slices.Contains(present, table) { // a later migration adds it
			continue
		}
		counts[table], err = writeTable(tx, table, out)
		if err != nil {
			return fmt.Errorf("back up %s: %w", table, err)
		}
	}
	return errors.Join(out.Encode(section{End: true}), zipped.Close())
}

func writeTable(tx *gorm.DB, table string, out *json.Encoder) (int64, error) {
	s := section{Table: table}
	if err := tx.Table(table).Count(&s.Rows).Error; err != nil {
		return 0, err
	}
	rows, err := tx.Table(table).Rows()
	if err != nil {
		return 0, err
	}
	defer rows.Close()
	types, err := rows.ColumnTypes()
	if err != nil {
		return 0, err
	}
	var row []any
	for _, t := range types {
		k := kindOf(t.DatabaseTypeName())
		s.Columns = append(s.Columns, column{t.Name(), k})
		row = append(row, k.newValue())
	}
	err = out.Encode(s)
	for err == nil && rows.Next() {
		err = rows.Scan(row...)
		if err == nil {
			err = out.Encode(row)
		}
	}
	return s.Rows, errors.Join(err, rows.Err())
}

func kindOf(databaseType string) kind {
	switch {
	case strings.Contains(databaseType, "INT"), databaseType == "BOOLEAN":
		return integerKind
	case databaseType == "DATETIME":
		return timeKind
	case strings.Contains(databaseType, "BLOB"):
		return bytesKind
	}
	return textKind
}
