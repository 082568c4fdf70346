package tests

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/emersion/go-smtp"

	"shelftalker/app/models"
	"shelftalker/internal/outbox"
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
	s := openShop(t, db, settings{"MAIL_URL": mail.URL, "STOCK_TOKEN": "till", "WEBHOOK_SECRET": rig.WebhookSecret, "cache.yaml": "max_wait: 30s\n", "site.yaml": "email: " + deskAddress + "\n"})
	s.publish("Picks", rig.ISBN(1))
	m := &mailShop{s, mail, s.editor(), s.reserveForm(1).Fill("name", "Visit spam.example").Press("")}
	m.waitForOutbox(0)
	return m
}

func eachMailShop(t *testing.T, test func(*testing.T, *mailShop)) {
	t.Parallel()
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) { test(t, openMailShop(t, db)) })
}

// holdUpMail makes the mail server ask for each mail to be tried later.
func (m *mailShop) holdUpMail() {
	m.mail.Fail(rig.MailFault{Recipient: &smtp.SMTPError{Code: 451, Message: "later"}})
}

// subjects lists the subjects of the mails to an address, with | between them and without the shop's name.
func (m *mailShop) subjects(to string) string {
	return strings.ReplaceAll(strings.Join(m.mail.Subjects(to), "|"), " at Our Bookshop", "")
}

// settle does the work that is due, and waits until its mails have gone.
func (m *mailShop) settle() {
	m.t.Helper()
	m.work()
	m.waitForOutbox(0)
}

func (m *mailShop) markReady() { m.staff.Get("/admin/reservations").Form(".list form").Press("ready") }

// waitForOutbox waits until count mails are left, and each has failed since it was last due. It lets the time for undoing pass.
func (m *mailShop) waitForOutbox(count int) {
	m.t.Helper()
	m.clock.Eventually(m.t, "the outbox settles", func() bool {
		var mails []outbox.Message
		rig.Check(m.t, m.app.DB.Find(&mails).Error)
		for _, mail := range mails {
			if mail.Attempts == 0 && mail.DueAt.After(m.clock.Now()) {
				m.clock.Set(mail.DueAt)
			}
			if wait := mail.DueAt.Sub(m.clock.Now()); wait <= 0 || wait > time.Minute && !mail.GivenUp() { // due, or being sent
				return false
			}
		}
		return len(mails) == count
	})
}

func TestMailIsSentAfterAnOutage(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		s.startServer(nil) // which must not send them again
		rig.Equal(t, "the desk is told of the book", s.mail.Count(deskAddress) == 1 && s.mail.Has("Book 1"), true)
		rig.Equal(t, "the receipt", s.subjects(readerAddress), "We have your reservation R-1")
		rig.Equal(t, "the name in EHLO", s.mail.Greeting(), "[127.0.0.1]")

		s.mail.Fail(rig.MailFault{Recipient: &smtp.SMTPError{Code: 451, Message: "cannot take mail for %s"}})
		s.markReady()
		s.waitForOutbox(1)
		s.staff.Get("/admin").Is(http.StatusOK, "1 mail not sent yet", "cannot take mail for", "!reader@")
		s.staff.Get("/admin/reservations?status=ready").Is(http.StatusOK, "has not gone yet")

		s.mail.Fail(rig.MailFault{})
		s.clock.Advance(time.Hour)
		s.waitForOutbox(0)
		rig.Equal(t, "the visitor is told", s.mail.Count(readerAddress) == 2 && s.mail.Has(s.status.Path), true)
		rig.Equal(t, "mails", strings.Count(s.mail.String(), "Subject:"), 3)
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
		rig.Equal(t, "copies", strings.Count(s.subjects(readerAddress), "is ready"), 1)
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
	rig.Equal(t, "copies", strings.Count(s.subjects(readerAddress), "is ready"), 2)
	s.staff.Get("/admin/reservations?status=ready").Is(http.StatusOK, "tell them another way", "did not confirm it")
}

func TestAnAddressThatIsRefusedIsGivenUp(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		s.mail.Fail(rig.MailFault{Recipient: &smtp.SMTPError{Code: 550, EnhancedCode: smtp.NoEnhancedCode, Message: "<%s>: no mailbox Reader here"}})
		s.markReady()
		s.waitForOutbox(1)
		s.clock.Advance(100 * time.Hour)
		_, err := s.claimMail()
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

func TestAPromptUndoStopsTheMail(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		s.stock(till(1))
		s.askToBeTold(1, "bob@home.example")
		for _, to := range []string{"ready", "cancelled", "to_order"} {
			mistake := move(s.staff, to, 1)
			s.clock.Advance(7 * time.Second)
			s.work()
			_, err := s.claimMail()
			rig.Equal(t, "a mail that is due", err, models.ErrNotFound)
			undo(mistake).Is(http.StatusOK, "is undone", "!already gone")
			s.settle()
			rig.Equal(t, "mails after undoing "+to, s.subjects(readerAddress)+s.subjects("bob@home.example"), "We have your reservation R-1")
		}

		move(s.staff, "cancelled", 1)
		s.clock.Advance(8 * time.Second)
		s.clock.Eventually(t, "a move that stands is mailed", func() bool { return s.mail.Count(readerAddress) == 2 })
		s.settle()
		rig.Equal(t, "the one who waits", s.subjects("bob@home.example"), "“Book 1” is back")
	})
}

func TestEachMailGoesOnceAndNoneIsFalse(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		const ann = "ann@home.example"
		s.publish("More", rig.ISBNs(4)...)
		status := checkOut(fillBasket(s.Client, 2, 3, 4), "Ann", ann) // lines 2 to 4
		s.settle()
		sent := "We have your reservation R-2"
		expect := func(what, more string) {
			t.Helper()
			s.mail.Fail(rig.MailFault{})
			s.clock.Advance(10 * time.Minute)
			s.settle()
			sent += more
			rig.Equal(t, what, s.subjects(ann), sent)
		}

		s.holdUpMail()
		mistake := move(s.staff, "ready", 2)
		s.waitForOutbox(1)
		undo(mistake).Is(http.StatusOK, "is undone", "!already gone")
		expect("after a mistake that was undone in time", "")

		s.holdUpMail()
		move(s.staff, "ready", 2, 3)
		s.waitForOutbox(2)
		s.staff.Get("/admin").Is(http.StatusOK, "1 mail not sent yet")
		s.stop()
		s.shop = s.startServer(nil)
		s.staff = s.signIn("editor@shop.example")
		expect("for two lines, through a restart", "|Your reservation R-2 is ready")

		undo(move(s.staff, "collected", 2))
		move(s.staff, "collected", 2)
		move(s.staff, "new", 2)
		expect("after reopening", "")
		move(s.staff, "ready", 2).Is(http.StatusOK, "No mail goes")
		expect("when it is ready again", "")

		undo(move(s.staff, "to_order", 2))
		expect("after undoing a move away from ready", "")
		mistake = move(s.staff, "ready", 4)
		expect("after a mistake", "|Your reservation R-2 is ready")
		undo(mistake).Is(http.StatusOK, "its mail had already gone")
		move(s.staff, "ready", 4)
		expect("when a line is truly ready, after a mistake", "|Your reservation R-2 is ready")

		s.Get(status.Path).Form(".order-line form").Press("2")
		expect("after the visitor cancels one line of several", "")
		mistake = move(s.staff, "cancelled", 3)
		expect("after staff cancel a line", "|A change to your reservation R-2")
		undo(mistake).Is(http.StatusOK, "its mail had already gone")
		s.Get(status.Path).Form("main .stack > form").Press("")
		expect("after the visitor cancels the rest", "|Cancelled: reservation R-2")
	})
}
