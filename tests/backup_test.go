package tests

import (
	"bytes"
	"compress/gzip"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

// addOneOfEverything fills the shop as testdata/release-1 has it.
func (s *shop) addOneOfEverything() {
	staff := s.staff("admin@shop.example", models.Admin)
	post := s.publish("First title", rig.ISBNs(3)...)
	editPost(staff, post.ID).Fill("title", "Été 📚", "slug", "summer", "tags", "Gifts", noteOn(2), "It's \"odd\" \\ text").
		Attach("picture", picture(s.t, 80, 40)).Press("save").Is(http.StatusOK, "Saved")
	staff.Get("/admin"+bookPath(3)).Form("form.panel").Fill("title", "Corrected").Press("")
	s.save(models.Content{Title: "A draft"})
	s.clock.Advance(config.Day / 2)
	s.supplier.Set(rig.ISBN(1), "price", "14.00")
	s.reserveForm(1).Press("").Is(http.StatusOK, "putting it aside")
}

// hasOneOfEverything checks for all that addOneOfEverything added.
func (s *shop) hasOneOfEverything() {
	s.t.Helper()
	s.clock.Set(rig.NewClock().Now().Add(18 * time.Hour)) // after every date in the data, since a copy from the future is refreshed
	s.shows("/posts/first-title", "Été 📚")
	page := s.Get("/posts/first-title").Is(http.StatusOK, "It&#39;s &#34;odd&#34; \\ text", "Corrected", "€14.00", "Checked 2 Mar 2026, 21:00")
	s.Get(page.Find("img.banner").AttrOr("src", "")).Is(http.StatusOK, "\xff\xd8")
	s.shows("/tags/gifts", "Été")
	s.shows("/search?q=corrected", "Été")
	staff := s.signIn("admin@shop.example")
	staff.Get("/admin/posts?status=draft").Is(http.StatusOK, "A draft")
	staff.Get("/admin/posts/1/revisions/1").Is(http.StatusOK, "First title", "Version 2")
	staff.Get("/admin"+bookPath(1)).Is(http.StatusOK, "2 Mar 2026, 21:00")
	staff.Get("/admin/reservations").Is(http.StatusOK, "A. Reader", "€12.50")
	ids, err := s.app.Store.AllPostIDs(s.t.Context())
	rig.Check(s.t, err)
	rig.Equal(s.t, "the next post's id", s.publish("Next", rig.ISBN(4)).ID, int64(len(ids)+1))
	outdated, err := s.app.Store.OutdatedPosts(s.t.Context())
	rig.Check(s.t, err)
	rig.Equal(s.t, "posts that differ from their rebuild", len(outdated), 0)
}

func TestABackupOfEitherDatabaseRestoresIntoEither(t *testing.T) {
	eachShop(t, settings{"cache.yaml": "max_wait: 30s\n"}, func(t *testing.T, s *shop) {
		file := filepath.Join(t.TempDir(), "shop.backup")
		s.addOneOfEverything()
		s.run("", "backup", file).says("2 posts, 3 books, 1 image, 1 account and 1 reservation")
		rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
			target := openShop(t, db, nil)
			target.run("", "backup", file).fails("the database is empty")
			target.Get("/search?q=corrected").Is(http.StatusOK, "Nothing matches")
			target.run("", "restore", file).says("2 posts")
			target.hasOneOfEverything()
		})
	})
}

func rewritten(t *testing.T, backup []byte, change func(string) string) []byte {
	unzipped, err := gzip.NewReader(bytes.NewReader(backup))
	rig.Check(t, err)
	text, err := io.ReadAll(unzipped)
	rig.Check(t, err)
	var out bytes.Buffer
	zipped := gzip.NewWriter(&out)
	_, err = io.WriteString(zipped, change(string(text)))
	rig.Check(t, err)
	rig.Check(t, zipped.Close())
	return out.Bytes()
}

func TestARestoreThatIsRefusedChangesNothing(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		good, err := os.ReadFile("testdata/release-1/shop.backup")
		rig.Check(t, err)
		file := filepath.Join(t.TempDir(), "shop.backup")
		restore := func(content []byte, flags ...string) outcome {
			rig.Check(t, os.WriteFile(file, content, 0o600))
			return s.run("", append([]string{"restore", file}, flags...)...)
		}
		replacing := func(old, with string) []byte {
			return rewritten(t, good, func(text string) string { return strings.Replace(text, old, with, 1) })
		}
		s.publish("Precious", rig.ISBN(9))
		restore(good).fails("already has content", "--replace")
		badSum := bytes.Clone(good)
		badSum[len(badSum)-6]++
		restore(badSum, "--replace").fails("damaged", "nothing has changed")
		restore(good[:len(good)/2], "--replace").fails("damaged")
		restore(rewritten(t, good, func(text string) string { return strings.Split(text, `{"table":"reservations"`)[0] }), "--replace").fails("damaged")
		restore(replacing(`"version":1`, `"version":99`), "--replace").fails("newer", "format 99")
		restore(replacing(`"schema":4`, `"schema":99`), "--replace").fails("newer", "schema 99")
		restore([]byte("my only notes"), "--replace").fails("not a Shelftalker backup")
		s.run("", "backup", file).fails("left alone")
		rig.Equal(t, "the post", s.post(1).Title, "Precious")

		s.Get("/posts/precious").Is(http.StatusOK)
		restore(good, "--replace").says("2 posts")
		s.hasOneOfEverything()
		s.Get("/posts/precious").Is(http.StatusNotFound)
	})
}

func TestASchemaNewerThanTheBinaryIsRefused(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		rig.Check(t, s.app.DB.Exec("INSERT INTO goose_db_version (version_id, is_applied) VALUES (99, TRUE)").Error)
		s.run("", "migrate").fails("schema is version 99", "upgrade shelftalker")
	})
}
