package backup

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/models"
	"shelftalker/app/schedule"
	"shelftalker/config"
)

// dailyAt is the hour, on the shop's clock, from which each day's backup is due.
const dailyAt = 3

// Keeper makes the daily backup and those that staff ask for, and thins them out. Its work is done by Work.
type Keeper struct {
	Settings config.Backups
	// Wanted fires when staff ask for a backup, and should wake Work.
	Wanted schedule.Signal

	db      *gorm.DB
	store   *models.Store
	zone    func() *time.Location
	waiting chan chan<- error
}

// NewKeeper returns a Keeper for a shop. zone returns its time zone, which may change.
func NewKeeper(db *gorm.DB, store *models.Store, settings config.Backups, zone func() *time.Location) *Keeper {
	return &Keeper{Settings: settings, Wanted: schedule.NewSignal(), db: db, store: store, zone: zone, waiting: make(chan chan<- error, 1)}
}

// Files lists this server's backups, newest first.
func (k *Keeper) Files() ([]File, error) { return list(k.Settings.Dir) }

// Open opens one of the Files. Any other name gives models.ErrNotFound.
func (k *Keeper) Open(name string) (*os.File, error) {
	if !ownName.MatchString(name) {
		return nil, models.ErrNotFound
	}
	file, err := os.Open(filepath.Join(k.Settings.Dir, name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, models.ErrNotFound
	}
	return file, err
}

// MakeNow has this server make a backup. done is false if ctx ends first, or if one is waiting already; the backup then goes on.
func (k *Keeper) MakeNow(ctx context.Context) (done bool, err error) {
	result := make(chan error, 1)
	select {
	case k.waiting <- result:
		k.Wanted.Fire()
	default:
		return false, nil
	}
	select {
	case err := <-result:
		return true, err
	case <-ctx.Done():
		return false, nil
	}
}

// Work makes a backup if staff have asked for one, or if the day's is due and no other server has begun it.
func (k *Keeper) Work(ctx context.Context) error {
	select {
	case result := <-k.waiting:
		err := k.backUp(ctx)
		result <- err
		return err
	default:
	}
	if !k.Settings.Auto {
		return nil
	}
	now := k.store.Now().In(k.zone())
	dueSince := time.Date(now.Year(), now.Month(), now.Day(), dailyAt, 0, 0, 0, now.Location())
	if dueSince.After(now) {
		dueSince = dueSince.AddDate(0, 0, -1)
	}
	claimed, err := k.store.ClaimBackup(ctx, dueSince)
	if claimed {
		return k.backUp(ctx)
	} else if err != nil {
		return err
	}
	state, err := k.store.BackupState(ctx)
	if state.Error != "" { // so that the job is not logged as working again while it only waits
		return errors.New(state.Error)
	}
	return err
}

// backUp deletes old backups only once the new one has been read back, so that a full disk never costs a good one.
func (k *Keeper) backUp(ctx context.Context) error {
	began := k.store.Now()
	_, failure := writeInto(ctx, k.db, k.Settings.Dir, began, routine)
	if ctx.Err() != nil { // the server is stopping, which is no fault of the backup's
		return failure
	}
	if err := k.store.FinishBackup(ctx, began, failure); err != nil || failure != nil {
		return errors.Join(failure, err)
	}
	files, err := k.Files()
	// Files from a clock that was wrong would push out the new one. They are left until their date comes.
	files = slices.DeleteFunc(files, func(file File) bool { return file.MadeAt.After(began) })
	for _, file := range surplus(files, k.Settings, k.zone()) {
		if removed := os.Remove(filepath.Join(k.Settings.Dir, file.Name)); !errors.Is(removed, fs.ErrNotExist) {
			err = errors.Join(err, removed)
		}
	}
	return err
}
