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
	Replace bool   `help:"Overwrite a database that already has content, or is damaged. A copy of it is kept."`
}

func (c restoreCommand) Run(ctx context.Context, t Terminal) error {
	env, err := t.env()
	if err != nil {
		return err
	}
	counts, err := backup.Recovery{Env: env, Replace: c.Replace, Now: t.Now, Say: t.printLine}.Restore(ctx, c.File)
	if err != nil {
		return err
	}
	t.printLine("Restored %s: %s.", c.File, counts)
	t.printLine("A backup has neither the settings files nor APP_KEY. On a new machine, \"shelftalker config check\" says what is missing.")
	return nil
}
