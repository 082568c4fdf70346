package backup

import (
	"slices"
	"strings"
	"testing"
	"time"

	"shelftalker/config"
)

func TestThinning(t *testing.T) {
	var files []File
	add := func(at time.Time, beforeUpgrade bool) {
		files = slices.Insert(files, 0, File{Name: at.Format("01-02T15"), MadeAt: at, BeforeUpgrade: beforeUpgrade})
		extra := surplus(files, config.Backups{Days: 3, Weeks: 3}, time.UTC)
		files = slices.DeleteFunc(files, func(file File) bool { return slices.Contains(extra, file) })
	}
	expect := func(when, want string) {
		t.Helper()
		var names []string
		for _, file := range files {
			names = append(names, file.Name)
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("%s: got %s, want %s", when, got, want)
		}
	}
	march := func(day, hour int) time.Time { return time.Date(2026, time.March, day, hour, 0, 0, 0, time.UTC) } // the 2nd is a Monday
	for day := 2; day <= 27; day++ {
		add(march(day, 3), false)
		if day == 4 || day == 18 {
			add(march(day, 12), true)
		}
	}
	expect("after four weeks", "03-27T03 03-26T03 03-25T03 03-23T03 03-18T12 03-16T03 03-09T03")
	for hour := 10; hour < 15; hour++ {
		add(march(27, hour), false)
	}
	expect("after five by hand", "03-27T14 03-27T13 03-27T12 03-27T03 03-26T03 03-25T03 03-23T03 03-18T12 03-16T03 03-09T03")
	add(march(27, 3).AddDate(0, 3, 0), false)
	expect("after months switched off", "06-27T03 03-27T14 03-27T13 03-27T03 03-26T03 03-23T03 03-18T12 03-16T03")
}
