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
		rig.Equal(t, "other intervals", page.Words("#intervals td"), "Your usual: 7 days apart|About 4|Every day|About 1|Every hour|Probably none")
		rig.Equal(t, "the check", page.Words("#checks tr:last-child td"), "The last 3 estimates together|19|30")

		s.run("", "stock", "undo")
		rig.Equal(t, "after an undo", freshness().Words("#checks tr:last-child td:first-child"), "The last 2 estimates together")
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
		s.signIn("editor@shop.example").Get("/admin"+bookPath(1)).Is(http.StatusOK, "2 copies in 2 days", "All gone by now?")

		provider := checkoutForm(s.visitor(), 1, 2, 4).Press("")
		rig.Equal(t, "what is paid for", provider.Words("li"), "1 × Title 2 €5.00|1 × Title 4 €5.00")
		status := s.pay(provider, pretend.Succeeded)
		rig.Equal(t, "the lines", kinds(status), "confirm shelf shelf")

		staff := s.signIn("editor@shop.example")
		staff.Get("/admin/reservations").Is(http.StatusOK, "Probably sold since the count of 4 Mar", "!free copy")
		move(staff, "ready", 1)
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

// sellingFast leaves book 1 with one copy, on a count that is five days old, after it has sold two a day.
func (s *shop) sellingFast() {
	for _, count := range []int{5, 3, 1} {
		s.clock.Advance(config.Day)
		s.stock(till(count, 1))
	}
	s.awaitEstimate()
	s.clock.Advance(5 * config.Day)
}

func TestOnlyANewCountEndsTheDoubt(t *testing.T) {
	for name, c := range map[string]struct {
		then    func(*shop)
		doubted bool
	}{
		"nothing":          {func(*shop) {}, true},
		"a list of prices": {func(s *shop) { s.stock(fmt.Sprintf("ISBN,Price\n%s,6.00\n%s,6.00\n", rig.ISBN(1), rig.ISBN(2))) }, true},
		"a whole file":     {func(s *shop) { s.stock(till(1, 1)) }, false},
		"a delivery":       {func(s *shop) { s.stock(till(2), "--partial") }, false},
		"that, undone": {func(s *shop) {
			s.stock(till(2), "--partial")
			s.run("", "stock", "undo")
			s.catchUp()
		}, true},
		"a count by staff": {func(s *shop) {
			s.editor().Get("/admin"+bookPath(1)).Form("#correction").Fill("count", "1").Press("")
		}, false},
	} {
		t.Run(name, func(t *testing.T) {
			eachShop(t, tillByScript, func(t *testing.T, s *shop) {
				s.sellingFast()
				c.then(s)
				s.awaitEstimate()
				rig.Equal(t, "doubted", strings.Contains(s.Get(bookPath(1)+"/reserve").Body, "We cannot tell just now"), c.doubted)
			})
		})
	}
}

func TestAParcelWithADoubtfulCopyAsksForNothingYet(t *testing.T) {
	eachSaleShop(t, irishPostage, func(_ *testing.T, s *saleShop) {
		s.sellingFast()
		fillBasket(s.visitor(), 1).Is(http.StatusOK, "You pay nothing until your books are ready")
		checkoutForm(s.visitor(), 1, 2).Fill(toDublin...).Press("")
		s.stock(till(0, 1))
		s.signIn("editor@shop.example").Get("/admin/reservations").Is(http.StatusOK, "The stock has no free copy")
	})
}

func TestAQuietShopsDaysAllCount(t *testing.T) {
	eachShop(t, tillByScript, func(_ *testing.T, s *shop) {
		for _, count := range []int{3, 3, 3, 3, 1} {
			s.clock.Advance(3 * config.Day)
			s.stock(till(count))
		}
		s.awaitEstimate()
		s.editor().Get("/admin"+bookPath(1)).Is(http.StatusOK, "2 copies in 12 days", "Very unlikely")
	})
}

func TestAFileThatNeverHasQuantitiesIsNotAskedToWait(t *testing.T) {
	eachShop(t, tillByScript, func(t *testing.T, s *shop) {
		for range 2 {
			s.clock.Advance(config.Day)
			s.stock(fmt.Sprintf("ISBN,Price\n%s,6.00\n", rig.ISBN(1)))
		}
		rig.Equal(t, "the stock's date", s.app.Store.StockState().CountedAt, s.clock.Now())
		s.editor().Get("/admin/cache").Is(http.StatusOK, "a column for the quantity", "!Too soon")
	})
}
