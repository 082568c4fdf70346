package tests

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/tests/rig"
)

// newMachine returns an empty shop with the same mail server and time.
func (s *mailShop) newMachine(t *testing.T) *mailShop {
	empty := openShop(t, rig.SQLite(t), settings{"MAIL_URL": s.mail.URL, "cache.yaml": s.settings["cache.yaml"], "site.yaml": s.settings["site.yaml"]})
	empty.clock.Set(s.clock.Now())
	return &mailShop{shop: empty, mail: s.mail}
}

// releaseMail ends holdUpMail, and waits for what then goes.
func (s *mailShop) releaseMail() {
	s.mail.Fail(rig.MailFault{})
	s.clock.Advance(time.Hour)
	s.settle()
}

// backUpWhileAlWaitsForHisMail returns a backup in which book 2 is back, and the mail about that has yet to reach Al.
func (s *mailShop) backUpWhileAlWaitsForHisMail() string {
	s.stock(till(0, 0))
	s.askToBeTold(2, "al@home.example")
	s.askToBeTold(1, "bea@home.example")
	s.holdUpMail()
	s.stock(till(0, 2))
	s.waitForOutbox(1)
	return s.backUp()
}

func TestARestoreOnANewMachineNamesThoseWhoMayNotHaveHeardThatABookIsBack(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		backup := s.backUpWhileAlWaitsForHisMail()
		empty := openShop(t, rig.SQLite(t), nil)
		setUp := openShop(t, rig.SQLite(t), nil)
		setUp.addUser("admin@shop.example", "admin")
		for _, machine := range []*shop{empty, setUp} {
			restored := machine.replaceWith(backup).says("tell them yourself", "al@home.example: "+string(rig.ISBN(2)))
			rig.Equal(t, "it names somebody who still waits", strings.Contains(restored.out, "bea@"), false)
		}
	})
}

func TestARestoreRepeatsNoMailThatABookIsBack(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		backup := s.backUpWhileAlWaitsForHisMail()
		s.releaseMail()
		for range 2 {
			restored := s.replaceWith(backup)
			rig.Equal(t, "it names somebody who has been told", strings.Contains(restored.out, "al@"), false)
			s.releaseMail()
			rig.Equal(t, "mails to Al", s.mail.Count("al@home.example"), 1)
		}
	})
}

func TestARestoredAlertWhoseMailWasDroppedUnsentWaitsAgain(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		backup := s.backUpWhileAlWaitsForHisMail()
		s.stock(till(0, 0))
		s.releaseMail()
		rig.Equal(t, "mails to Al about a book that has gone again", s.mail.Count("al@home.example"), 0)

		s.replaceWith(backup)
		s.releaseMail()
		rig.Equal(t, "mails to Al", s.mail.Count("al@home.example"), 1)
	})
}

func TestUndoingARestoreBringsBackAlertsAndShowsUnsentMail(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		s.stock(till(3, 0))
		old := s.backUp()
		s.askToBeTold(2, "al@home.example")
		s.holdUpMail()
		enterOrder(s.staff, "Cy", "cy@home.example", "Emma")
		s.waitForOutbox(1)

		restored := s.replaceWith(old).says("1 request to be told when a book is back: al@home.example for " + string(rig.ISBN(2)))
		s.replaceWith(restored.keptCopy())
		s.signIn("editor@shop.example").Get("/admin/reservations").Is(http.StatusOK, "Cy", "is not sent again")
		s.mail.Fail(rig.MailFault{})
		s.stock(till(3, 2))
		s.work()
		s.waitForOutbox(1) // Cy's
		rig.Equal(t, "mails to Al", s.mail.Count("al@home.example"), 1)
	})
}

func TestARestoreBringsBackNoAlertThatHasEnded(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		s.stock(till(3, 0))
		s.askToBeTold(2, "al@home.example")
		backup := s.backUp()
		s.stock(till(3, 2))
		s.settle()

		s.replaceWith(backup)
		s.stock(till(3, 1))
		s.settle()
		rig.Equal(t, "mails to Al", s.mail.Count("al@home.example"), 1)
	})
}

// holdForAnn makes line 2, which holds the one copy of book 2 for 14 days.
func (s *mailShop) holdForAnn() {
	s.stock(till(3, 1))
	enterOrder(s.staff, "Ann", "ann@home.example", string(rig.ISBN(2)))
	s.settle()
}

func TestARestoreSendsNothingToSomebodyWhoHasCollectedSince(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		s.holdForAnn()
		backup := s.backUp()
		move(s.staff, "collected", 2)
		s.passTime(16 * config.Day)
		s.settle()
		sent := s.subjects("ann@home.example")

		s.replaceWith(backup).says("moved on since then: R-1, R-2")
		s.settle()
		s.stockIs(2, "Sold out")
		s.passTime(13 * config.Day)
		s.settle()
		s.passTime(3 * config.Day)
		s.settle()
		s.stockIs(2, "1 in stock") // staff never marked it again, so it has lapsed
		rig.Equal(t, "mails to Ann", s.subjects("ann@home.example"), sent)
	})
}

func TestARestoreKeepsTheEndOfAHoldThatWasExtendedSince(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		s.holdForAnn()
		backup := s.backUp()
		s.passTime(14 * config.Day)
		s.settle()
		move(s.signIn("editor@shop.example"), "extend", 2)
		s.passTime(2 * config.Day)
		s.settle()
		sent := s.subjects("ann@home.example")

		s.replaceWith(backup)
		s.settle()
		s.stockIs(2, "Sold out")
		rig.Equal(t, "mails to Ann", s.subjects("ann@home.example"), sent)
	})
}

func TestARehearsedMoveLeavesNothingStaleInTheRealOne(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		s.holdForAnn()
		moved := s.newMachine(t)
		moved.replaceWith(s.backUp())
		move(s.staff, "ready", 2)
		s.settle()
		sent := s.subjects("ann@home.example")

		moved.replaceWith(s.backUp())
		undo(move(moved.signIn("editor@shop.example"), "collected", 2))
		moved.settle()
		rig.Equal(t, "mails to Ann", s.subjects("ann@home.example"), sent)
	})
}

func TestTheRightBackupRepeatsNoMailOnceTheWrongOneIsUndone(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		wrong := s.backUp()
		s.holdForAnn()
		right := s.backUp()
		move(s.staff, "ready", 2)
		s.settle()
		sent := s.subjects("ann@home.example")

		s.replaceWith(s.replaceWith(wrong).says("restore that copy before you try another").keptCopy())
		s.replaceWith(right)
		move(s.signIn("editor@shop.example"), "ready", 2).Is(http.StatusOK)
		s.settle()
		rig.Equal(t, "mails to Ann", s.subjects("ann@home.example"), sent)
	})
}
