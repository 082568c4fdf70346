package tests

import (
	"database/sql"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"shelftalker/app/backup"
	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

func (s *shop) backups() []backup.File {
	files, err := s.app.Backups.Files()
	rig.Check(s.t, err)
	return files
}

// backUpIfDue does the background job's work, and waits until one server has done the day's.
func (s *shop) backUpIfDue() {
	s.t.Helper()
	rig.Check(s.t, s.app.Backups.Work(s.t.Context()))
	s.clock.Eventually(s.t, "the day's backup is made", func() bool {
		state, err := s.app.Store.BackupState(s.t.Context())
		return err == nil && !state.LastGood.Before(state.ClaimedAt)
	})
}

func TestOneServerBacksUpEachDayAndAnAdminDownloadsIt(t *testing.T) {
	eachShop(t, settings{"AUTO_BACKUP_DAYS": "4", "AUTO_BACKUP_WEEKS": "0", "cache.yaml": "max_wait: 30s\n"}, func(t *testing.T, s *shop) {
		second := s.startServer(settings{"AUTO_BACKUP_DIR": t.TempDir()})
		s.backUpIfDue()
		rig.Equal(t, "backups of a shop without an account", len(s.backups()), 0)
		s.addOneOfEverything()
		var both sync.WaitGroup
		both.Go(s.backUpIfDue)
		both.Go(second.backUpIfDue)
		both.Wait()
		rig.Equal(t, "backups on both servers", len(s.backups())+len(second.backups()), 1)
		second.stop()

		mine := filepath.Join(s.app.Backups.Settings.Dir, "mine.backup")
		s.run("", "config", "check").says("last 4 days and 0 weeks")
		admin := s.signIn("admin@shop.example")
		s.clock.Advance(time.Second)
		page := admin.Get("/admin/backups").Form("main form").Press("").Is(http.StatusOK, "has been read back")
		download := admin.Get(page.Find(".list a").AttrOr("href", "")).Is(http.StatusOK)
		rig.Check(t, os.WriteFile(mine, []byte(download.Body), 0o600))
		restored := openShop(t, rig.SQLite(t), nil)
		restored.run("", "restore", mine).says("2 posts")
		restored.hasOneOfEverything()
		for _, name := range []string{"mine.backup", "..%2Fshelftalker.db", "shop-2020-01-01-000000.backup"} {
			admin.Get("/admin/backups/" + name).Is(http.StatusNotFound)
		}

		for _, day := range []string{"01", "02", "03", "04"} { // from a clock that was wrong
			rig.Check(t, os.WriteFile(filepath.Join(filepath.Dir(mine), "shop-2036-01-"+day+"-030000.backup"), nil, 0o600))
		}
		for range 6 * 4 {
			s.clock.Advance(6 * time.Hour)
			s.backUpIfDue()
		}
		files := s.backups()[4:]
		rig.Equal(t, "backups after six days", len(files), 4)
		rig.Equal(t, "the newest", files[0].Name, "shop-2026-03-08-030001.backup")
		_, err := os.Stat(mine)
		rig.Check(t, err)
	})
}

func TestABackupThatFailsCostsNoOtherAndIsReported(t *testing.T) {
	eachShop(t, settings{"AUTO_BACKUP_DAYS": "1", "AUTO_BACKUP_WEEKS": "0"}, func(t *testing.T, s *shop) {
		admin := s.staff("admin@shop.example", models.Admin)
		s.backUpIfDue()
		good := s.backups()[0]
		rig.Check(t, s.app.DB.Exec("ALTER TABLE stock_layouts RENAME TO away").Error) // so that it fails half way
		s.clock.Advance(2 * config.Day)
		admin.Get("/admin").Is(http.StatusOK, "Last good backup: 2 days ago")
		for range 4 {
			s.clock.Advance(time.Second)
			admin.Post("/admin/backups", nil).Is(http.StatusOK, "did not succeed", "back up stock_layouts")
		}
		admin.Get("/admin").Is(http.StatusOK, "The last backup failed", "stock_layouts")
		left, err := filepath.Glob(filepath.Join(s.app.Backups.Settings.Dir, "*"))
		rig.Check(t, err)
		rig.Equal(t, "only the good one is left", len(left) == 1 && s.backups()[0] == good, true)

		rig.Check(t, s.app.DB.Exec("ALTER TABLE away RENAME TO stock_layouts").Error)
		s.clock.Advance(time.Hour)
		s.backUpIfDue()
		admin.Get("/admin").Is(http.StatusOK, "!good backup")
	})
}

func TestAnUpgradeOfSQLiteBacksUpFirst(t *testing.T) {
	t.Parallel()
	released, err := os.ReadFile("testdata/release-1/shelftalker.db")
	rig.Check(t, err)
	s, old := openShop(t, rig.SQLite(t), nil), t.TempDir()
	rig.Equal(t, "backups of a new database", len(s.backups()), 0)
	rig.Check(t, os.WriteFile(filepath.Join(old, "shelftalker.db"), released, 0o600))
	upgrade := *s
	upgrade.settings = settings{"STORAGE_DIR": old, "CONFIG_DIR": old, "AUTO_BACKUP_DIR": filepath.Join(old, "shelftalker.db", "nowhere")}
	upgrade.run("", "migrate").fails("not upgraded", "AUTO_BACKUP=off")
	delete(upgrade.settings, "AUTO_BACKUP_DIR")
	stored, err := sql.Open("sqlite", filepath.Join(old, "shelftalker.db"))
	rig.Check(t, err)
	defer stored.Close()
	_, err = stored.Exec("CREATE TRIGGER halt BEFORE INSERT ON goose_db_version WHEN NEW.version_id = 8 BEGIN SELECT RAISE(FAIL, 'half way'); END")
	rig.Check(t, err)
	upgrade.run("", "migrate").fails("half way")
	_, err = stored.Exec("DROP TRIGGER halt")
	rig.Check(t, err)
	for range 2 {
		upgrade.run("", "migrate").says("up to date")
	}
	files, err := filepath.Glob(filepath.Join(old, "backups", "shop-*-before-upgrade.backup"))
	rig.Check(t, err)
	if len(files) != 1 {
		t.Fatalf("backups: %v", files)
	}
	content, err := os.ReadFile(files[0])
	rig.Check(t, err)
	rewritten(t, content, func(text string) string {
		rig.Equal(t, "it has the old schema", strings.Contains(text, `"schema":4,`), true)
		return text
	})
	s.run("", "restore", files[0]).says("2 posts")
	s.hasOneOfEverything()
}
