package tests

import (
	"net/http"
	"net/url"
	"regexp"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/emersion/go-smtp"

	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

var passwordLink = regexp.MustCompile(`(https?://[^/\s]+)(/admin/reset/\w+)`)

// lastLink returns the site and the path of the last link to choose a password in a text.
func lastLink(t testing.TB, text string) (site, path string) {
	t.Helper()
	found := passwordLink.FindAllStringSubmatch(text, -1)
	if len(found) == 0 {
		t.Fatalf("no link in %s", text)
	}
	return found[len(found)-1][1], found[len(found)-1][2]
}

func invite(admin *rig.Client, email, role string) *rig.Page {
	return admin.Get("/admin/staff").Form("main form").Fill("email", email, "role", role).Press("")
}

func TestAnInvitationWithoutMailIsALinkThatWorksOnce(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		admin := s.staff("admin@shop.example", models.Admin)
		invite(admin, "Admin@shop.example", "admin").Is(http.StatusUnprocessableEntity, "already an account")
		_, link := lastLink(t, invite(admin, "new@shop.example", "admin").Is(http.StatusOK, "for 7 days").Body)
		admin.Get("/admin/staff").Is(http.StatusOK, "Invited")
		admin.Post("/admin/staff/1/remove", nil).Is(http.StatusUnprocessableEntity, "the last admin")
		for _, guess := range []string{"", password} {
			s.Post("/admin/login", url.Values{"email": {"new@shop.example"}, "password": {guess}}).Is(http.StatusUnprocessableEntity, "do not match")
		}

		s.Get(link).Is(http.StatusOK, "new@shop.example").Form("main form").Fill("password", "short").Press("").Is(http.StatusUnprocessableEntity)
		var race sync.WaitGroup
		var signedIn atomic.Int64
		for range 4 {
			race.Go(func() {
				if page := rig.NewClient(t, s.Base).Post(link, url.Values{"password": {password}}); page.Path == "/admin" {
					signedIn.Add(1)
				} else {
					page.Is(http.StatusGone, "no longer works")
				}
			})
		}
		race.Wait()
		rig.Equal(t, "uses of one link", signedIn.Load(), 1)
		_, kept := lastLink(t, s.signIn("new@shop.example").Post("/admin/staff/1/link", nil).Body)
		admin.Get("/admin/staff/2").Form("main form").Fill("role", "editor").Press("").Is(http.StatusOK, "!Invited")
		s.Get(kept).Is(http.StatusGone) // a former admin has seen it

		_, late := lastLink(t, invite(admin, "late@shop.example", "editor").Body)
		_, removed := lastLink(t, invite(admin, "removed@shop.example", "editor").Body)
		admin.Post("/admin/staff/4/remove", nil).Is(http.StatusOK, "is removed")
		s.Get(removed).Is(http.StatusGone)
		s.clock.Advance(7*config.Day - time.Second)
		s.Get(late).Is(http.StatusOK)
		s.clock.Advance(time.Second)
		s.Post(late, url.Values{"password": {password}}).Is(http.StatusGone)
		s.Get("/admin/forgot").Is(http.StatusOK, "Ask an admin for a link", "!<form")
	})
}

func TestAForgottenPasswordIsResetByMail(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		const editor = "editor@shop.example"
		ask := func(email string) *rig.Page {
			header := http.Header{"Content-Type": {"application/x-www-form-urlencoded"}, "X-Forwarded-Host": {"elsewhere.example"}}
			page := s.Send(http.MethodPost, "/admin/forgot", header, []byte(url.Values{"email": {email}}.Encode()))
			s.waitForOutbox(0)
			return page
		}
		ask("nonsense").Is(http.StatusUnprocessableEntity, "Give one e-mail address")
		for n := range 4 {
			known, unknown := ask("Editor@shop.example"), ask("nobody@shop.example")
			rig.Equal(t, "the answer for an address with no account", unknown.Words("main"), known.Words("main"))
			rig.Equal(t, "the limit is reached", unknown.Status == known.Status && known.Status == http.StatusTooManyRequests, n == 3)
		}
		rig.Equal(t, "mails", [2]int{s.mail.Count(editor), s.mail.Count("nobody@shop.example")}, [2]int{3, 0})
		earlier := passwordLink.FindStringSubmatch(s.mail.String())[2]
		site, link := lastLink(t, s.mail.String())
		rig.Equal(t, "the link's site", site, s.Base)
		s.staff.Get("/admin").Is(http.StatusOK, "Needs attention")

		s.Get(link).Form("main form").Fill("password", "another long password").Press("").Is(http.StatusOK, "you are signed in")
		rig.Equal(t, "the account's other sign-in", s.staff.Get("/admin").Words("h1"), "Sign in")
		s.Get(earlier).Is(http.StatusGone)
		rig.Equal(t, "the link in the log", s.log.Has(link[len(link)-26:]), false)

		s.clock.Advance(time.Hour)
		ask(editor)
		_, link = lastLink(t, s.mail.String())
		s.clock.Advance(2 * time.Hour)
		s.Get(link).Is(http.StatusGone)
	})
}

func TestAnInvitationThatIsRefusedCanBeCopiedInstead(t *testing.T) {
	t.Parallel()
	s := openMailShop(t, rig.SQLite(t))
	s.addUser("admin@shop.example", models.Admin)
	admin := s.signIn("admin@shop.example")
	invite(admin, "new@shop.example", "editor").Is(http.StatusOK, "on its way", "!/admin/reset/")
	s.waitForOutbox(0)
	rig.Equal(t, "the mail", s.subjects("new@shop.example"), "Your account")

	s.mail.Fail(rig.MailFault{Recipient: &smtp.SMTPError{Code: 550, EnhancedCode: smtp.EnhancedCode{5, 1, 1}, Message: "no such user; https://shop.example/admin/reset/SECRET"}})
	admin.Get("/admin/staff/3").Form("[action$='/link']").Press("true")
	s.waitForOutbox(1)
	admin.Get("/admin/staff/3").Is(http.StatusOK, "has not arrived", "no such user", "!SECRET")
	_, link := lastLink(t, admin.Post("/admin/staff/3/link", nil).Body)
	s.Post(link, url.Values{"password": {password}}).Is(http.StatusOK, "you are signed in")
	admin.Get("/admin/staff/3").Is(http.StatusOK, "!has not arrived")
}

func TestCorrectingAnInvitedAddressInvitesAgain(t *testing.T) {
	t.Parallel()
	s := openMailShop(t, rig.SQLite(t))
	admin := s.shop.staff("admin@shop.example", models.Admin)
	invite(admin, "zeo@shop.example", "editor")
	s.settle()
	_, mistyped := lastLink(t, s.mail.String())
	admin.Get("/admin/staff/3").Form("main form").Fill("email", "zoe@shop.example").Press("").Is(http.StatusOK, "on its way")
	s.settle()
	rig.Equal(t, "mails to the right address", s.mail.Count("zoe@shop.example"), 1)
	_, link := lastLink(t, s.mail.String())
	s.Get(link).Is(http.StatusOK, "zoe@shop.example")
	s.Get(mistyped).Is(http.StatusGone)
}

func TestAnOldTabDoesNotGiveARoleOrAnAddressBack(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	admin, paul := s.admin(), s.staff("paul@shop.example", models.Admin)
	old := admin.Get("/admin/staff/2").Form("main form")
	admin.Get("/admin/staff/2").Form("main form").Fill("role", "editor", "email", "p@shop.example").Press("").Is(http.StatusOK, "Saved")
	old.Fill("name", "Paul").Press("").Is(http.StatusOK, "Paul", "p@shop.example", "!paul@")
	paul.Get("/admin/staff").Is(http.StatusForbidden, "Only an admin")
}
