package console

import (
	"context"

	"gorm.io/gorm"

	"shelftalker/app/backup"
)

type backupCommand struct {
	File string `arg:"" help:"The file to write. An existing backup is replaced only once the new one is complete."`
}

func (c backupCommand) Run(ctx context.Context, t Terminal) error {
	return t.withDatabase(ctx, func(db *gorm.DB) error {
		counts, err := backup.Write(ctx, db, c.File)
		if err == nil {
			t.printLine("Wrote %s: %s.", c.File, counts)
		}
		return err
	})
}

type restoreCommand struct {
	File    string `arg:"" help:"A file written by the backup command."`
	Replace bool   `help:"Overwrite a database that already has content."`
}

func (c restoreCommand) Run(ctx context.Context, t Terminal) error {
	return t.withDatabase(ctx, func(db *gorm.DB) error {
		counts, err := backup.Restore(ctx, db, c.File, c.Replace)
		if err == nil {
			t.printLine("Restored %s: %s.", c.File, counts)
			t.printLine("A backup has neither the settings files nor APP_KEY. On a new machine, \"shelftalker config check\" says what is missing.")
		}
		return err
	})
}
