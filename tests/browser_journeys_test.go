package tests

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

func TestPricesUpdateInPlace(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), settings{"cache.yaml": dailyTTL})
	s.publish("Picks", rig.ISBNs(12)...)
	b := openBrowser(t, s.Base)
	const requests = `performance.getEntriesByType("resource").filter((r) => /live/.test(r.name)).length`
	rig.Equal(t, "extra requests of a view that refreshes nothing", b.visit("/posts/picks").eval(requests), "0")

	for i, width := range []int64{1200, 320} {
		s.clock.Advance(2 * config.Day)
		price := fmt.Sprint(1234+i, ".00")
		s.supplier.Set(rig.ISBN(1), "price", price, "stock", i*12)
		release := s.supplier.Hold()
		rig.Equal(t, "the page waits for the supplier", strings.Contains(b.sized(width, 900).visit("/posts/picks").words(".price"), price[1:]), false)
		release()
		b.sees(".price", price[1:]).sees("#announcer[aria-live=polite]", "Book 1 is now: €1,"+price[1:])
		rig.Equal(t, "books announced", strings.Count(b.words("#announcer"), "is now"), 1)
		rig.Equal(t, "layout shift", b.eval(`new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done(shifted))))`), "0")
		s.clock.Eventually(t, "the fetch has ended, so that the next view cannot join it", s.app.Cache.Idle)
	}
	rig.Equal(t, "console errors", b.console.String(), "")
}

func TestAVisitorFindsAndReservesABookByKeyboard(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), settings{"cache.yaml": "max_wait: 30s\n"})
	s.publish("Picks", rig.ISBNs(12)...)
	s.addUser("editor@shop.example", models.Editor)
	b := openBrowser(t, s.Base).sized(375, 700)
	b.visit("/posts/picks")
	weight, err := strconv.Atoi(b.eval(`performance.getEntries().reduce((sum, e) => sum + (e.encodedBodySize ?? 0), 0)`))
	if err != nil || weight < 2000 || weight > 50_000 {
		t.Errorf("a post of 12 books weighs %d bytes (%v)", weight, err)
	}
	t.Logf("a post of 12 books weighs %d bytes", weight)

	b.visit("/").tabTo(".featured h2 a").keys("\r").sees("h1", "Picks")
	b.tabTo("input[type=search]").keys("author 7\r").sees("h1", "Search")
	rig.Equal(t, "books found", b.words(".pick h3"), "Book 7")
	b.tabTo("[data-reserve]").keys("\r").sees("h1", "Reserve and collect")
	b.tabTo("#name").keys("A. Reader\treader@home.example\r").sees("main", "putting it aside")
	status := b.eval("location.pathname")
	rig.Equal(t, "cookies", b.eval("document.cookie"), "")

	b.visit("/admin/reservations").signIn("editor@shop.example").sees("main", "A. Reader")
	b.tabTo("[value=ready]").keys("\r").sees("main", "Marked as ready")
	b.visit(status).sees("main", "ready to collect")
	rig.Equal(t, "console errors", b.console.String(), "")
}

func TestABooksellersJourney(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.addUser("editor@shop.example", models.Editor)
	first := openBrowser(t, s.Base)
	b := first.newTab().visit("/admin").signIn("editor@shop.example").sees("h1", "Today")
	b.click("main .primary").sees("h2", "Books").typeIn("#title", "Ten for winter")

	// Scans do not wait for the supplier, and a note typed meanwhile stays.
	release := s.supplier.Hold()
	for n := range 6 {
		b.typeIn("#find", string(rig.ISBN(n+1))+"\r")
	}
	b.sees("#rows .name", string(rig.ISBN(6))).typeIn("#"+noteOn(1), "Typed while waiting")
	release()
	b.sees("#rows .name", "Book 1|Book 2|Book 3|Book 4|Book 5|Book 6")
	b.typeIn("#find", "Book 17\r").sees("#report", "Author 17").click("#report button").sees("#announcer", "Book 17 is added")
	b.click("#lists summary").typeIn("#paste", fmt.Sprintf("%s\r978014143951\r%s\r%s\r%s", rig.ISBN(7), rig.ISBN(8), rig.ISBN(9), rig.ISBN(10)))
	b.click("[data-list]").sees("#report", "12 digits").sees("#rows .name", "Book 17|Book 7|Book 8|Book 9|Book 10")

	b.click("#rows li:last-child [value^=remove]").typeIn("#rows li:first-child [value^=down]", "\r\r").sees("#announcer", "Book 1 is now number 3 of 10")
	b.eval("scrollTo(0, 300)")
	b.do(chromedp.DragAndDrop(chromedp.CSS("#rows li:nth-child(2) .grip"), chromedp.CSS("#rows li:first-child .grip")))
	const order = "Book 3|Book 2|Book 1|Book 4|Book 5|Book 6|Book 17|Book 7|Book 8|Book 9"
	rig.Equal(t, "order", b.words("#rows .name"), order)
	rig.Equal(t, "console errors", b.console.String(), "")

	// The tab is closed, and the work is offered back.
	b.close()
	b = first.visit("/admin/posts/new").sees("#unsaved", "Ten for winter").click("[data-restore]").sees("#rows .name", order)
	b.click(".actions [value=publish]").sees("main", "The post is published")
	rig.Equal(t, "the public page", s.Get("/posts/ten-for-winter").Is(http.StatusOK, "Typed while waiting").Words(".pick h3"), order)
	rig.Equal(t, "work left in the browser", b.eval("localStorage.length"), "0")

	// A colleague saves first.
	b.typeIn("#intro", "My introduction")
	editPost(s.signIn("editor@shop.example"), 1).Fill("intro", "Their introduction").Press("save")
	b.click(".actions [value=save]").sees("#conflict", "Their introduction").click("#conflict button").sees("main", "The post is published")
	s.Get("/posts/ten-for-winter").Is(http.StatusOK, "My introduction")

	// The sign-in lapses, between scans.
	s.clock.Advance(models.SessionLength)
	b.typeIn("#"+noteOn(2), "Written late").typeIn("#find", string(rig.ISBN(20))+"\r"+string(rig.ISBN(21))+"\r").sees("#paste", string(rig.ISBN(20))+"\n"+string(rig.ISBN(21)))
	b.click(".actions [value=save]").signIn("editor@shop.example").sees("#"+noteOn(2), "Written late")
	b.click("[data-list]").sees("#rows .name", "Book 21").click(".actions [value=save]").sees("main", "The post is published")
	s.Get("/posts/ten-for-winter").Is(http.StatusOK, "Written late", "Book 20")
}
