package tests

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/emersion/go-smtp"

	"shelftalker/tests/rig"
)

func TestMailIsTestedAndTurnedOnAndOffInTheAdmin(t *testing.T) {
	t.Parallel()
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
		server := rig.NewMailServer(t)
		s := openShop(t, db, settings{"MAIL_URL": server.URL, "site.yaml": "email: shop@shop.example\n"})
		admin := s.admin()
		s.publish("Picks", rig.ISBNs(2)...)
		saveSettings(admin, "/mail", "mail_host", "")
		s.Get("/admin/forgot").Is(http.StatusOK, "!<form")
		settingsForm(admin, "/mail").Press("test").Is(http.StatusUnprocessableEntity, "Enter the mail server")

		form := settingsForm(admin, "/mail", "mail_host", "127.0.0.1", "email", "")
		rig.Equal(t, "without a sender", strings.Contains(problemAt(form.Press("save"), "email"), "as its sender"), true)
		form.Fill("email", "hello@shop.example")
		form.Fill("mail_security", "tls").Press("test").Is(http.StatusOK, "does not speak SSL/TLS")
		form.Fill("mail_security", "starttls")
		server.Fail(rig.MailFault{Recipient: &smtp.SMTPError{Code: 554, Message: "Relay access denied"}})
		form.Press("test").Is(http.StatusOK, "was not sent", "Relay access denied")
		server.Fail(rig.MailFault{})
		form.Press("test").Is(http.StatusOK, "has taken a mail for admin@shop.example")
		rig.Equal(t, "the test", strings.Join(server.Subjects("admin@shop.example"), "|"), "A test from Our Bookshop")
		s.Get("/admin/forgot").Is(http.StatusOK, "!<form")

		form.Press("save").Is(http.StatusOK)
		s.reserveForm(1).Press("")
		s.clock.Eventually(t, "the shop is told", func() bool { return server.Count("hello@shop.example") == 1 })
		rig.Equal(t, "blanking the sender", problemAt(settingsForm(admin, "", "email", "").Press("save"), "email") != "", true)
	})
}

func TestAMailServerFromTheAdminGetsNeitherThePasswordNorThePrivateNetwork(t *testing.T) {
	t.Parallel()
	named, unnamed := rig.NewMailServer(t), rig.NewMailServer(t)
	s := openShop(t, rig.SQLite(t), settings{"MAIL_URL": strings.Replace(named.URL, "//", "//shop:s3cret@", 1), "site.yaml": "email: shop@shop.example\n"})
	admin := s.admin()
	address, err := url.Parse(unnamed.URL)
	rig.Check(t, err)
	refused := settingsForm(admin, "/mail", "mail_port", address.Port()).Press("test").Is(http.StatusUnprocessableEntity, "!s3cret")
	for field, want := range map[string]string{"mail_host": "private network", "secret_mail_password": "address has changed"} {
		if got := problemAt(refused, field); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", field, got, want)
		}
	}
	for _, host := range []string{"smtp://mail.example", "a b"} {
		form := settingsForm(admin, "/mail", "mail_host", host, "secret_mail_password", "new")
		rig.Equal(t, host, problemAt(form.Press("save"), "mail_host"), "Write only the server’s name, such as smtp.mail.example.")
	}

	// A name that leads to a private address is found out only as it connects.
	rig.Check(t, s.app.Store.UpdateSettings(t.Context(), func(saved map[string]string) error {
		saved["mail.port"], saved["mail.password"] = address.Port(), ""
		return nil
	}))
	rig.Check(t, s.app.Settings.Refresh(t.Context()))
	s.publish("Picks", rig.ISBN(1))
	s.reserveForm(1).Press("")
	s.clock.Eventually(t, "the mail fails", func() bool { return s.log.Has("private network") })
	rig.Equal(t, "greeting", unnamed.Greeting(), "")
}

func TestAShopWithAMailServerAndNoSenderStartsAndAsksForOne(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), settings{"MAIL_URL": rig.NewMailServer(t).URL})
	s.run("", "config", "check").fails("as its sender")
	s.Get(s.setupPath()).Form("main form").Fill("shop_name", "New", "email", "a@shop.example", "password", password).Press("").Is(http.StatusOK, "as its sender")
	saveSettings(s.Client, "", "email", "shop@shop.example")
	s.Get("/admin").Is(http.StatusOK, "!as its sender")
}
