package tests

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"shelftalker/config"
	shopdb "shelftalker/internal/db"
	"shelftalker/tests/rig"
)

func TestEightVisitorsOnTwoServersGetTwoCopies(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		s.supplier.Set(rig.ISBN(1), "stock", 2)
		s.publish("Picks", rig.ISBN(1))
		servers := []*shop{s, s.startServer(nil)}
		forms, pages := make([]*rig.Form, 8), make([]*rig.Page, 8)
		for i := range forms {
			forms[i] = servers[i%2].visitor().Get(bookPath(1)+"/reserve").Form("main form").Fill("name", "Racer", "contact", fmt.Sprint(i, "@home.example"))
		}
		var race sync.WaitGroup
		for i, form := range forms {
			race.Go(func() { pages[i] = form.Press("") })
		}
		race.Wait()
		losers := slices.DeleteFunc(slices.Clone(pages), func(page *rig.Page) bool { return kinds(page) == "shelf" })
		rig.Equal(t, "losers", len(losers), 6)
		for _, page := range losers {
			page.Is(http.StatusOK, "Shall we order one")
		}
		staff := s.editor()
		rig.Equal(t, "the desk before the losers answer", kinds(staff.Get("/admin/reservations")), "shelf shelf")
		rig.Equal(t, "a loser who agrees", kinds(losers[0].Form("main form").Press("")), "order")
		for _, server := range servers {
			server.shows("/posts/picks", "Sold out")
		}
		move(staff, "cancelled", 1)
		for _, server := range servers {
			server.shows("/posts/picks", "1 in stock")
		}
	})
}

func TestHoldsLastAcrossImports(t *testing.T) {
	eachShop(t, withStockToken, func(t *testing.T, s *shop) {
		files := 0
		nextFile := func(count int) {
			s.clock.Advance(time.Hour)
			files++ // so that each changes something, and can be undone
			s.putFreshStock("", till(count, files)).Is(http.StatusOK)
		}
		nextFile(3)
		s.publish("Picks", rig.ISBN(1))
		staff := s.editor()
		s.reserve("Ann", 1)
		bob := s.reserve("Bob", 1)
		s.catchUp()
		for _, path := range []string{"/posts/picks", "/books", "/sections/poetry", "/search?q=title", bookPath(1)} {
			s.Get(path).Is(http.StatusOK, "1 in stock")
		}
		s.run("", "stock", "export", "-").says("EUR,3,Poetry")

		s.clock.Advance(time.Hour)
		move(staff, "collected", 1)
		s.stockIs(1, "1 in stock") // the file's count still includes Ann's
		nextFile(3)
		s.stockIs(1, "2 in stock") // this count was taken after she collected
		s.run("", "stock", "undo").says("Undid")
		s.catchUp()
		s.stockIs(1, "1 in stock")

		nextFile(0)
		staff.Get("/admin").Is(http.StatusOK, "1 held book is no longer in the stock")
		staff.Get("/admin/reservations?status=missing").Is(http.StatusOK, "Bob", "The till may have sold it")
		s.Get(bob.Path).Is(http.StatusOK, "may have been sold", "!putting it aside")
		nextFile(1)
		staff.Get("/admin").Is(http.StatusOK, "!no longer in the stock")
		s.stockIs(1, "We can order it")
		rig.Equal(t, "the next visitor", kinds(s.reserve("Cy", 1)), "order")
	})
}

func TestTheCopyThatIsPutAsideIsTheLastToBeFlagged(t *testing.T) {
	eachShop(t, ordering, func(_ *testing.T, s *shop) {
		s.stock(till(2))
		staff := s.editor()
		s.reserve("Ann", 1)
		s.reserve("Bob", 1)
		move(staff, "ready", 2)
		s.stock(till(1))
		missing := staff.Get("/admin/reservations?status=missing").Is(http.StatusOK, "Ann", "!Bob")
		missing.Form(".list form").Press("to_order").Is(http.StatusOK, "No reservations here")
		s.stock(till(0), "--force")
		staff.Get("/admin/reservations?status=missing").Is(http.StatusOK, "Bob").Form(".list form").Press("found")
		s.stock(till(0, 1))
		staff.Get("/admin/reservations?status=missing").Is(http.StatusOK, "No reservations here")
	})
}

func TestACopyThatWasOrderedForSomebodyIsNotPromisedToAnother(t *testing.T) {
	eachShop(t, ordering, func(_ *testing.T, s *shop) {
		s.stock(till(0, 1))
		staff := s.editor()
		s.reserve("Ann", 1)
		move(staff, "ordered", 1)
		s.stock(till(2, 1))
		s.stockIs(1, "1 in stock")
		staff.Get("/admin/reservations?status=ordered").Is(http.StatusOK, "seems to have arrived")
		staff.Get("/admin/reservations/pick-list").Is(http.StatusOK, "Ann")
		move(staff, "cancelled", 1)
		s.stockIs(1, "2 in stock")
	})
}

func TestHoldsLastAcrossASync(t *testing.T) {
	eachSyncedShop(t, polling+"max_wait: 30s\n", func(_ *testing.T, s *shop) {
		staff := s.editor()
		s.reserve("Ann", 1)
		s.reserve("Bob", 1)
		s.stockIs(1, "1 in stock")
		s.clock.Advance(time.Minute)
		move(staff, "collected", 1)
		s.stockIs(1, "1 in stock")
		s.nextNight() // which writes nothing for the book, and yet is a new count
		s.shows(bookPath(1), "2 in stock")
		s.supplier.Set(rig.ISBN(1), "stock", 0)
		s.nextNight()
		s.signIn("editor@shop.example").Get("/admin/reservations?status=missing").Is(http.StatusOK, "Bob")
	})
}

func TestStockThatIsEnteredByHandIsPromisedOnce(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		staff := s.editor()
		s.publish("Picks", rig.ISBN(99)) // which the supplier lacks
		edit := func(namesAndValues ...string) *rig.Page {
			s.clock.Advance(time.Minute)
			return staff.Get("/admin" + bookPath(99)).Form("form.panel").Fill(namesAndValues...).Press("")
		}
		rig.Equal(t, "unknown stock", kinds(s.reserve("Ann", 99)), "confirm")
		edit("stock", "sold_out")
		rig.Equal(t, "sold out", kinds(s.reserve("Bob", 99)), "order")
		edit("stock", "in_stock")
		rig.Equal(t, "in stock, uncounted", kinds(s.reserve("Cy", 99))+" "+kinds(s.reserve("Di", 99)), "shelf confirm")

		edit("count", "many").Is(http.StatusUnprocessableEntity, "a whole number")
		edit("count", "3")
		s.stockIs(99, "2 in stock")
		s.clock.Advance(time.Minute)
		move(staff, "collected", 3)
		rig.Equal(t, "the count after a collection", edit("price", "9.00").Find("#count").AttrOr("value", ""), "2")
		s.stockIs(99, "2 in stock")
		edit("count", "3") // the same number as before, counted again
		s.stockIs(99, "3 in stock")
	})
}

func TestUnknownStockIsNotPromised(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		s.supplier.Set(rig.ISBN(1), "stock", nil)
		s.publish("Picks", rig.ISBN(1))
		s.Get(bookPath(1)+"/reserve").Is(http.StatusOK, "We cannot tell just now", "!put it aside")
		rig.Equal(t, "the kind", kinds(s.reserve("Ann", 1).Is(http.StatusOK, "!putting it aside")), "confirm")
	})
}

func TestAReopenedLineDoesNotTakeAnothersCopy(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		s.stock(till(1))
		staff := s.editor()
		ann := s.reserve("Ann", 1)
		for _, reopen := range []func(*rig.Page) *rig.Page{undo, func(*rig.Page) *rig.Page { return move(staff, "new", 1) }} {
			reopen(move(staff, "cancelled", 1)).Is(http.StatusOK, "!no free copy")
			rig.Equal(t, "with the copy still free", kinds(s.Get(ann.Path)), "shelf")
		}
		cancelled := move(staff, "cancelled", 1)
		bob := s.reserve("Bob", 1)
		undo(cancelled).Is(http.StatusOK, "no free copy")
		rig.Equal(t, "Ann and Bob", kinds(s.Get(ann.Path))+" "+kinds(s.Get(bob.Path)), "confirm shelf")
	})
}

func TestAHoldLapsesAndEveryRecordEnds(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) { // it is 2 March, and Book 1 is held
		s.supplier.Set(rig.ISBN(2), "stock", 0)
		s.publish("More", rig.ISBN(2))
		ordered := s.reserve("Bob", 2)
		alert := s.Get(bookPath(2)+"/alert").Form("main form").Fill("contact", "cy@home.example").Press("")
		s.status.Is(http.StatusOK, "until 16 March 2026")
		s.clock.Advance(2 * config.Day)
		s.markReady()
		s.Get(s.status.Path).Is(http.StatusOK, "until 18 March 2026")
		s.settle()

		on := func(day, hour int) {
			s.passTime(time.Date(2026, time.March, day, hour, 0, 0, 0, time.UTC).Sub(s.clock.Now()))
			s.settle()
		}
		sent := "We have your reservation R-1|Your reservation R-1 is ready"
		on(17, 9)
		rig.Equal(t, "mails", s.subjects(readerAddress), sent)
		on(17, 10)
		on(18, 23)
		sent += "|Your reservation R-1 will soon lapse"
		rig.Equal(t, "mails", s.subjects(readerAddress), sent)
		s.stockIs(1, "2 in stock")
		on(19, 0)
		rig.Equal(t, "mails", s.subjects(readerAddress), sent+"|Lapsed: reservation R-1")
		s.stockIs(1, "3 in stock")
		s.Get(s.status.Path).Is(http.StatusOK, "has lapsed")
		s.signIn("editor@shop.example").Get("/admin/reservations/pick-list").Is(http.StatusOK, "To put back").
			Form("form:has([value=put_back])").Press("").Is(http.StatusOK, "!To put back")
		s.Get(ordered.Path).Is(http.StatusOK, "We will order it")

		on(2+181, 0)
		s.Get(ordered.Path).Is(http.StatusOK, "has lapsed", "bob@")
		s.passTime(30 * config.Day)
		rig.Check(t, s.app.Store.Prune(t.Context(), 30*config.Day))
		s.Get(alert.Path).Is(http.StatusOK, "its address is erased")
		s.isNowhere("home.example", "home example", "spam", "Bob", "editor@shop.example")
	})
}

// isNowhere fails if any table that may be about customers, or the change log, holds any of the texts, in any case.
func (s *shop) isNowhere(texts ...string) {
	s.t.Helper()
	tables := []string{"changes"}
	for _, table := range shopdb.Tables() {
		if table.Erasure != shopdb.Impersonal {
			tables = append(tables, table.Name)
		}
	}
	for _, table := range tables {
		var rows []map[string]any
		rig.Check(s.t, s.app.DB.Table(table).Find(&rows).Error)
		for _, text := range texts {
			for _, row := range rows {
				row["token"], row["step"] = "", ""
				if strings.Contains(strings.ToLower(fmt.Sprintf("%s", row)), strings.ToLower(text)) {
					s.t.Errorf("%s has %q: %v", table, text, row)
				}
			}
		}
	}
}

func TestUndoDoesNotTakeAnothersCopy(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		staff := s.editor()
		for i, action := range []string{"to_order", "collected"} {
			n, id := i+1, 2*i+1
			s.supplier.Set(rig.ISBN(n), "stock", 1)
			s.publish(action, rig.ISBN(n))
			ann := s.reserve("Ann", n)
			undo(move(staff, action, id)).Is(http.StatusOK, "is undone")
			mistake := move(staff, action, id)
			s.clock.Advance(time.Minute) // so that Bob's check is a new count
			bob := s.reserve("Bob", n)
			undo(mistake).Is(http.StatusOK, "no free copy")
			rig.Equal(t, "Ann and Bob after "+action, kinds(s.Get(ann.Path))+" "+kinds(s.Get(bob.Path).Is(http.StatusOK, "putting it aside")), "confirm shelf")
		}
	})
}

func TestDeliveriesAndCollectionsBetweenTwoFiles(t *testing.T) {
	eachShop(t, withStockToken, func(t *testing.T, s *shop) {
		nextFile := func(query string, counts ...int) {
			s.clock.Advance(time.Hour)
			s.putFreshStock(query, till(counts...)).Is(http.StatusOK)
			s.clock.Advance(time.Hour)
		}
		nextFile("", 1, 0, 2, 1)
		staff := s.editor()
		enterOrder(staff, "Ann", "", fmt.Sprintf("2 x %s\n3 x %s\n%s\n2 x %s", rig.ISBN(1), rig.ISBN(2), rig.ISBN(3), rig.ISBN(4)))
		rig.Equal(t, "the lines", kinds(move(staff, "ordered", 2, 3).Is(http.StatusOK)), "shelf shelf shelf order")
		move(staff, "ready", 6)
		move(staff, "collected", 1, 4, 6)
		move(staff, "cancelled", 5)
		s.stockIs(4, "1 in stock") // the copy that was ordered and collected was never in the count

		// Book 1's sale hides its delivery, only some of book 2 have come, and the file is partial.
		nextFile("?partial=1", 1, 2, 1)
		s.stockIs(2, "Sold out")
		s.stockIs(3, "1 in stock")
		s.run("", "stock", "undo").says("Undid")
		s.catchUp()
		s.stockIs(3, "1 in stock")
		nextFile("", 1, 2, 1, 1)
		s.stockIs(1, "Sold out")
		staff.Get("/admin/reservations?status=ordered").Is(http.StatusOK, "it seems to have arrived", "Some of the copies seem")
		nextFile("", 0, 2, 1, 1)
		staff.Get("/admin/reservations?status=missing").Form(".list form").Press("found").Is(http.StatusOK, "No reservations here", "Ordered (2)")
	})
}

func TestALineWhoseCopyWentMissingDoesNotLapseWithItsHold(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.stock(till(1, 1))
		ann := s.reserve("Ann", 1)
		s.stock(till(0, 1))
		s.passTime(20 * config.Day)
		rig.Equal(t, "the kind", kinds(s.Get(ann.Path).Is(http.StatusOK, "A bookseller will look", "!lapsed")), "confirm")
	})
}

func TestUndoTakesACopyBackFromALineThatIsOnOrder(t *testing.T) {
	eachShop(t, withStockToken, func(_ *testing.T, s *shop) {
		s.putStock("", till(1))
		s.clock.Advance(time.Hour)
		staff, ann := s.editor(), s.reserve("Ann", 1)
		s.reserve("Bob", 1)
		move(staff, "ready", 1)
		move(staff, "ordered", 2)
		for _, mistake := range []string{"collected", "cancelled"} {
			undo(move(staff, mistake, 1)).Is(http.StatusOK, "is undone", "!Copy missing")
			s.Get(ann.Path).Is(http.StatusOK, "is ready to collect")
			staff.Get("/admin/reservations?status=ordered").Is(http.StatusOK, "Bob", "!arrived")
		}
	})
}

func TestCopiesThatAreCollectedDoNotGoBackOnSale(t *testing.T) {
	eachShop(t, withStockToken, func(_ *testing.T, s *shop) {
		s.putStock("", till(0, 3, 2))
		staff := s.editor()
		enterOrder(staff, "Ann", "", fmt.Sprintf("3 x %s\n3 x %s\n%s", rig.ISBN(1), rig.ISBN(2), rig.ISBN(3)))
		enterOrder(staff, "Bob", "", string(rig.ISBN(3)))
		move(staff, "ordered", 1)
		s.putStock("", till(2, 2, 1)) // part of a delivery, and two books that are each a copy short
		s.clock.Advance(time.Hour)
		move(staff, "ready", 1, 4)
		staff.Get("/admin/reservations?status=missing").Is(http.StatusOK, "Title 3", "Ann", "!Bob")
		move(staff, "collected", 1, 2, 4)
		move(staff, "cancelled", 3)
		for n := range 3 {
			s.Get(bookPath(n+1)).Is(http.StatusOK, "Order it")
		}
	})
}

func TestUndoPutsAParcelBackAsItWas(t *testing.T) {
	eachShop(t, withStockToken, func(t *testing.T, s *shop) {
		s.putStock("", till(1, 1))
		staff, ann := s.editor(), s.reserve("Ann", 1)
		s.reserve("Bob", 1)
		move(staff, "ready", 1, 2) // Bob's came from the wholesaler
		undo(move(staff, "cancelled", 1)).Is(http.StatusOK, "is undone", "Ready (2)", "!Copy missing")
		s.putStock("", till(0, 1))
		undo(move(staff, "found", 1)).Is(http.StatusOK, "is undone", "Ready (2)", "Copy missing (1)")
		rig.Equal(t, "Ann's line", kinds(s.Get(ann.Path)), "shelf")

		staff.Get("/admin"+bookPath(2)).Form("form.panel").Fill("stock", "in_stock").Press("") // without a count
		s.reserve("Cy", 2)
		cancelled := move(staff, "cancelled", 3)
		rig.Equal(t, "Di's line", kinds(s.reserve("Di", 2)), "shelf")
		undo(cancelled).Is(http.StatusOK, "no free copy")
	})
}
