package tests

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"shelftalker/config"
	"shelftalker/tests/rig"
)

func TestACorrectionOutlivesRefreshes(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		staff, page := s.editor(), "/admin"+bookPath(1)
		s.publish("Picks", rig.ISBN(1))
		stale := staff.Get(page).Form("form.panel")
		staff.Get(page).Form("form.panel").Fill("title", "Our title").Attach("picture", picture(s.t, 200, 300)).Press("").Is(http.StatusOK, "Saved")
		s.supplier.Set(rig.ISBN(1), "title", "Their title", "authors", []string{"Their author"}, "price", "99.00")
		editPost(staff, 1).Fill("intro", "Unsaved").Press("refresh").Is(http.StatusOK, "up to date", "Unsaved")
		stale.Fill("description", "A colleague's words").Press("")
		s.Get("/posts/picks").Is(http.StatusOK, "Our title", "Their author", "€99.00", "/images/")

		staff.Get(page).Form("form.panel").Fill("title", "", "remove_picture", "on").Press("")
		s.Get("/posts/picks").Is(http.StatusOK, "Their title", "!/images/")
	})
}

func TestABookEnteredByHandIsShownUntilTheSupplierHasIt(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		staff := s.editor()
		page := staff.Get("/admin/books/new").Form("main form").Fill("isbn", "123", "price", "lots", "authors", "A Neighbour").Press("").
			Is(http.StatusUnprocessableEntity, "3 digits", "Give the book a title", "A Neighbour")
		page.Form("main form").Fill("isbn", string(rig.ISBN(99)), "title", "Parish Notes", "price", "4,50", "stock", "in_stock").Press("").Is(http.StatusOK)
		staff.Get("/admin/books/new").Form("main form").Fill("isbn", string(rig.ISBN(99)), "title", "Parish Notes").Press("").
			Is(http.StatusUnprocessableEntity, "has this ISBN already")
		s.publish("Local", rig.ISBN(99))
		s.Get("/posts/local").Is(http.StatusOK, "Parish Notes", "A Neighbour", "€4.50", "In stock")

		s.supplier.Set(rig.ISBN(99), "title", "PARISH NOTES", "price", "6.00", "stock", 0)
		staff.Post("/admin"+bookPath(99), url.Values{"refresh": {"now"}}).Is(http.StatusOK, "up to date")
		s.Get("/posts/local").Is(http.StatusOK, "Parish Notes", "€6.00", "Sold out")
	})
}

func TestStaffSeeWhatNeedsAttention(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff := s.editor()
		staff.Get("/admin").Is(http.StatusOK, "Nothing at all")
		s.supplier.Set(rig.ISBN(2), "stock", 0)
		s.publish("Picks", append(rig.ISBNs(3), rig.ISBN(99))...)
		s.supplier.Fail(rig.Reply(http.StatusInternalServerError, ""))
		staff.Post("/admin"+bookPath(3), url.Values{"refresh": {"now"}}).Is(http.StatusOK, "did not give a usable answer", "500")

		staff.Get("/admin").Is(http.StatusOK, "with 1 book sold out", "1 book could not be checked", "1 published book without a title")
		for query, want := range map[string]string{
			"show=sold-out": "Book 2", "show=failing": "Book 3", "show=untitled": "ISBN " + string(rig.ISBN(99)),
			"q=author+3": "Book 3", "q=" + string(rig.ISBN(1)): "Book 1",
		} {
			rig.Equal(t, query, staff.Get("/admin/books?"+query).Is(http.StatusOK, "in 1 post").Words("a.name"), want)
		}
	})
}

// openLibrary knows a title and a cover for every book, and counts the calls for each.
func openLibrary(t *testing.T, status int) (yaml string, lookups, covers *atomic.Int64) {
	lookups, covers = new(atomic.Int64), new(atomic.Int64)
	cover := picture(t, 600, 900)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/cover.png" {
			covers.Add(1)
			_, _ = w.Write(cover)
			return
		}
		lookups.Add(1)
		w.WriteHeader(status)
		fmt.Fprintf(w, `{%q: {"title": "The library's title", "authors": [{"name": "The library's author"}], "cover": {"large": "http://%s/cover.png"}}}`,
			r.FormValue("bibkeys"), r.Host)
	}))
	t.Cleanup(server.Close)
	return "details: [openlibrary]\nopenlibrary: { url: " + server.URL + " }\n", lookups, covers
}

func TestDetailsAndCoversAreFetchedOnceAndFillOnlyGaps(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, first *shop) {
		yaml, lookups, covers := openLibrary(t, http.StatusOK)
		first.stop()
		s := first.startServer(settings{"supplier.yaml": first.supplier.Settings() + yaml})
		s.supplier.Set(rig.ISBN(1), "authors", nil)
		s.publish("Picks", rig.ISBN(1))
		s.shows("/posts/picks", "/images/")
		page := s.Get("/posts/picks").Is(http.StatusOK, "Book 1", "The library&#39;s author", "!cover.png", "og:image")
		cover := s.Get(page.Find(".cover img").AttrOr("src", "")).Is(http.StatusOK)
		rig.Equal(t, "the cover's type and life", cover.Header.Get("Content-Type")+" "+cover.Header.Get("Cache-Control"), "image/jpeg public, max-age=31536000, immutable")

		s.clock.Advance(90 * config.Day)
		s.app.Cache.Refresh(t.Context(), rig.ISBNs(1), nil)
		_, err := s.app.Filler.Details(t.Context(), nil)
		rig.Check(t, err)
		rig.Check(t, s.app.Filler.Covers(t.Context()))
		rig.Equal(t, "look-ups and covers", fmt.Sprint(lookups.Load(), covers.Load()), "1 1")
	})
}

func TestAFailingSourceOfDetailsBlocksNoPrice(t *testing.T) {
	t.Parallel()
	yaml, _, _ := openLibrary(t, http.StatusInternalServerError)
	supplier := rig.NewSupplier(t, 1)
	s := openShop(t, rig.SQLite(t), settings{"supplier.yaml": supplier.Settings() + yaml})
	s.publish("Picks", rig.ISBN(1))
	s.clock.Eventually(t, "the failure is logged", func() bool { return s.log.Has("a source of details failed") })
	s.Get("/posts/picks").Is(http.StatusOK, "Book 1", "€12.50", "jacket")
}

func TestPostsWorkWithoutASourceOfOffers(t *testing.T) {
	t.Parallel()
	yaml, _, _ := openLibrary(t, http.StatusOK)
	s := openShop(t, rig.SQLite(t), settings{"supplier.yaml": yaml, "cache.yaml": "expire_after: 1h\n"})
	s.publish("Picks", rig.ISBN(1))
	s.shows("/posts/picks", "The library&#39;s title")
	page := s.Get("/posts/picks").Is(http.StatusOK, "Ask us for price and stock", "!Checked")
	rig.Equal(t, "waits for prices", strings.Contains(page.Body, "data-seen"), false)
}
