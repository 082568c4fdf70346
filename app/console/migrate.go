package console

import (
	"context"

	"gorm.io/gorm"

	"shelftalker/app/backup"
	"shelftalker/database"
)

type migrate struct{}

func (migrate) Run(ctx context.Context, t Terminal) error {
	return t.withDatabase(ctx, func(*gorm.DB) error {
		t.printLine("The database is up to date.")
		return nil
	})
}

// withDatabase opens and migrates the database, calls use, and closes it. Unlike withApp, it works when the
// YAML settings are invalid.
func (t Terminal) withDatabase(ctx context.Context, use func(*gorm.DB) error) error {
	env, err := t.env()
	if err != nil {
		return err
	}
	db, err := backup.OpenDatabase(ctx, env, t.Now())
	if err != nil {
		return err
	}
	defer database.Close(db)
	return use(db)
}
