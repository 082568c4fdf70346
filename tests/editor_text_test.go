package tests

import (
	"fmt"
	"image"
	"net/http"
	"strings"
	"testing"

	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

func TestAPictureGoesIntoTheTextWithoutJavaScriptAndIsKept(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff := s.editor()
		refused := newPost(staff).Fill("title", "Picks", "intro", "First.", "new_alt", "A [grey] sky").Attach("new_picture", []byte("no")).Press("picture")
		form := refused.Is(http.StatusOK, "aria-invalid").Form("#editor").Attach("new_picture", picture(t, 2680, 1000)).Press("picture").Form("#editor")
		form.Fill("header_alt", "A tall one").Attach("picture", picture(t, 600, 1040)).Press("publish").Is(http.StatusOK, "is published")

		s.clock.Advance(30 * config.Day)
		rig.Check(t, s.app.Store.RemoveUnused(t.Context()))
		page := s.startServer(nil).Get("/posts/picks")
		describe := func(selector string) string {
			img := page.Find(selector)
			return fmt.Sprint(img.AttrOr("alt", "-"), " ", img.AttrOr("width", "-"), "x", img.AttrOr("height", "-"), " ", img.AttrOr("loading", "-"))
		}
		rig.Equal(t, "in the text", describe(".prose img"), "A [grey] sky 1340x500 lazy")
		rig.Equal(t, "the header", describe(".banner.upright"), "A tall one 300x520 -")
		address := page.Find(".prose img").AttrOr("src", "")
		stored, _, err := image.DecodeConfig(strings.NewReader(s.Get(address).Body))
		rig.Check(t, err)
		rig.Equal(t, "stored width", stored.Width, 1340)
		s.Get("/").Is(http.StatusOK, "banner upright")
		s.Get("/feed.xml").Is(http.StatusOK, s.Base+address)
		editPost(s.signIn("editor@shop.example"), 1).Fill("intro", "![](/images/"+strings.Repeat("0", 32)+".jpg)").Press("save").Is(http.StatusUnprocessableEntity, "no longer kept")
		s.Get("/search?q=jpg").Is(http.StatusOK, "!Picks")
	})
}

func TestANoteIsRenderedWhereverItShows(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		note := "1984. Rated 5* by <b>us</b>: *brave*, **new**, [more](/tags)"
		post := s.save(models.Content{Title: "Picks", Picks: []models.Pick{{ISBN: rig.ISBN(1), Note: note}}, PublishedAt: new(s.clock.Now())})
		staff := s.editor()
		for _, path := range []string{"/posts/picks", bookPath(1), "/search?q=brave", "/preview/" + post.Token, "/admin/posts/1", "/admin/posts/1/cards"} {
			staff.Get(path).Is(http.StatusOK, `1984. Rated 5* by &lt;b&gt;us&lt;/b&gt;: <em>brave</em>, <strong>new</strong>, <a href="/tags">more</a>`)
		}
		s.Get("/feed.xml").Is(http.StatusOK, "&lt;em&gt;brave", s.Base+"/tags")
	})
}

func TestCopyingAPostAndSeeingWhatIsSoldOut(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.supplier.Set(rig.ISBN(2), "stock", 0)
		post, staff := s.save(models.Content{Title: "March", Intro: "Spring.", Tags: []string{"Monthly"}, Picks: picks(rig.ISBNs(2)...), PublishedAt: new(s.clock.Now())}), s.editor()
		button := staff.Get("/admin/posts/1").Form("[action$=copy]")
		button.Press("")
		copied := button.Press("").Is(http.StatusOK, "This is the copy", "March (copy)", "Spring.", "Monthly", "Note 2")
		rig.Equal(t, "a double click leads to", copied.Path, "/admin/posts/2")
		rig.Equal(t, "flagged", copied.Words(".book-row:has(.problem) .name"), "Book 2")
		s.Get("/").Is(http.StatusOK, "!(copy)")
		copied.Form("#editor").Fill("title", "April").Press("publish")
		s.Get("/posts/april").Is(http.StatusOK, "Note 1")
		staff.Get("/admin/posts/1").Form("[action$=copy]").Press("").Form("#editor").Fill("title", "May").Press("publish")
		s.Get("/posts/may").Is(http.StatusOK)
		rig.Equal(t, "the original's version", s.post(post.ID).Version, 1)
	})
}
