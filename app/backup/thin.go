package backup

import (
	"time"

	"shelftalker/config"
)

// keptAnyway is how many of the newest backups are kept however close together they are, so that making one by hand after a
// mistake does not replace the one from before it.
const keptAnyway = 3

// surplus returns the backups to delete, from a list that is newest first. It keeps the first backup of each of the last days
// and weeks that have any, so a server that was off for a month loses none by starting.
func surplus(files []File, settings config.Backups, zone *time.Location) (extra []File) {
	days, weeks := map[[2]int]string{}, map[[2]int]string{}
	note := func(kept map[[2]int]string, limit int, period [2]int, name string) {
		if _, begun := kept[period]; begun || len(kept) < limit {
			kept[period] = name
		}
	}
	for _, file := range files {
		at := file.MadeAt.In(zone)
		year, week := at.ISOWeek()
		note(days, settings.Days, [2]int{at.Year(), at.YearDay()}, file.Name)
		note(weeks, settings.Weeks, [2]int{year, week}, file.Name)
	}
	keep, oldest := map[string]bool{}, time.Time{}
	for _, kept := range []map[[2]int]string{days, weeks} {
		for _, name := range kept {
			keep[name] = true
		}
	}
	for _, file := range files {
		if keep[file.Name] {
			oldest = file.MadeAt
		}
	}
	for i, file := range files {
		// One from before an upgrade or a restore is the only way back, and lasts as long as any.
		wayBack := file.BeforeUpgrade || file.BeforeRestore
		if i >= keptAnyway && !keep[file.Name] && (!wayBack || file.MadeAt.Before(oldest)) {
			extra = append(extra, file)
		}
	}
	return extra
}
