package backup

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/database"
)

// Recovery restores a backup into a shop's database, whatever state that is in, and keeps a copy of what it replaces.
type Recovery struct {
	Env     config.Env
	Replace bool
	Now     func() time.Time
	// Say is given each line that the operator should read, in English.
	Say func(format string, args ...any)
}

// Restore loads the backup at path.
func (r Recovery) Restore(ctx context.Context, path string) (Counts, error) {
	held, err := readInventory(path) // first, so that nothing is set aside for a backup that is no good
	if err != nil {
		return nil, fmt.Errorf("%s was not restored, and nothing has changed: %w", path, err)
	}
	if err := r.setAsideIfDamaged(ctx); err != nil {
		return nil, err
	}
	db, err := OpenDatabase(ctx, r.Env, r.Now())
	if err != nil {
		return nil, err
	}
	defer database.Close(db)
	store, err := models.NewStore(ctx, db, r.Now)
	if err != nil {
		return nil, err
	}
	if err := r.skipEarlierReferences(ctx, db, store); err != nil {
		return nil, err
	}
	counts, err := restore(ctx, db, path, r.Replace, r.Now, func(tx *gorm.DB) error { return r.keepCopy(ctx, tx, held) })
	if err != nil {
		return nil, err
	}
	inDoubt, err := held.alertsInDoubt(db.WithContext(ctx))
	if err != nil {
		r.Say("It is not known whether any mail that a book is back was dropped: %v", err)
	}
	if len(inDoubt) > 0 {
		r.Say("These people were about to be mailed that a book is back. That mail may have gone, so it is not sent again; tell them yourself:\n  %s",
			strings.Join(inDoubt, "\n  "))
	}
	if err := r.noteNextReference(ctx, store); err != nil {
		r.Say("If this backup is restored into an empty database again, references may repeat: %v", err)
	}
	return counts, nil
}

func (r Recovery) setAsideIfDamaged(ctx context.Context) error {
	if r.Env.DatabaseURL != "" {
		return nil
	}
	db, damage := database.OpenExisting(ctx, "", r.Env.StorageDir)
	if damage == nil {
		damage = errors.Join(database.Verify(ctx, db), database.Close(db))
	}
	switch {
	case errors.Is(damage, fs.ErrNotExist):
		return nil
	case !database.IsDamage(damage):
		return damage
	case !r.Replace:
		return fmt.Errorf("the shop's database is damaged (%w); add --replace to set it aside and restore the backup, which is sound", damage)
	}
	kept, inPlace, err := database.ResetSQLite(ctx, r.Env.StorageDir, ".damaged-"+r.Now().UTC().Format(timeInName))
	if err != nil {
		return err
	}
	r.Say("The shop's database was damaged, and is set aside as %s. What it had that is newer than the backup is only there.", kept)
	if !inPlace {
		r.Say("If the shop is running, restart it now: it still has the damaged file open.")
	} else {
		r.Say("If the shop is running, it goes on, and its warning of damage clears by itself.")
	}
	return nil
}

// keepCopy says what the restore loses, and backs that up. It runs under the write lock, so no order can come in between.
func (r Recovery) keepCopy(ctx context.Context, tx *gorm.DB, held inventory) error {
	losses, err := held.losses(tx)
	if err != nil {
		return err
	}
	if empty, err := isEmpty(tx); empty || err != nil {
		return err
	}
	lost := strings.Join(append(losses, "any change since the backup to books, the stock, staff or settings"), "\n  ")
	if !r.Replace {
		return fmt.Errorf("the database already has content; add --replace to replace it, which would lose:\n  %s", lost)
	}
	r.Say("The backup lacks:\n  %s", lost)
	kept, err := writeInto(ctx, tx, r.Env.Backups.Dir, r.Now(), beforeRestore)
	switch {
	case err == nil:
		r.Say("The shop as it was is kept in %s.", kept)
		r.Say("If this proves to be the wrong backup, restore that copy before you try another: it knows what customers have been told.")
	case r.Env.Backups.Auto:
		return fmt.Errorf("no copy of the shop as it is could be kept: %w; mend that, or set AUTO_BACKUP=off to go on without one", err)
	default:
		r.Say("No copy of the shop as it was could be kept: %v", err)
	}
	return nil
}

func isEmpty(db *gorm.DB) (bool, error) {
	for _, table := range contentTables() {
		var some []int
		if err := db.Raw("SELECT 1 FROM " + table + " LIMIT 1").Scan(&some).Error; err != nil || len(some) > 0 {
			return false, err
		}
	}
	return true, nil
}
