package config

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"shelftalker/app/words"
	"shelftalker/internal/setting"
)

// Backups is the settings of the backups that the shop makes by itself. env.example explains each.
type Backups struct {
	Auto        bool // each day, and before an upgrade of SQLite
	Dir         string
	Days, Weeks int
}

// read sets b from the environment. With an error, name is the variable at fault.
func (b *Backups) read(get func(string) string, storageDir string) (name string, err error) {
	b.Dir = cmp.Or(get("AUTO_BACKUP_DIR"), filepath.Join(storageDir, "backups"))
	b.Auto, err = onOrOff("AUTO_BACKUP", cmp.Or(get("AUTO_BACKUP"), "on"))
	if err != nil {
		return "AUTO_BACKUP", err
	}
	b.Days, err = wholeNumber("AUTO_BACKUP_DAYS", cmp.Or(get("AUTO_BACKUP_DAYS"), "7"), 1)
	if err != nil {
		return "AUTO_BACKUP_DAYS", err
	}
	b.Weeks, err = wholeNumber("AUTO_BACKUP_WEEKS", cmp.Or(get("AUTO_BACKUP_WEEKS"), "4"), 0)
	return "AUTO_BACKUP_WEEKS", err
}

func onOrOff(name, text string) (bool, error) {
	on := setting.BooleanWords[strings.ToLower(text)]
	if !on && !setting.MeansOff(text) {
		return false, fmt.Errorf("%s is %q; write on or off", name, text)
	}
	return on, nil
}

func wholeNumber(name, text string, lowest int) (int, error) {
	const highest = 365
	number, err := strconv.Atoi(text)
	if err != nil || number < lowest || number > highest {
		return 0, fmt.Errorf("%s is %q; write a whole number from %d to %d", name, text, lowest, highest)
	}
	return number, nil
}

// Describe says what the settings do.
func (b Backups) Describe() string {
	if !b.Auto {
		return "No backup is made unless somebody asks for one."
	}
	return fmt.Sprintf("A backup is made each day in %s. One is kept for each of the last %s and %s.", b.Dir, words.Count(b.Days, "day"), words.Count(b.Weeks, "week"))
}
