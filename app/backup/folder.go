package backup

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/config"
	"shelftalker/database"
)

// File is a backup that the shop has made in its folder.
type File struct {
	Name          string
	MadeAt        time.Time
	Bytes         int64
	BeforeUpgrade bool
	BeforeRestore bool
}

const timeInName = "2006-01-02-150405" // in UTC

// occasion is why a backup was made. It stands at the end of its name.
type occasion string

const (
	routine       occasion = ""
	beforeUpgrade occasion = "-before-upgrade"
	beforeRestore occasion = "-before-restore"
)

// ownName matches the names that the shop gives. Any other file in the folder is never listed, served or deleted.
var ownName = regexp.MustCompile(`^shop-(\d{4}-\d\d-\d\d-\d{6})(` + string(beforeUpgrade) + `|` + string(beforeRestore) + `)?\.backup$`)

// list returns the backups in a folder, newest first.
func list(dir string) (files []File, err error) {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	for _, entry := range entries {
		found := ownName.FindStringSubmatch(entry.Name())
		if found == nil {
			continue
		}
		madeAt, badDate := time.Parse(timeInName, found[1])
		if info, gone := entry.Info(); badDate == nil && gone == nil && info.Mode().IsRegular() {
			files = append(files, File{entry.Name(), madeAt, info.Size(), occasion(found[2]) == beforeUpgrade, occasion(found[2]) == beforeRestore})
		}
	}
	slices.SortFunc(files, func(a, b File) int { return b.MadeAt.Compare(a.MadeAt) })
	return files, err
}

// writeInto adds a backup to a folder, and returns its path. It deletes no backup to make room.
func writeInto(ctx context.Context, db *gorm.DB, dir string, now time.Time, why occasion) (string, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return "", err
	}
	removeUnfinished(dir)
	pathAt := func(at time.Time) string {
		return filepath.Join(dir, "shop-"+at.UTC().Format(timeInName)+string(why)+".backup")
	}
	for why == beforeRestore && exists(pathAt(now)) { // it may be the very file that is being restored
		now = now.Add(time.Second)
	}
	_, err := write(ctx, db, pathAt(now), why == beforeUpgrade)
	return pathAt(now), err
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// removeUnfinished deletes what a killed server left half written. A file that is still being written has a recent date.
func removeUnfinished(dir string) {
	entries, _ := os.ReadDir(dir) // writing will report what is wrong with the folder
	for _, entry := range entries {
		unfinished, _ := filepath.Match(".shop-*.backup.*", entry.Name()) // the pattern is valid
		if info, err := entry.Info(); unfinished && err == nil && time.Since(info.ModTime()) > time.Hour {
			_ = os.Remove(filepath.Join(dir, entry.Name())) // it is tried again next time
		}
	}
}

// OpenDatabase is database.Open, with a backup before SQLite is upgraded.
func OpenDatabase(ctx context.Context, env config.Env, now time.Time) (*gorm.DB, error) {
	if !env.Backups.Auto {
		return database.Open(ctx, env.DatabaseURL, env.StorageDir)
	}
	// An upgrade that fails is tried again at each restart, and must not fill the disk with backups of a half-migrated database.
	marker := filepath.Join(env.Backups.Dir, ".upgrading")
	db, err := database.OpenWith(ctx, env.DatabaseURL, env.StorageDir, func(old *gorm.DB) error {
		if info, err := os.Stat(marker); err == nil && time.Since(info.ModTime()) < config.Day {
			return nil
		}
		if _, err := writeInto(ctx, old, env.Backups.Dir, now, beforeUpgrade); err != nil {
			return fmt.Errorf("it was not upgraded, because the backup before that failed: %w; mend that, or set AUTO_BACKUP=off to go on without one", err)
		}
		return os.WriteFile(marker, nil, 0o600)
	})
	if err == nil {
		_ = os.Remove(marker) // usually there is none
	}
	return db, err
}

// syncFolder makes a rename last through a power cut. Windows cannot do that, and needs it less, so failure is passed over.
func syncFolder(dir string) {
	if folder, err := os.Open(dir); err == nil {
		_ = folder.Sync()
		folder.Close()
	}
}
