package console

import (
	"context"

	"gorm.io/gorm"

	"shelftalker/database"
)

type migrate struct{}

func (migrate) Run(ctx context.Context, t Terminal) error {
	return t.withDatabase(ctx, func(*gorm.DB) error {
		t.say("The database is up to date.")
		return nil
	})
}

// withDatabase is for commands that must work even while the YAML settings are broken.
func (t Terminal) withDatabase(ctx context.Context, use func(*gorm.DB) error) error {
	env, err := t.env()
	if err != nil {
		return err
	}
	db, err := database.Open(ctx, env.DatabaseURL, env.StorageDir)
	if err != nil {
		return err
	}
	defer database.Close(db)
	return use(db)
}
