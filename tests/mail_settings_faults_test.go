package tests

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/emersion/go-smtp"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func refusal(text string) *smtp.SMTPError {
	return &smtp.SMTPError{Code: 550, EnhancedCode: smtp.NoEnhancedCode, Message: text}
}

func TestARefusalOfTheSenderLosesNoMail(t *testing.T) {
	t.Parallel()
	for _, reply := range []string{"5.1.0 <" + deskAddress + ">: Sender address rejected: User unknown", "Nadawca nieznany"} {
		s := openMailShop(t, rig.SQLite(t))
		s.stock(till(1))
		s.askToBeTold(1, "bob@home.example")
		s.mail.Fail(rig.MailFault{Recipient: refusal(reply)})
		move(s.staff, "cancelled", 1)
		s.work()
		s.waitForOutbox(2)
		s.staff.Get("/admin").Is(http.StatusOK, "2 mails not sent yet", "!could not be mailed")

		s.mail.Fail(rig.MailFault{})
		s.clock.Advance(time.Hour)
		s.settle()
		rig.Equal(t, "the one who waits", s.subjects("bob@home.example"), "“Book 1” is back")
	}
}

func TestARefusalInUnknownWordsIsFinalIfOthersAreAccepted(t *testing.T) {
	t.Parallel()
	s := openMailShop(t, rig.SQLite(t))
	s.mail.Fail(rig.MailFault{Recipient: refusal("Odbiorca nieznany"), Except: deskAddress})
	s.markReady()
	s.waitForOutbox(1)
	s.staff.Get("/admin").Is(http.StatusOK, "1 visitor could not be mailed")
	rig.Equal(t, "mails to the shop", s.mail.Count(deskAddress), 1)
}

func TestTheSenderMayDifferFromTheShopsAddress(t *testing.T) {
	t.Parallel()
	mail := rig.NewMailServer(t)
	s := openShop(t, rig.SQLite(t), settings{"MAIL_URL": mail.URL, "site.yaml": "email: laden@bücher.example\n"})
	admin := s.staff("admin@shop.example", models.Admin)
	server := strings.TrimPrefix(mail.URL, "smtp://")
	form := settingsForm(admin, "/mail", "mail_host", server, "mail_port", "587", "mail_from", "site+shop@sender.example")
	saved := form.Press("save").Is(http.StatusOK, "Saved")
	rig.Equal(t, "the server", saved.Find("#mail_host").AttrOr("value", "")+":"+saved.Find("#mail_port").AttrOr("value", ""), server)

	s.Post("/request", url.Values{"name": {"Ann"}, "contact": {"ann@home.example"}, "book": {"Emma"}})
	s.clock.Eventually(t, "the shop is mailed", func() bool { return mail.Count("laden@xn--bcher-kva.example") == 1 })
	rig.Equal(t, "the sender", mail.Has(`From: "Our Bookshop" <site+shop@sender.example>`), true)
	rig.Equal(t, "where replies go", mail.Has(`Reply-To: "Our Bookshop" <laden@xn--bcher-kva.example>`), true)

	mail.Fail(rig.MailFault{Recipient: refusal("5.7.26 Unauthenticated email is not accepted")})
	settingsForm(admin, "/mail").Press("test").Is(http.StatusOK, "SPF and DKIM records name it")
	mail.Fail(rig.MailFault{Recipient: refusal("5.7.139 basic authentication is disabled")})
	settingsForm(admin, "/mail").Press("test").Is(http.StatusOK, "Microsoft is ending")
}

func TestAnInvitationThatIsRefusedIsSaid(t *testing.T) {
	t.Parallel()
	s := openMailShop(t, rig.SQLite(t))
	admin := s.shop.staff("admin@shop.example", models.Admin)
	s.mail.Fail(rig.MailFault{Recipient: refusal("5.1.1 User unknown")})
	admin.Get("/admin/staff").Form("main form").Fill("email", "new@shop.example").Press("")
	s.waitForOutbox(1)
	admin.Get("/admin/staff").Is(http.StatusOK, "was not delivered", "User unknown", "!>Invited<")
	admin.Get("/admin").Is(http.StatusOK, "link could not be mailed")
}
