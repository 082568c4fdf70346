package tests

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/internal/payments/pretend"
	"shelftalker/tests/rig"
)

// weeklyFiles imports files a week apart, of 60 books that each have one copy. Each week ten more have sold out, and the ten before are back.
func (s *shop) weeklyFiles(weeks int) {
	for week := range weeks {
		counts := slices.Repeat([]int{1}, 60)
		clear(counts[10*week:][:10])
		s.clock.Advance(7 * config.Day)
		s.stock(till(counts...))
	}
}

func TestAShopWithOnlyATillIsToldHowTrueItsSiteIs(t *testing.T) {
	eachShop(t, tillByScript, func(t *testing.T, s *shop) {
		s.addUser("editor@shop.example", "editor")
		freshness := func() *rig.Page { return s.signIn("editor@shop.example").Get("/admin/cache") }
		freshness().Is(http.StatusOK, "Prices and stock are what you have entered")
		s.weeklyFiles(1)
		freshness().Is(http.StatusOK, "Too soon", "needs two files", "!Every hour")

		s.weeklyFiles(5)
		rig.Equal(t, "just after a file", freshness().Words("#till .answer"), "Probably none")
		s.clock.Advance(7 * config.Day)
		page := freshness().Is(http.StatusOK, "of the 50 books", "counted 7 days ago")
		rig.Equal(t, "a week later", page.Words("#till .answer"), "About 8")
		rig.Equal(t, "other intervals", page.Words("#intervals td"), "As now: 7 days apart|About 4|Every day|About 1|Every hour|Probably none")
		rig.Equal(t, "the check", page.Words("#checks tr:last-child td"), "The last 3 files together|About 23|30")

		s.run("", "stock", "undo")
		rig.Equal(t, "after an undo", freshness().Words("#checks tr:last-child td:first-child"), "The last 2 files together")
	})
}

func TestAShopWithoutASupplierIsNotToldOfOne(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		post := s.publish("Picks", rig.ISBNs(2)...)
		s.stock(till(1))
		pages := []string{"/admin/cache", "/admin/books", "/admin" + bookPath(1), "/admin" + bookPath(2), fmt.Sprint("/admin/posts/", post.ID)}
		wordsIn := func(staff *rig.Client) (found []string) {
			var text string
			for _, path := range pages {
				text += staff.Get(path).Is(http.StatusOK).Find("main").Text()
			}
			words := []string{"supplier", "Failing", "Unlisted", "Refresh", "Outdated now?", "What if"}
			return slices.DeleteFunc(words, func(word string) bool { return !strings.Contains(text, word) })
		}
		staff := s.editor()
		rig.Equal(t, "words with a supplier", len(wordsIn(staff)), 6)
		staff.Get("/admin/cache").Is(http.StatusOK, "sold out since the last file")

		s.stop()
		s = s.startServer(tillByScript)
		rig.Equal(t, "words without", fmt.Sprint(wordsIn(s.signIn("editor@shop.example"))), "[]")
	})
}

func TestACopyThatHasProbablyGoneIsConfirmedBeforeItIsPaidFor(t *testing.T) {
	eachSaleShop(t, selling, func(t *testing.T, s *saleShop) {
		for _, counts := range [][]int{{2, 1, 0, 190}, {1, 1, 0, 180}} { // book 1 sells one a day, and book 2 none
			s.clock.Advance(config.Day)
			s.stock(till(counts...))
		}
		s.awaitEstimate()
		s.clock.Advance(time.Hour)
		s.Get(bookPath(1)+"/reserve").Is(http.StatusOK, "!cannot tell")
		s.clock.Advance(4 * config.Day)
		s.Get(bookPath(1)+"/reserve").Is(http.StatusOK, "We cannot tell just now")
		s.signIn("editor@shop.example").Get("/admin"+bookPath(1)).Is(http.StatusOK, "2 copies in 2 days", "All sold since the count?")

		provider := checkoutForm(s.visitor(), 1, 2, 4).Press("")
		rig.Equal(t, "what is paid for", provider.Words("li"), "1 × Title 2 €5.00|1 × Title 4 €5.00")
		status := s.pay(provider, pretend.Succeeded)
		rig.Equal(t, "the lines", kinds(status), "confirm shelf shelf")

		move(s.signIn("editor@shop.example"), "ready", 1)
		rig.Equal(t, "once it is found", s.Get(status.Path).Form("[action$='/pay']").Press("").Words("li"), "1 × Title 1 €5.00")
	})
}

func TestOnlyTheCopiesThatHaveProbablyGoneAreToBeConfirmed(t *testing.T) {
	eachSaleShop(t, "", func(_ *testing.T, s *saleShop) {
		s.clock.Advance(100 * time.Hour)
		s.stock(till(3, 1, 0, 6))
		s.awaitEstimate()
		s.clock.Advance(2 * time.Hour) // in which about four of book 4 are sold
		basket := fillBasket(s.visitor(), 4).Form("main form").Fill(quantityOf(4), "8").Press("true")
		basket.Is(http.StatusOK, "3 copies are on the shelf", "We will order 2 copies")
	})
}
