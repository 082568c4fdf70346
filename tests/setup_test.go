package tests

import (
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"sync"
	"testing"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

var setupAddress = regexp.MustCompile(`/setup\?token=\w+`)

func (s *shop) setupPath() string {
	return setupAddress.FindString(s.run("", "setup").says("/setup?token=").out)
}

func TestTheFirstRunMakesTheAdminAndNamesTheShop(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		path := s.setupPath()
		rig.Equal(t, "the address on another server", s.startServer(nil).setupPath(), path)
		s.Get("/admin/login").Is(http.StatusOK, "no account yet", "!token=")
		for _, wrong := range []string{"/setup", "/setup?token=", path + "A"} {
			s.Get(wrong).Is(http.StatusForbidden, "not the set-up address", "!shop_name")
			s.Post(wrong, url.Values{"shop_name": {"Mine"}, "email": {"thief@home.example"}, "password": {password}}).Is(http.StatusForbidden)
		}

		s.Header.Set("Accept-Language", "it, fr-CH;q=0.9, en;q=0.5")
		form := s.Get(path).Is(http.StatusOK, "Ouvrir la boutique").Form("main form")
		rig.Equal(t, "suggested", fmt.Sprint(form.Fields["language"], form.Fields["currency"], form.Fields["shop_name"]), "[fr-CH] [CHF] []")
		refused := form.Fill("email", "owner", "password", "short", "time_zone", "Lausanne").Press("")
		refused.Is(http.StatusUnprocessableEntity, `value="Lausanne"`, `value="owner"`, "!short")
		rig.Equal(t, "fields at fault", refused.Find("[aria-invalid]").Length(), 4)
		refused = refused.Form("main form").Fill("email", "Owner@shop.example", "password", password, "time_zone", "europe/zurich").Press("")
		refused.Is(http.StatusUnprocessableEntity, "Donnez un nom")

		today := refused.Form("main form").Fill("shop_name", "Pages & Co", "password", password).Press("")
		today.Is(http.StatusOK, "Bienvenue", "Premiers pas", "Pages &amp; Co")
		s.run("", "config", "check").says(`"Pages & Co": in fr-CH, with prices in CHF and times in Europe/Zurich`)
		s.Get("/admin/settings").Is(http.StatusOK)

		s.Get(path).Is(http.StatusNotFound, "déjà ouverte")
		s.run("", "setup").says("The shop is set up")
	})
}

func TestOfPeopleWhoRaceToSetUpOneWins(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		path, servers := s.setupPath(), []*shop{s, s.startServer(nil)}
		statuses := make([]int, 8)
		var racing sync.WaitGroup
		for i := range statuses {
			racing.Go(func() {
				form := url.Values{"shop_name": {fmt.Sprint("shop", i)}, "email": {fmt.Sprintf("shop%d@shop.example", i)}, "password": {password}}
				statuses[i] = rig.NewClient(t, servers[i%2].Base).Post(path, form).Status
			})
		}
		racing.Wait()
		rig.Equal(t, "answers", fmt.Sprint(slices.Sorted(slices.Values(statuses))), "[200 404 404 404 404 404 404 404]")
		users, err := s.app.Store.Users(t.Context())
		rig.Check(t, err)
		winner := fmt.Sprint("shop", slices.Index(statuses, http.StatusOK))
		rig.Equal(t, "accounts", fmt.Sprint(len(users), " ", users[0].Email, " ", users[0].Role), "1 "+winner+"@shop.example admin")
		for _, server := range servers {
			server.shows("/", "<title>"+winner)
		}
	})
}

func TestTheFirstRunKeepsWhatSiteYAMLSays(t *testing.T) {
	eachShop(t, settings{"site.yaml": "name: Buchladen\nlanguage: de\ncurrency: CHF\n"}, func(t *testing.T, s *shop) {
		s.Header.Set("Accept-Language", "en-US")
		s.Get(s.setupPath()).Is(http.StatusOK, `data-suggest="time_zone "`).Form("main form").Fill("email", "a@shop.example", "password", password).Press("").Is(http.StatusOK, "Buchladen")
		saved, err := s.app.Store.Settings(t.Context())
		rig.Check(t, err)
		rig.Equal(t, "saved settings", len(saved), 0)
	})
}

func TestAnAccountFromTheCommandLineEndsTheFirstRun(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		form := s.Get(s.setupPath()).Form("main form").Fill("shop_name", "Tardy", "email", "late@shop.example", "password", password)
		s.run(password+"\n", "user", "add", "first@shop.example").says("first@shop.example")
		form.Press("").Is(http.StatusNotFound, "already set up")
		s.Get("/").Is(http.StatusOK, "!Tardy")
	})
}

func TestTheChecklistTicksItselfOff(t *testing.T) {
	eachShop(t, settings{"supplier.yaml": "offers: none\n", "AUTO_BACKUP": "off"}, func(t *testing.T, s *shop) {
		admin := s.staff("admin@shop.example", models.Admin)
		left := func() int { return admin.Get("/admin").Find(".steps li:not(.done)").Length() }
		s.editor().Get("/admin").Is(http.StatusOK, "!First steps")
		for i, step := range []func(){
			func() { s.stock(rig.Till(1, 3, "5")); s.catchUp() },
			func() { s.publish("Picks", rig.ISBN(1)) },
			func() { saveSettings(admin, "", "opening_hours", "Daily") },
			func() { admin.Post("/admin/backups", nil) },
			func() { saveSettings(admin, "/mail", "mail_host", "smtp.mail.example", "email", "shop@shop.example") },
		} {
			rig.Equal(t, "steps left", left(), 5-i)
			step()
		}
		admin.Get("/admin").Is(http.StatusOK, "!First steps")
		saveSettings(admin, "/mail", "mail_host", "")
		admin.Get("/admin").Form("[action$=hide]").Press("").Is(http.StatusOK, "!First steps")
	})
}
