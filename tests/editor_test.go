package tests

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func newPost(staff *rig.Client) *rig.Form { return staff.Get("/admin/posts/new").Form("#editor") }

func editPost(staff *rig.Client, id int64) *rig.Form {
	return staff.Get(fmt.Sprint("/admin/posts/", id)).Form("#editor")
}

func noteOn(n int) string { return "note-" + string(rig.ISBN(n)) }

// picture is a PNG that is no single colour, which would be taken for a placeholder.
func picture(t testing.TB, width, height int) []byte {
	drawn := image.NewGray(image.Rect(0, 0, width, height))
	for i := range drawn.Pix {
		drawn.Pix[i] = byte(i / width * 255 / height)
	}
	var file bytes.Buffer
	rig.Check(t, png.Encode(&file, drawn))
	return file.Bytes()
}

func TestWritingAPostWithoutJavaScript(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff := s.editor()
		page := newPost(staff).Fill("title", "Зимнее чтение", "intro", "First.\n\nSecond.", "tags", "Winter, winter,  Gifts", "find", string(rig.ISBN(1))).Press("")
		page = page.Form("#editor").Fill(noteOn(1), "Lovely 📚", "find", "Book 22").Press("find").Is(http.StatusOK, "Author 22")
		page = page.Form("#editor").Press("pick " + string(rig.ISBN(22)))
		page = page.Form("#editor").Fill("find", "", "paste", fmt.Sprintf("%s\n978014143951\n%s\n%s", rig.ISBN(2), rig.ISBN(1), rig.ISBN(3))).
			Attach("list", fmt.Appendf(nil, "EAN;Note\n%s;From the sheet\n", rig.ISBN(4))).Press("find").
			Is(http.StatusOK, "Added 3 books", "Already in the post: 1 book", "row 2", "12 digits")
		page = page.Form("#editor").Press("up " + string(rig.ISBN(22)))
		page = page.Form("#editor").Press("remove " + string(rig.ISBN(3)))
		page.Form("#editor").Press("preview").Is(http.StatusOK, "This is a preview", "Lovely 📚")
		staff.Get("/admin/posts").Is(http.StatusOK, "No posts here")

		page.Form("#editor").Attach("picture", picture(t, 2400, 600)).Press("publish").Is(http.StatusOK, "The post is published")
		s.shows("/posts/zimnee-chtenie", "Author 4")
		public := s.Get("/posts/zimnee-chtenie").Is(http.StatusOK, "<p>Second.</p>", "Lovely 📚", "From the sheet")
		rig.Equal(t, "books", public.Words(".pick h3"), "Book 22|Book 1|Book 2|Book 4")
		rig.Equal(t, "tags", public.Words(".chip"), "Winter|Gifts")
		stored, kind, err := image.DecodeConfig(strings.NewReader(s.startServer(nil).Get(public.Find("img.banner").AttrOr("src", "")).Body))
		rig.Check(t, err)
		rig.Equal(t, "the header picture", fmt.Sprint(kind, stored.Width, stored.Height), "jpeg1800 450")

		export := staff.Get("/admin/posts/1/books.csv")
		again := newPost(staff).Attach("list", []byte(export.Body)).Press("find").Form("#editor")
		rig.Equal(t, "the export read back", fmt.Sprint(again.Fields["isbn"], again.Fields[noteOn(1)]),
			fmt.Sprint(s.post(1).Content().ISBNs(), []string{"Lovely 📚"}))
	})
}

func TestADeadSupplierDoesNotBlockWriting(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		s.supplier.Fail(rig.Reply(http.StatusBadGateway, ""))
		page := newPost(s.editor()).Fill("title", "Picks", "find", "Book 1").Press("find").Is(http.StatusOK, "The search did not work")
		page = page.Form("#editor").Fill("find", string(rig.ISBN(1))).Press("find").Is(http.StatusOK, "it will fill in by itself")
		page.Form("#editor").Press("publish").Is(http.StatusOK, "The post is published")
		s.supplier.Fail(nil)
		s.clock.Eventually(s.t, "the book fills in", func() bool {
			s.clock.Advance(time.Second)
			return s.post(1).Books[0].Title == "Book 1"
		})
	})
}

func TestAFailedFormReturnsEveryErrorAndEveryValue(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.publish("Taken")
		post := s.save(models.Content{Title: "Mine", Picks: picks(rig.ISBN(1))})
		form := editPost(s.editor(), post.ID).Fill("title", "", "slug", "taken", "intro", "My </textarea> words", "byline", strings.Repeat("é", 101),
			"tags", "ok, !!", noteOn(1), strings.Repeat("n", 5001), "publish_day", "2027-01-01")
		page := form.Attach("picture", []byte("not a picture")).Press("schedule").Is(http.StatusUnprocessableEntity)
		rig.Equal(t, "problems listed", page.Find("[role=alert] li").Length(), 7)
		rig.Equal(t, "fields marked", page.Find("[aria-invalid]").Length(), 7)
		rig.Equal(t, "values", page.Form("#editor").Fields.Encode(), form.Fields.Encode())
		rig.Equal(t, "version", s.post(post.ID).Version, 1)
	})
}

func TestAPostHoldsFiveHundredBooksAndNoMore(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), settings{"supplier.yaml": ""})
	page := newPost(s.editor()).Fill("title", "All", "paste", strings.Trim(fmt.Sprint(rig.ISBNs(501)), "[]")).Press("find").
		Is(http.StatusOK, "That would make 501 books", string(rig.ISBN(501)))
	page = page.Form("#editor").Fill("paste", strings.Trim(fmt.Sprint(rig.ISBNs(500)), "[]")).Press("publish").
		Is(http.StatusUnprocessableEntity, "Look over the list")
	page.Form("#editor").Press("publish").Is(http.StatusOK, "The post is published")
	rig.Equal(t, "books", len(s.post(1).Books), 500)
}

func TestADoubleClickMakesOnePost(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff := s.editor()
		form := newPost(staff).Fill("title", "!!!")
		var clicks sync.WaitGroup
		for range 3 {
			clicks.Go(func() { rig.Equal(t, "a click leads to", form.Press("publish").Path, "/admin/posts/1") })
		}
		clicks.Wait()
		rig.Equal(t, "version and slug", fmt.Sprint(s.post(1).Version, s.post(1).Slug), "1post")
		newPost(staff).Fill("title", "???").Press("save")
		rig.Equal(t, "the next slug", s.post(2).Slug, "post-2")
		newPost(staff).Fill("title", "Working title").Press("save").Form("#editor").Fill("title", "Real title").Press("publish")
		rig.Equal(t, "a draft's slug follows its title", s.post(3).Slug, "real-title")
	})
}

func TestSigningInAgainKeepsTheUnsavedText(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		post := s.publish("Picks", rig.ISBNs(2)...)
		form := editPost(s.editor(), post.ID).Fill("intro", "An hour’s work.\n\n\"Quoted\" & <odd>")
		s.clock.Advance(models.SessionLength)
		page := form.Press("save").Is(http.StatusUnauthorized, "your words are safe")
		page = page.Form("main form").Fill("email", "editor@shop.example", "password", "mistyped it").Press("").Is(http.StatusUnprocessableEntity)
		page = page.Form("main form").Fill("password", password).Press("").Is(http.StatusOK, "!"+password)
		rig.Equal(t, "values", page.Form("#editor").Fields.Encode(), form.Fields.Encode())
		rig.Equal(t, "version", s.post(post.ID).Version, 1)
	})
}

func TestAFormThatTheDatabaseRefusesIsHeldForAnotherTry(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		form := newPost(s.editor()).Fill("title", "Precious")
		rig.Check(t, s.app.DB.Exec("ALTER TABLE revisions RENAME TO away").Error)
		held := form.Press("publish").Is(http.StatusServiceUnavailable, "Not saved yet")
		s.Get("/posts/precious").Is(http.StatusNotFound)
		rig.Check(t, s.app.DB.Exec("ALTER TABLE away RENAME TO revisions").Error)
		held.Form("main form").Press("").Is(http.StatusOK, "The post is published")
	})
}

func TestSchedulingUsesTheShopsTimeZone(t *testing.T) {
	eachShop(t, settings{"site.yaml": "time_zone: Europe/Paris\n"}, func(t *testing.T, s *shop) {
		staff, post := s.editor(), s.save(models.Content{Title: "Later"})
		editPost(staff, post.ID).Fill("publish_day", "2026-04-01").Press("publish").Is(http.StatusUnprocessableEntity, "both the day and the time")
		editPost(staff, post.ID).Fill("publish_day", "2026-01-01", "publish_time", "10:00").Press("publish").Is(http.StatusUnprocessableEntity, "has passed")
		editPost(staff, post.ID).Fill("publish_day", "2026-04-01").Press("save").Is(http.StatusOK, "do not count until", `value="2026-04-01"`)
		for typed, want := range map[string]string{
			"2026-03-29T01:59": "2026-03-29 00:59", "2026-03-29T03:00": "2026-03-29 01:00",
			"2026-10-25T02:30": "2026-10-25 00:30", "2026-10-25T03:00": "2026-10-25 02:00",
		} {
			page := editPost(staff, post.ID).Fill("publish_day", typed[:10], "publish_time", typed[11:]).Press("schedule").Is(http.StatusOK, "will appear")
			rig.Equal(t, typed+" in UTC", s.post(post.ID).PublishedAt.UTC().Format("2006-01-02 15:04"), want)
			rig.Equal(t, "shown again as", page.Form("#editor").Fields.Get("publish_time"), typed[11:])
		}
		editPost(staff, post.ID).Fill("publish_day", "2026-03-29", "publish_time", "02:30").Press("schedule").Is(http.StatusUnprocessableEntity, "clocks go forward")
		editPost(staff, post.ID).Press("publish-now").Is(http.StatusOK, "is published")
		s.Get("/posts/later").Is(http.StatusOK)
	})
}

func TestRenamingTrashingAndRestoringAPost(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff, post := s.editor(), s.publish("Été à Paris", rig.ISBN(1))
		s.save(models.Content{Title: "Other"})
		for _, slug := range []string{"Second Name", "third"} {
			editPost(staff, post.ID).Fill("slug", slug).Press("save")
		}
		rig.Equal(t, "old addresses lead to", s.Get("/posts/ete-a-paris").Path+s.Get("/posts/second-name").Path, "/posts/third/posts/third")
		editPost(staff, 2).Fill("slug", "second-name").Press("save").Is(http.StatusUnprocessableEntity, "once had")
		for path, want := range map[string]string{"?q=ETE": "Été à Paris", "?status=draft": "Other", "?status=published&q=other": "", "?q=%25": "Other|Été à Paris"} {
			rig.Equal(t, path, staff.Get("/admin/posts"+path).Words("a.name"), want)
		}

		editPost(staff, post.ID).Press("unpublish")
		s.Get("/posts/ete-a-paris").Is(http.StatusNotFound)
		editPost(staff, post.ID).Press("publish")
		staff.Post("/admin/posts/1/delete", nil).Is(http.StatusNotFound)
		trash := staff.Post("/admin/posts/1/trash", nil).Is(http.StatusOK, "Été à Paris")
		s.Get("/posts/third").Is(http.StatusNotFound)
		trash.Form(".list form").Press("")
		s.Get("/posts/third").Is(http.StatusOK, "Note 1")

		open := editPost(staff, post.ID)
		staff.Post("/admin/posts/1/trash", nil)
		staff.Post("/admin/posts/1/delete", nil).Is(http.StatusOK, "No posts here")
		open.Fill("intro", "Still writing").Press("save").Is(http.StatusOK, "Saved as a draft", "Still writing", "Note 1")
	})
}
