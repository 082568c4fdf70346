package tests

import (
	"net/http"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/emersion/go-smtp"

	"shelftalker/tests/rig"
)

func eachMailShop(t *testing.T, test func(*testing.T, *mailShop)) {
	t.Parallel()
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) { test(t, openMailShop(t, db)) })
}

// holdUpMail makes the mail server ask for each mail to be tried later.
func (s *mailShop) holdUpMail() {
	s.mail.Fail(rig.MailFault{Recipient: &smtp.SMTPError{Code: 451, Message: "later"}})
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

		kept := regexp.MustCompile(`kept in (.+)\.\n`).FindStringSubmatch(s.replaceWith(old).out)
		s.replaceWith(kept[1])
		s.signIn("editor@shop.example").Get("/admin/reservations").Is(http.StatusOK, "Cy", "is not sent again")
		s.mail.Fail(rig.MailFault{})
		s.stock(till(3, 2))
		s.work()
		s.waitForOutbox(1) // Cy's
		rig.Equal(t, "mails to Al", s.mail.Count("al@home.example"), 1)
	})
}
