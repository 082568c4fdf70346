package tests

import (
	"cmp"
	"net/http"
	"os"
	"path/filepath"
	"testing"

	shopsettings "shelftalker/app/settings"
	"shelftalker/tests/rig"
)

// testdata has a database and a backup from each release. To keep those of a new one, add what it brings to the shop below, and run
// TestWhatThisReleaseStores with KEEP_RELEASE naming the new folder.

var release2Settings = settings{"cache.yaml": "max_wait: 30s\n", "STOCK_TOKEN": "till", "APP_KEY": "the key of the tests' fixtures"}

// addWhatRelease2Brought continues addOneOfEverything.
func (s *shop) addWhatRelease2Brought() {
	staff := s.signIn("admin@shop.example")
	settingsForm(staff, "", "shop_name", "Second Shelf", "social_links", "https://social.example/@shop").Attach("logo", picture(s.t, 40, 40)).Press("save").Is(http.StatusOK)
	saveSettings(staff, "/mail", "mail_host", "smtp.mail.example", "mail_user", "shop", "secret_mail_password", "a-saved-password", "email", "shop@shop.example")
	saveSettings(staff, "/mail", "mail_host", "") // off again before there is any mail to send
	s.Send(http.MethodPut, "/stock", http.Header{"Authorization": {"Bearer till"}}, []byte(rig.Till(11, 14, "7.25"))).Is(http.StatusOK)
	checkOut(fillBasket(s.Client, 11, 12), "B. Reader", "020 7946 0000").Is(http.StatusOK)
	staff.Get("/admin/staff").Form("main form").Fill("email", "invited@shop.example").Press("").Is(http.StatusOK)
	newEvent(staff, "A reading", "2026-04-01", "19:00", "20:30").Fill("event_place", "Upstairs", "event_cancelled", "1", "new_alt", "A grey sky").
		Attach("new_picture", picture(s.t, 60, 30)).Press("publish").Is(http.StatusOK, "is published")
	staff.Get("/admin/posts/new?kind=page").Form("#editor").Fill("title", "Legal notice").Press("publish").Is(http.StatusOK, "is published")
}

func (s *shop) hasWhatRelease2Brought() {
	s.t.Helper()
	s.catchUp()
	s.hasOneOfEverything() // before any other view, since it sets the clock
	s.shows("/", "Second Shelf")
	home := s.Get("/").Is(http.StatusOK, "/pages/legal-notice", "https://social.example/@shop")
	s.Get(home.Find(".brand img").AttrOr("src", "")).Is(http.StatusOK, "PNG")
	event := s.Get("/events/a-reading").Is(http.StatusOK, "1 April 2026, 19:00 to 20:30", "Upstairs", "has been cancelled", "A grey sky")
	s.Get(event.Find(".prose img").AttrOr("src", "")).Is(http.StatusOK, "\xff\xd8")
	s.Get(bookPath(13)).Is(http.StatusOK, "€7.25")
	saved := s.savedSettings()
	saved["mail.host"] = "smtp.mail.example"
	rig.Equal(s.t, "the saved password", shopsettings.Resolve(s.app.Settings.InForce().Settings, saved).Value("mail.password"), "a-saved-password")
	staff := s.signIn("admin@shop.example")
	staff.Get("/admin/reservations/2").Is(http.StatusOK, "B. Reader", "Title 11", "Title 12")
	staff.Get("/admin/staff").Is(http.StatusOK, "invited@shop.example", "Invited")
	s.run("", "stock", "undo").says("Undid")
}

func TestWhatThisReleaseStores(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), release2Settings)
	s.addOneOfEverything()
	s.addWhatRelease2Brought()
	s.stop()

	folder := cmp.Or(os.Getenv("KEEP_RELEASE"), t.TempDir())
	s.run("", "backup", filepath.Join(folder, "shop.backup")).says("4 posts")
	copyFile(t, filepath.Join(s.db.Dir, "shelftalker.db"), filepath.Join(folder, "shelftalker.db"))
	checkRelease(t, folder, (*shop).hasWhatRelease2Brought)
}

func TestWhatEachReleaseStoredOpensWhole(t *testing.T) {
	t.Parallel()
	t.Run("1", func(t *testing.T) { checkRelease(t, "testdata/release-1", (*shop).hasOneOfEverything) })
	t.Run("2", func(t *testing.T) { checkRelease(t, "testdata/release-2", (*shop).hasWhatRelease2Brought) })
}

// checkRelease opens a folder's database, and restores its backup into each kind of database.
func checkRelease(t *testing.T, folder string, hasEverything func(*shop)) {
	db := rig.SQLite(t)
	copyFile(t, filepath.Join(folder, "shelftalker.db"), filepath.Join(db.Dir, "shelftalker.db"))
	hasEverything(openShop(t, db, release2Settings))
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
		s := openShop(t, db, release2Settings)
		s.run("", "restore", filepath.Join(folder, "shop.backup")).says("Restored")
		hasEverything(s)
	})
}

func copyFile(t *testing.T, from, to string) {
	content, err := os.ReadFile(from)
	rig.Check(t, err)
	rig.Check(t, os.WriteFile(to, content, 0o600))
}
