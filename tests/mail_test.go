package tests

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/emersion/go-smtp"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

const (
	deskAddress   = "desk@shop.example"
	readerAddress = "reader@home.example"
)

// mailShop is a shop with one reservation, of which the desk has been told.
type mailShop struct {
	*shop
	mail   *rig.MailServer
	staff  *rig.Client
	status *rig.Page
}

func openMailShop(t *testing.T, db rig.Database) *mailShop {
	mail := rig.NewMailServer(t)
	s := openShop(t, db, settings{"MAIL_URL": mail.URL, "site.yaml": "email: " + deskAddress + "\n"})
	s.publish("Picks", rig.ISBN(1))
	m := &mailShop{s, mail, s.editor(), s.reserveForm(1).Fill("name", "Visit spam.example").Press("")}
	m.waitForOutbox(0)
	return m
}

func (m *mailShop) markReady() { m.staff.Get("/admin/reservations").Form(".list form").Press("ready") }

// waitForOutbox waits until count mails are left, and each has failed since it was last due.
func (m *mailShop) waitForOutbox(count int) {
	m.t.Helper()
	rig.Eventually(m.t, "the outbox settles", func() bool {
		var mails []models.Mail
		rig.Check(m.t, m.app.DB.Find(&mails).Error)
		for _, mail := range mails {
			if wait := mail.DueAt.Sub(m.clock.Now()); wait <= 0 || wait > time.Minute && !mail.GivenUp() { // due, or being sent
				return false
			}
		}
		return len(mails) == count
	})
}

func TestMailIsSentAfterAnOutage(t *testing.T) {
	t.Parallel()
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
		s := openMailShop(t, db)
		s.startServer(nil) // which must not send them again
		rig.Equal(t, "the desk is told of the book", s.mail.Count(deskAddress) == 1 && s.mail.Has("Book 1"), true)
		rig.Equal(t, "the visitor is written to before staff act", s.mail.Has("reader@"), false)
		rig.Equal(t, "the name in EHLO", s.mail.Greeting(), "[127.0.0.1]")

		s.mail.Fail(rig.MailFault{Recipient: &smtp.SMTPError{Code: 451, Message: "cannot take mail for %s"}})
		s.markReady()
		s.waitForOutbox(1)
		s.staff.Get("/admin").Is(http.StatusOK, "1 mail not sent yet", "cannot take mail for", "!reader@")
		s.staff.Get("/admin/reservations?status=ready").Is(http.StatusOK, "has not gone yet")

		s.mail.Fail(rig.MailFault{})
		s.clock.Advance(time.Hour)
		s.waitForOutbox(0)
		rig.Equal(t, "the visitor is told", s.mail.Count(readerAddress) == 1 && s.mail.Has(s.status.Path), true)
		rig.Equal(t, "mails", strings.Count(s.mail.String(), "Subject:"), 2)
		rig.Equal(t, "the visitor's words in a mail", s.mail.Has("spam.example"), false)
		rig.Equal(t, "the address in the log", s.log.Has("reader@"), false)
	})
}

func TestAMailThatWasAcceptedIsNotSentAgain(t *testing.T) {
	t.Parallel()
	for _, fault := range []rig.MailFault{{HangUpAfter: "reply"}, {Taken: &smtp.SMTPError{Code: 251, Message: "will forward"}}} {
		s := openMailShop(t, rig.SQLite(t))
		s.mail.Fail(fault)
		s.markReady()
		s.waitForOutbox(0)
		rig.Equal(t, "copies", s.mail.Count(readerAddress), 1)
	}
}

func TestAMailThatIsNeverConfirmedIsSentTwiceAtMost(t *testing.T) {
	t.Parallel()
	s := openMailShop(t, rig.SQLite(t))
	s.mail.Fail(rig.MailFault{HangUpAfter: "mail"})
	s.markReady()
	for range 3 {
		s.waitForOutbox(1)
		s.clock.Advance(time.Hour)
	}
	rig.Equal(t, "copies", s.mail.Count(readerAddress), 2)
	s.staff.Get("/admin/reservations?status=ready").Is(http.StatusOK, "tell them another way", "did not confirm it")
}

func TestAnAddressThatIsRefusedIsGivenUp(t *testing.T) {
	t.Parallel()
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
		s := openMailShop(t, db)
		s.mail.Fail(rig.MailFault{Recipient: &smtp.SMTPError{Code: 550, EnhancedCode: smtp.NoEnhancedCode, Message: "<%s>: no mailbox Reader here"}})
		s.markReady()
		s.waitForOutbox(1)
		s.clock.Advance(100 * time.Hour)
		_, err := s.app.Store.ClaimMail(t.Context())
		rig.Equal(t, "a further try", err, models.ErrNotFound)
		rig.Equal(t, "the visitor in the log", s.log.Has("reader") || s.log.Has("Reader"), false)
		s.staff.Get("/admin").Is(http.StatusOK, "1 visitor could not be mailed", "!mail server")

		row := s.staff.Get("/admin/reservations?status=ready").Is(http.StatusOK, "tell them another way", "no mailbox")
		row.Form(".list form").Press("collected")
		s.staff.Get("/admin").Is(http.StatusOK, "!could not be mailed")
	})
}

func TestARefusalOfTheShopItselfIsTriedAgainAndQuoted(t *testing.T) {
	t.Parallel()
	s := openMailShop(t, rig.SQLite(t))
	s.mail.Fail(rig.MailFault{Recipient: &smtp.SMTPError{Code: 554, EnhancedCode: smtp.EnhancedCode{5, 7, 1}, Message: "<%s>: Relay access denied"}})
	s.markReady()
	s.waitForOutbox(1)
	s.staff.Get("/admin").Is(http.StatusOK, "1 mail not sent yet", "Relay access denied", "!could not be mailed")
}
