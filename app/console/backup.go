package console

import (
	"context"

	"gorm.io/gorm"

	"shelftalker/app/backup"
)

type backupCommand struct {
	File string `arg:"" help:"The file to write. An earlier one is replaced only once the new one is whole."`
}

func (c backupCommand) Run(ctx context.Context, t Terminal) error {
	return t.withDatabase(ctx, func(db *gorm.DB) error {
		counts, err := backup.Write(ctx, db, c.File)
		if err == nil {
			t.say("Wrote %s: %s.", c.File, counts)
		}
		return err
	})
}

type restoreCommand struct {
	File    string `arg:"" help:"A file that backup wrote."`
	Replace bool   `help:"Replace all that the database holds."`
}

func (c restoreCommand) Run(ctx context.Context, t Terminal) error {
	return t.withDatabase(ctx, func(db *gorm.DB) error {
		counts, err := backup.Restore(ctx, db, c.File, c.Replace)
		if err == nil {
			t.say("Restored %s: %s.", c.File, counts)
		}
		return err
	})
}
