package tests

import (
	"bytes"
	"image"
	"image/png"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/labstack/echo/v4"

	"shelftalker/app/models"
	"shelftalker/bootstrap"
	"shelftalker/tests/rig"
)

func (s *shop) admin() *rig.Client { return s.staff("admin@shop.example", models.Admin) }

// settingsForm fills in the form at a path under /admin/settings.
func settingsForm(admin *rig.Client, path string, namesAndValues ...string) *rig.Form {
	return admin.Get("/admin/settings" + path).Form("main form").Fill(namesAndValues...)
}

func saveSettings(admin *rig.Client, path string, namesAndValues ...string) *rig.Page {
	return settingsForm(admin, path, namesAndValues...).Press("save").Is(http.StatusOK, "notice good")
}

// problemAt returns what a refused form says under a field.
func problemAt(page *rig.Page, name string) string {
	return page.Is(http.StatusUnprocessableEntity).Words(".setting:has(#" + name + ") .problem")
}

func (s *shop) savedSettings() map[string]string {
	saved, err := s.app.Store.Settings(s.t.Context())
	rig.Check(s.t, err)
	return saved
}

func TestASavedSettingAppliesOnEveryServer(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		other, admin := s.startServer(nil), s.admin()
		s.publish("Picks", rig.ISBN(1))
		other.shows("/posts/picks", "Reserve")
		css := s.Get("/").Find("[rel=stylesheet]").AttrOr("href", "")

		settingsForm(admin, "", "shop_name", "<b>Mots</b>", "language", "fr", "time_zone", "Asia/Tokyo", "accent", "#1b2f8c", "about", "Depuis *1987*",
			"opening_hours", " Lundi \n\nMardi\n", "reservations_hold_for", "3").Untick("reservations_enabled").Press("save").Is(http.StatusOK, "Les réglages sont appliqués")
		s.Get("/").Is(http.StatusOK, "&lt;b&gt;Mots", "!"+css)
		other.shows("/posts/picks", "&lt;b&gt;Mots")
		other.Get("/posts/picks").Is(http.StatusOK, `lang="fr"`, "Lundi\nMardi", "18:00", "!/reserve")
		other.Get("/about").Is(http.StatusOK, "<em>1987")
		other.Get("/nowhere").Is(http.StatusNotFound, `lang="fr"`)
		other.Get(bookPath(1) + "/reserve").Is(http.StatusNotFound)
		rig.Equal(t, "saved settings", len(s.savedSettings()), 8)

		s.supplier.Set(rig.ISBN(1), "price", "7.77")
		s.app.Cache.Refresh(t.Context(), rig.ISBNs(1), nil)
		s.Get("/posts/picks").Is(http.StatusOK, "7,77")
		other.shows("/posts/picks", "7,77")
		s.startServer(nil).Get("/").Is(http.StatusOK, "Mots")
	})
}

func TestABadSettingIsRefusedAtItsFieldAndNothingChanges(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		admin := s.admin()
		cases := [][3]string{
			{"shop_name", " ", "Give the shop a name"}, {"email", "a@b.example\r\nBcc: c@d.example", "not an e-mail"}, {"accent", "red;}", "#8c2f1b"},
			{"language", "xx", "choose one of"}, {"currency", "Euro", "not a currency"}, {"time_zone", "", "not a time zone"},
			{"buy_url", "javascript:{isbn}", "https://"}, {"reservations_hold_for", "366", "1 to 365"}, {"reservations_wait_for", "-1", "1 to 730"},
			{"reservations_erase_after", "6m", "1 to 3650"}, {"reservations_requests_per_day", "many", "whole number"},
			{"about", strings.Repeat("é", 20_001), "the limit is"},
		}
		form := settingsForm(admin, "", "tagline", "A good one")
		for _, c := range cases {
			form.Fill(c[0], c[1])
		}
		refused := form.Attach("logo", []byte("%PDF-1.7")).Press("save").Is(http.StatusUnprocessableEntity, "A good one", `value="366"`)
		for _, c := range append(cases, [3]string{"logo", "", "PNG"}) {
			if got := problemAt(refused, c[0]); !strings.Contains(got, c[2]) {
				t.Errorf("%s: got %q, want %q", c[0], got, c[2])
			}
		}
		rig.Equal(t, "saved settings", len(s.savedSettings()), 0)
		s.Get("/").Is(http.StatusOK, "Our Bookshop", "!A good one")
	})
}

func TestASavedSettingWinsOverTheFileKeyByKeyUntilItIsGivenBack(t *testing.T) {
	eachShop(t, settings{"site.yaml": "name: Filed\ntagline: First\naccent: \"#1B2F8C\"\nreservations: { hold_for: 36h }\n"}, func(t *testing.T, s *shop) {
		admin := s.admin()
		saveSettings(admin, "", "shop_name", "Saved").Is(http.StatusOK, "in place of the value in site.yaml", "From site.yaml", "(1 setting)")
		s.run("", "config", "check").says(`Saved in the admin, and in force: name is "Saved", in place of site.yaml's "Filed".`)

		s.write("site.yaml", "name: Refiled\ntagline: Second\n")
		s.shows("/", "Second")
		s.Get("/").Is(http.StatusOK, "Saved", "!Refiled")

		s.write("site.yaml", "tagline: Third\ncurrency: Euro\n")
		s.clock.Eventually(t, "the edit is rejected", func() bool { return s.log.Has("site.yaml:2") })
		admin.Get("/admin").Is(http.StatusOK, "is not in force", "not a currency code")
		settingsForm(admin, "", "reset", "shop_name").Press("save").Is(http.StatusOK, "the last good settings stay")
		s.Get("/").Is(http.StatusOK, "Refiled", "Second")

		rig.Check(t, os.Remove(filepath.Join(s.settings["CONFIG_DIR"], "site.yaml")))
		s.clock.Eventually(t, "the missing file is reported", func() bool { return s.log.Has("is missing or empty") })
		s.Get("/").Is(http.StatusOK, "Second")

		s.write("site.yaml", "tagline: Fourth\nlogo: logo.svg\n")
		s.clock.Eventually(t, "the missing logo is reported", func() bool { return s.log.Has("the logo") })
		s.write("logo.svg", "<svg/>")
		s.shows("/", "Fourth")
		admin.Get("/admin").Is(http.StatusOK, "!is not in force")
	})
}

func TestTwoAdminsWhoChangeDifferentSettingsKeepBoth(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		admin := s.admin()
		slow := settingsForm(admin, "", "phone", "0123")
		saveSettings(admin, "", "shop_name", "Renamed")
		slow.Press("save").Is(http.StatusOK)
		admin.Post("/admin/settings", url.Values{"tagline": {"From a script"}}).Is(http.StatusOK)
		s.Get("/").Is(http.StatusOK, "Renamed", "0123", "From a script", "/basket")
	})
}

func TestTheLogoIsUploadedAndBackedUp(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		admin := s.admin()
		var file bytes.Buffer
		rig.Check(t, png.Encode(&file, image.NewNRGBA(image.Rect(0, 0, 1200, 600))))
		refused := settingsForm(admin, "", "shop_name", "").Attach("logo", file.Bytes()).Press("save").Is(http.StatusUnprocessableEntity)
		refused.Form("main form").Fill("shop_name", "With a logo").Press("save").Is(http.StatusOK)
		logo := func() *rig.Page { return s.Get(s.Get("/").Find(".brand img").AttrOr("src", "/none")) }
		served, err := png.Decode(strings.NewReader(logo().Body))
		rig.Check(t, err)
		_, _, _, opacity := served.At(1, 1).RGBA()
		rig.Equal(t, "size", served.Bounds().Size(), image.Pt(384, 192))
		rig.Equal(t, "opacity", opacity, 0)

		backup := filepath.Join(t.TempDir(), "shop.backup")
		s.run("", "backup", backup).says("Wrote")
		settingsForm(admin, "").Attach("logo", []byte("\ufeff<?xml version='1.0' encoding='iso-8859-1'?>\n<!-- drawn -->\n<svg/>")).Press("save").Is(http.StatusOK)
		rig.Equal(t, "type", logo().Header.Get("Content-Type"), "image/svg+xml")
		settingsForm(admin, "", "remove", "logo", "shop_name", "Without").Press("save").Is(http.StatusOK)
		logo().Is(http.StatusNotFound)

		s.run("", "restore", backup, "--replace").says("Restored")
		s.shows("/", "With a logo")
		rig.Equal(t, "type", logo().Header.Get("Content-Type"), "image/png")
	})
}

func TestAnEditOfSupplierYAMLApplies(t *testing.T) {
	eachShop(t, settings{"supplier.yaml": "offers: none\n", "cache.yaml": dailyTTL}, func(t *testing.T, s *shop) {
		s.publish("Picks", rig.ISBN(1))
		s.write("supplier.yaml", s.supplier.Settings()+"  headers: { X-Key: \"${NEW_KEY}\" }\n")
		s.clock.Eventually(t, "the edit is rejected", func() bool { return s.log.Has("NEW_KEY") })
		rig.Check(t, os.WriteFile(filepath.Join(s.db.Dir, ".env"), []byte("NEW_KEY=a-new-key\n"), 0o600))
		s.shows("/posts/picks", "€12.50")

		s.write("supplier.yaml", "offers: none\n")
		s.shows("/healthz", `"supplier":"none"`)
		s.Get("/posts/picks").Is(http.StatusOK, "€12.50")
	})
}

func TestARouteThatAProgramAddsOutlastsAChangeOfSettings(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.stop()
	s.beforeServe = func(app *bootstrap.App) {
		app.Router.GET("/own", func(c echo.Context) error { return c.String(http.StatusOK, "mine") })
	}
	s = s.startServer(nil)
	saveSettings(s.admin(), "", "shop_name", "Renamed")
	s.Get("/own").Is(http.StatusOK, "mine")
}

func TestTheSecondAdminToChangeOneSettingIsAsked(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		admin := s.admin()
		mine := settingsForm(admin, "", "tagline", "My line")
		settingsForm(admin, "", "tagline", "Their line").Press("save")
		asked := mine.Press("save").Is(http.StatusUnprocessableEntity, "changed to “Their line”")
		s.Get("/").Is(http.StatusOK, "Their line")
		asked.Form("main form").Press("save").Is(http.StatusOK)
		s.Get("/").Is(http.StatusOK, "My line")
	})
}
