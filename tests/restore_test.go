package tests

import (
	"bytes"
	"net/http"
	"os"
	"path/filepath"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/tests/rig"
)

// damage overwrites some bytes of the shop's SQLite file.
func (s *shop) damage(offset, length int) {
	file, err := os.OpenFile(filepath.Join(s.db.Dir, "shelftalker.db"), os.O_WRONLY, 0)
	rig.Check(s.t, err)
	defer file.Close()
	_, err = file.WriteAt(bytes.Repeat([]byte{0xff}, length), int64(offset))
	rig.Check(s.t, err)
}

func (s *shop) backUp() string {
	path := filepath.Join(s.t.TempDir(), "shop.backup")
	s.run("", "backup", path).says("Wrote")
	return path
}

func TestABackupIsRestoredOverADamagedPage(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.stock(till(2))
	s.addUser("editor@shop.example", "editor")
	ann := s.reserve("Ann", 1)
	backup := s.backUp()
	var page int
	rig.Check(t, s.app.DB.Raw("SELECT rootpage FROM sqlite_master WHERE name = 'reservations'").Scan(&page).Error)
	s.stop()
	s.damage((page-1)*4096, 4096)

	s = s.startServer(nil)
	s.shows("/healthz", `"database":"damaged"`)
	s.Get("/healthz").Is(http.StatusServiceUnavailable)
	s.signIn("editor@shop.example").Get("/admin").Is(http.StatusOK, "database is damaged")
	s.run("", "restore", backup).fails("the shop's database is damaged", "--replace")
	s.run("", "restore", "--replace", backup).says("set aside", "Restored")

	s.Get(ann.Path).Is(http.StatusOK, "Ann") // without a restart
	s.shows("/healthz", `"database":"ok"`)
	aside, err := filepath.Glob(filepath.Join(s.db.Dir, "shelftalker.db.damaged-*[0-9]"))
	rig.Check(t, err)
	rig.Equal(t, "copies of the damaged file", len(aside), 1)
}

func TestABackupIsRestoredOverAFileThatIsNoDatabase(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.publish("Picks", rig.ISBN(1))
	backup := s.backUp()
	s.stop()
	s.damage(0, 100)
	s.run("", "migrate").fails("is damaged", "restore --replace")
	s.run("", "restore", "--replace", filepath.Join(s.settings["CONFIG_DIR"], "supplier.yaml")).fails("not a Shelftalker backup")
	s.run("", "restore", "--replace", backup).says("set aside", "restart it", "Restored")
	s.startServer(nil).Get("/posts/picks").Is(http.StatusOK)
}

func TestARestoreSaysWhatItLosesAndRepeatsNothing(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		s.holdUpMail()
		s.markReady()
		s.waitForOutbox(1)
		backup := s.backUp() // with the "ready" mail in its outbox
		s.mail.Fail(rig.MailFault{})
		s.clock.Advance(time.Hour)
		s.reserve("Bob", 1)
		s.settle()
		sent := s.subjects(readerAddress)

		s.run("", "restore", backup).fails("--replace", "1 reservation made since the backup: R-2")
		restored := s.run("", "restore", "--replace", backup).says("1 reservation made since the backup: R-2", "is kept in")
		s.clock.Advance(time.Hour)
		s.settle()
		rig.Equal(t, "mails", s.subjects(readerAddress), sent)
		s.reserve("Cy", 1).Is(http.StatusOK, "R-3")

		s.run("", "restore", "--replace", restored.keptCopy()).says("Restored")
		s.signIn("editor@shop.example").Get("/admin/reservations").Is(http.StatusOK, "Bob")

		elsewhere := openShop(t, rig.SQLite(t), settings{"MAIL_URL": s.mail.URL, "site.yaml": s.settings["site.yaml"]})
		elsewhere.clock.Advance(config.Day)
		elsewhere.run("", "restore", backup).says("Restored")
		elsewhere.catchUp()
		elsewhere.signIn("editor@shop.example").Get("/admin/reservations?status=ready").Is(http.StatusOK, "is not sent again")
		elsewhere.run("", "restore", "--replace", backup).says("Restored")
		elsewhere.catchUp()
		elsewhere.signIn("editor@shop.example").Get("/admin/reservations?status=ready").Is(http.StatusOK, "is not sent again")
		rig.Equal(t, "mails after both restores", s.subjects(readerAddress), sent)
		elsewhere.reserve("Di", 1).Is(http.StatusOK, "R-1003")
	})
}

func TestOneBackupThatIsRestoredOverDamageTwiceGivesNoReferenceTwice(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.stock(till(9))
	backup := s.backUp()
	for _, want := range []string{"R-1000", "R-2000"} {
		s.stop()
		s.clock.Advance(time.Hour)
		s.damage(0, 100)
		s.run("", "restore", "--replace", backup).says("Restored")
		s = s.startServer(nil)
		s.reserve("Ann", 1).Is(http.StatusOK, want)
	}
}

func TestARestoreCallsASplitReservationMovedAndNotNew(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		staff := s.editor()
		enterOrder(staff, "Ann", "", "4 x A book of walks")
		backup := s.backUp()
		enterOrder(staff, "Bob", "", "A book of hills")
		staff.Get("/admin/reservations/1").Form("form:has([name=split])").Fill("split", "2").Press("")
		s.run("", "restore", backup).fails("1 reservation made since the backup: R-2\n", "1 reservation moved on since then: R-1\n")
	})
}

func TestARestoreNamesANewerNote(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.stock(till(9))
		s.reserve("Ann", 1)
		backup := s.backUp()
		rig.Check(t, s.app.Store.OrderStore().SetNote(t.Context(), 1, "", "paid 30", "Bo"))
		s.run("", "restore", backup).fails("1 reservation with a newer note: R-1", "books, the stock")
	})
}

func TestABackupThatIsNewerThanTheDatabaseGivesNoReferenceTwice(t *testing.T) {
	eachMailShop(t, func(t *testing.T, old *mailShop) {
		old.stock(till(9))
		moved := old.newMachine(t)
		moved.replaceWith(old.backUp())
		moved.reserve("Ann", 1).Is(http.StatusOK, "R-1003")
		night := moved.backUp()
		moved.reserve("Bob", 1).Is(http.StatusOK, "R-1004")

		old.replaceWith(night)
		old.reserve("Di", 1).Is(http.StatusOK, "R-2006")
	})
}
