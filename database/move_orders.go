package database

import (
	"context"
	"database/sql"
	"errors"
	"slices"

	"github.com/libtnb/sqlite"
	"github.com/pressly/goose/v3"
	"gorm.io/driver/mysql"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"shelftalker/internal/upgrade"
)

// orderMigrations give each order a row of its own, in four steps, because MySQL cannot change a table inside a transaction:
//
//	15  sets the old tables aside. From then on a server of an earlier release cannot store an order, and so cannot lose one
//	16  is an SQL file, and makes the new tables
//	17  fills them, in one transaction
//	18  is an SQL file, and drops the old ones
func orderMigrations(dialect goose.Dialect) []*goose.Migration {
	return []*goose.Migration{
		gormMigration(upgrade.OrdersSchema, dialect, setOrdersAside),
		gormMigration(17, dialect, moveOrders),
	}
}

func setOrdersAside(tx *gorm.DB) error {
	tables, err := tx.Migrator().GetTables()
	if err != nil {
		return err
	}
	old := []string{"reservations", "mails"}
	if slices.Contains(tables, "orders") { // reservations is the new table
		old = []string{"mails"}
	}
	for _, table := range old {
		if !slices.Contains(tables, table) || slices.Contains(tables, "old_"+table) {
			continue
		}
		if err := tx.Exec("ALTER TABLE " + table + " RENAME TO old_" + table).Error; err != nil {
			return err
		}
	}
	return nil
}

func moveOrders(tx *gorm.DB) error {
	tables, err := tx.Migrator().GetTables()
	if err != nil || !slices.Contains(tables, "old_reservations") {
		return err
	}
	var orders, messages int64
	if err := errors.Join(tx.Table("orders").Count(&orders).Error, tx.Table("outbox").Count(&messages).Error); err != nil {
		return err
	}
	if orders+messages > 0 { // it has run before
		return nil
	}
	var rows upgrade.Orders
	if err := rows.ReadTables(tx, "old_reservations", "old_mails"); err != nil {
		return err
	}
	return rows.Write(tx)
}

// gormMigration runs do in the migration's transaction.
func gormMigration(version int64, dialect goose.Dialect, do func(*gorm.DB) error) *goose.Migration {
	return goose.NewGoMigration(version, &goose.GoFunc{RunTx: func(ctx context.Context, tx *sql.Tx) error {
		dialector := sqlite.New(sqlite.Config{Conn: tx})
		if dialect == goose.DialectMySQL {
			dialector = mysql.New(mysql.Config{Conn: tx})
		}
		conn, err := gorm.Open(dialector, &gorm.Config{Logger: logger.Discard, SkipDefaultTransaction: true})
		if err != nil {
			return err
		}
		return do(conn.WithContext(ctx))
	}}, nil)
}
