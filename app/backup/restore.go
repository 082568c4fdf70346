package backup

import (
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/models"
	"shelftalker/database"
	"shelftalker/internal/upgrade"
)

// Rows are inserted in batches, small enough for MySQL's packet limit and for SQLite's limit on bound variables.
const (
	batchRows  = 50
	batchBytes = 1 << 20
)

// Restore loads a backup in one transaction, so a file that turns out to be damaged changes nothing.
func Restore(ctx context.Context, db *gorm.DB, path string, replace bool) (Counts, error) {
	return restore(ctx, db, path, replace, time.Now, func(*gorm.DB) error { return nil })
}

// restore calls first inside the transaction, before anything is changed.
func restore(ctx context.Context, db *gorm.DB, path string, replace bool, now func() time.Time, first func(*gorm.DB) error) (Counts, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	h, in, err := readHeader(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	schema, err := database.Version(db.WithContext(ctx))
	if err != nil {
		return nil, err
	}
	if h.Version > formatVersion || h.Schema > schema {
		return nil, fmt.Errorf("%s is newer than this shelftalker: it has format %d and schema %d, and this one reads up to format %d and schema %d; upgrade shelftalker",
			path, h.Version, h.Schema, formatVersion, schema)
	}
	store, err := models.NewStore(ctx, db, now)
	if err != nil {
		return nil, err
	}
	counts := Counts{}
	err = store.ReplaceAll(ctx, func(tx *gorm.DB) error {
		if err := first(tx); err != nil {
			return err
		}
		if err := clearTables(tx, replace); err != nil {
			return err
		}
		return loadAll(tx, h, in, counts)
	})
	if err != nil {
		return nil, fmt.Errorf("%s was not restored, and nothing has changed: %w", path, err)
	}
	return counts, nil
}

func readHeader(file io.Reader) (h header, in *json.Decoder, err error) {
	unzipped, err := gzip.NewReader(file)
	if err == nil {
		in = json.NewDecoder(unzipped)
		err = in.Decode(&h)
	}
	if err != nil || h.Format != formatName {
		return h, nil, errors.New("it is not a Shelftalker backup, or its start is damaged")
	}
	return h, in, nil
}

func clearTables(tx *gorm.DB, replace bool) error {
	for _, table := range clearedTables() {
		deleted := tx.Exec("DELETE FROM " + table)
		if deleted.Error != nil {
			return deleted.Error
		}
		if deleted.RowsAffected > 0 && !replace && slices.Contains(contentTables(), table) {
			return fmt.Errorf("the database already has content (%s); add --replace to replace it", table)
		}
	}
	return nil
}

func damaged(cause error) error { return fmt.Errorf("the file is damaged (%w)", cause) }

func loadAll(tx *gorm.DB, h header, in *json.Decoder, counts Counts) error {
	var oldOrders upgrade.Orders
	err := eachSection(in, counts, func(s section) error {
		if !slices.Contains(tablesOf(h.Schema), s.Table) {
			return damaged(fmt.Errorf("there is no table %q", s.Table))
		}
		if h.Schema < upgrade.OrdersSchema && oldOrders.Takes(s.Table) {
			return eachRow(in, s, func(row map[string]any) error { return oldOrders.Add(s.Table, row) })
		}
		return loadTable(tx, in, s)
	})
	if err != nil {
		return err
	}
	if err := oldOrders.Write(tx); err != nil {
		return fmt.Errorf("load the orders: %w", err)
	}
	// A lease is a server's temporary claim to refresh a book. Those in the backup belong to fetches that no longer run.
	return tx.Exec("UPDATE books SET lease_until = NULL WHERE lease_until IS NOT NULL").Error
}

func loadTable(tx *gorm.DB, in *json.Decoder, s section) error {
	var batch []map[string]any
	began := in.InputOffset()
	for left := s.Rows; left > 0; left-- {
		row, err := readRow(in, s.Columns)
		if err != nil {
			return damaged(err)
		}
		batch = append(batch, row)
		if left > 1 && len(batch) < batchRows && in.InputOffset()-began < batchBytes {
			continue
		}
		if err := tx.Table(s.Table).Create(batch).Error; err != nil {
			return fmt.Errorf("load %s: %w", s.Table, err)
		}
		batch, began = nil, in.InputOffset()
	}
	return nil
}

func readRow(in *json.Decoder, columns []column) (map[string]any, error) {
	var values []json.RawMessage
	if err := in.Decode(&values); err != nil {
		return nil, err
	}
	if len(values) != len(columns) {
		return nil, fmt.Errorf("a row has %d values for %d columns", len(values), len(columns))
	}
	row := make(map[string]any, len(columns))
	for i, c := range columns {
		value := c.Kind.newValue()
		if err := json.Unmarshal(values[i], value); err != nil {
			return nil, err
		}
		row[c.Name] = reflect.ValueOf(value).Elem().Interface()
	}
	return row, nil
}
