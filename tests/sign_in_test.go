package tests

import (
	"fmt"
	"net/http"
	"net/url"
	"testing"

	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

func TestAStrangersGuessesDoNotLockOutABrowserThatHasSignedIn(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		owner, colleague := s.staff("owner@shop.example", models.Admin), s.editor()
		s.clock.Advance(100 * config.Day)
		for range 8 { // from the owner's own address, as behind a shared router
			s.guess("", "owner@shop.example", "wrong password").Is(http.StatusUnprocessableEntity)
		}
		signIn := func(client *rig.Client, password string) *rig.Page {
			return client.Post("/admin/login", url.Values{"email": {"Owner@shop.example"}, "password": {password}})
		}
		signIn(s.Client, password).Is(http.StatusTooManyRequests)
		signIn(colleague, password).Is(http.StatusTooManyRequests) // known, but for another account
		signIn(owner, password).Is(http.StatusOK, "Needs attention")

		for range 8 {
			signIn(owner, "wrong password").Is(http.StatusUnprocessableEntity)
		}
		signIn(owner, password).Is(http.StatusTooManyRequests)
	})
}

func TestAFormSentAfterTheSignInLapsedKeepsItsOwnValues(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		admin := s.staff("admin@shop.example", models.Admin)
		s.addUser("colleague@shop.example", models.Editor)
		sendLate := func(path string, form url.Values) *rig.Page {
			s.clock.Advance(models.SessionLength)
			signIn := admin.Post(path, form).Is(http.StatusUnauthorized, "your words are safe", "!a secret of theirs")
			signIn = signIn.Form("main form").Fill("email", "admin@shop.example", "password", "a slip of the hand").Press("")
			return signIn.Form("main form").Fill("password", password).Press("")
		}

		again := sendLate("/admin/staff", url.Values{"email": {"new@shop.example"}, "name": {"New"}, "role": {"editor"}, "password": {"a secret of theirs"}})
		fields := again.Is(http.StatusUnprocessableEntity, "A password needs").Form("main form").Fields
		rig.Equal(t, "the form", fmt.Sprint(fields["email"], fields["name"]), "[new@shop.example] [New]")

		before, err := s.app.Store.User(t.Context(), 2)
		rig.Check(t, err)
		sendLate("/admin/staff/2", url.Values{"name": {"Renamed"}, "role": {"editor"}}).Is(http.StatusOK, "Renamed")
		after, err := s.app.Store.User(t.Context(), 2)
		rig.Check(t, err)
		rig.Equal(t, "the colleague's password", after.PasswordHash, before.PasswordHash)

		sendLate("/admin/staff/2", url.Values{"name": {"Again"}, "role": {"editor"}, "password": {"a secret of theirs"}}).
			Is(http.StatusUnprocessableEntity, "A password needs", `value="Again"`)
	})
}
