package tests

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/tests/rig"
)

// statusOf returns a line's status, as its order's page has it. The line must be its order's first.
func statusOf(staff *rig.Client, id int) string {
	return staff.Get(fmt.Sprint("/admin/reservations/", id)).Find("section[data-status]").AttrOr("data-status", "")
}

func TestUndoOnOnePersonsPageLeavesTheOthers(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		s.stock(till(3))
		staff := s.editor()
		for _, name := range []string{"Ann", "Bob", "Cy"} {
			s.reserve(name, 1)
		}
		move(staff, "ready", 1, 2, 3)
		undo(staff.Get("/admin/reservations/2")).Is(http.StatusOK, "is undone")
		rig.Equal(t, "the lines", statusOf(staff, 1)+" "+statusOf(staff, 2)+" "+statusOf(staff, 3), "ready new ready")

		whole := staff.Get(staff.Get("/admin/reservations/1").Find(".history a").AttrOr("href", "/none"))
		rig.Equal(t, "whose lines the step moved", whole.Words(".moved .small bdi"), "Ann|Bob|Cy")
		undo(whole)
		rig.Equal(t, "the lines", statusOf(staff, 1)+" "+statusOf(staff, 2)+" "+statusOf(staff, 3), "new new new")
	})
}

func TestStaffAreAskedToCorrectNewsThatHasBecomeFalse(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		s.stock(till(1, 0))
		s.reserve("Ann", 2)
		for _, c := range []struct{ mailed, then, heard string }{{"ready", "to_order", "ready to collect"}, {"cancelled", "new", "cancelled"}} {
			move(s.staff, c.mailed, 2)
			s.settle()
			s.staff.Get("/admin").Is(http.StatusOK, "!must be told")
			rig.Equal(t, "whom to tell", strings.Contains(move(s.staff, c.then, 2).Words(".moved"), "ann@home.example"), true)
			s.staff.Get("/admin").Is(http.StatusOK, "1 customer must be told")
			s.staff.Get("/admin/reservations?status=follow_up").Is(http.StatusOK, "They last heard that it is "+c.heard).Form(".list form").Press("told")
			s.staff.Get("/admin").Is(http.StatusOK, "!must be told")
		}

		move(s.staff, "cancelled", 2)
		s.settle()
		move(s.staff, "new", 2)
		move(s.staff, "ready", 2).Is(http.StatusOK, "!To follow up") // a true mail is on its way
	})
}

func TestABookThatHasNotArrivedIsNotCollectedWithTheRest(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		s.stock(till(1))
		staff := s.editor()
		s.reserve("Ann", 1)
		s.reserve("Bob", 1)
		move(staff, "ordered", 2)
		move(staff, "collected", 2).Is(http.StatusOK, "Nothing was done")
		rig.Equal(t, "Bob's line", statusOf(staff, 2), "ordered")

		staff.Get("/admin/reservations/2").Form("section form").Press("collected")
		staff.Get("/admin/reservations?status=missing").Is(http.StatusOK, "Ann")
	})
}

func TestCancellingABookThatIsOrderedAsksAndTellsTheShop(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		s.stock(till(1, 0))
		status := s.reserve("Ann", 2)
		s.settle()
		move(s.staff, "ordered", 2)
		question := status.Form("main .stack > form").Press("").Is(http.StatusOK, "We have already ordered this book")
		rig.Equal(t, "the line", statusOf(s.staff, 2), "ordered")
		question.Form("main form").Press("").Is(http.StatusOK, "is cancelled")
		s.settle()
		rig.Equal(t, "the shop's mails", s.subjects(deskAddress), "New reservation R-1|New reservation R-2|Cancelled after it was ordered: R-2")
		s.staff.Get("/admin").Is(http.StatusOK, "1 book was cancelled after you ordered it")
		s.staff.Get("/admin/reservations?status=follow_up").Form(".list form").Press("seen")
		s.staff.Get("/admin").Is(http.StatusOK, "!after you ordered it")
	})
}

func TestTheBasketIsNeverTheAnswerToAPost(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), ordering)
	s.stock(till(3, 1))
	visitor := s.visitor()
	redirects := 0
	page := fillBasket(visitor, 1, 2)
	visitor.CheckRedirect = func(*http.Request, []*http.Request) error {
		redirects++
		return nil
	}
	page = page.Form("main form").Fill(quantityOf(1), "2", "name", "Zoë; \"Z\"", "contact", "zoe@").Press("true")
	page = page.Form("main form").Press(string(rig.ISBN(2))).Is(http.StatusOK, "is updated")
	rig.Equal(t, "redirects", redirects, 2)
	rig.Equal(t, "the name", page.Find("#name").AttrOr("value", ""), "Zoë; \"Z\"")
	rig.Equal(t, "the name for the next person", visitor.Get("/basket").Find("#name").AttrOr("value", ""), "")
}

func TestARequestInWordsBecomesItsBook(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		ask := func(words string) {
			s.Post("/request", url.Values{"name": {"Ann"}, "contact": {"ann@home.example"}, "book": {words}}).Is(http.StatusOK)
		}
		ask("the blue one")
		ask("the green one")
		s.settle()
		edit := func(id int, field, value string) *rig.Page {
			return s.staff.Get(fmt.Sprint("/admin/reservations/", id)).Form("form:has([name="+field+"])").Fill(field, value).Press("")
		}
		s.supplier.Set(rig.ISBN(7), "title", "Moby-Dick")
		s.supplier.Set(rig.ISBN(7), "price", "12.50")
		edit(2, "isbn", string(rig.ISBN(7)))
		s.staff.Get("/admin/reservations?q=moby").Is(http.StatusOK, "R-2")
		s.staff.Get("/admin/reservations/slips?id=2").Is(http.StatusOK, "Moby-Dick", "€12.50")

		edit(3, "title", "").Is(http.StatusUnprocessableEntity, "Give the book a title")
		edit(3, "price", "cheap").Is(http.StatusUnprocessableEntity)
		edit(3, "title", "Parish Walks")
		edit(3, "price", "4,50")
		s.staff.Get("/admin/reservations?q=parish").Is(http.StatusOK, "R-3", "€4.50")
		move(s.staff, "cancelled", 2, 3)
		s.settle()
		rig.Equal(t, "the titles in the mails", s.mail.Has("1 × Moby-Dick") && s.mail.Has("1 × Parish Walks"), true)
	})
}

func TestALineGoesBackToWhereItWas(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		s.stock(till(1, 0))
		enterOrder(s.staff, "Ann", "ann@home.example", "3 x "+string(rig.ISBN(2)))
		s.settle()
		move(s.staff, "ordered", 2)
		mistake := move(s.staff, "ready", 2)
		s.staff.Get("/admin/reservations/2").Form("form:has([name=split])").Press("")
		undo(mistake).Is(http.StatusOK, "is undone", "Ordered (2)")
		s.settle()
		rig.Equal(t, "mails", s.subjects("ann@home.example"), "We have your reservation R-2")

		move(s.staff, "cancelled", 2)
		move(s.staff, "new", 2)
		rig.Equal(t, "an ordered line, reopened", statusOf(s.staff, 2), "ordered")
		move(s.staff, "ready", 2)
		move(s.staff, "collected", 2)
		move(s.staff, "new", 2)
		rig.Equal(t, "a collected special order, reopened", statusOf(s.staff, 2), "ready")
	})
}

func TestUndoingTheSecondOfTwoPartialImports(t *testing.T) {
	eachShop(t, withStockToken, func(_ *testing.T, s *shop) {
		s.putStock("", till(5))
		s.reserve("Ann", 1)
		s.clock.Advance(time.Hour)
		move(s.editor(), "collected", 1)
		for _, count := range []int{4, 9} {
			s.clock.Advance(config.Day)
			s.putStock("?partial=1", till(count)).Is(http.StatusOK)
		}
		s.run("", "stock", "undo").says("Undid")
		s.catchUp()
		s.stockIs(1, "4 in stock")
	})
}

func TestAClockThatWasAheadLeavesNothingBehind(t *testing.T) {
	eachShop(t, settings{"STOCK_TOKEN": "till", "site.yaml": "reservations: { requests_per_day: 1 }\n"}, func(t *testing.T, s *shop) {
		s.putStock("", till(1, 1, 1))
		ann := s.reserve("Ann", 1)
		today := s.clock.Now()

		s.clock.Advance(365 * config.Day)
		s.work()
		rig.Check(t, s.app.Store.Prune(t.Context(), config.Day))
		s.Get(ann.Path).Is(http.StatusOK, "!lapsed")
		s.editor().Get("/admin").Is(http.StatusOK, "clock right?")
		bob := s.reserve("Bob", 2).Is(http.StatusOK)
		s.putStock("", till(1, 1, 2))

		s.clock.Set(today.Add(2 * config.Day))
		staff := s.signIn("editor@shop.example")
		move(staff, "collected", 1)
		s.Get(bookPath(1)).Is(http.StatusOK, "!in stock", "!2027")
		s.reserve("Cy", 3).Is(http.StatusOK)
		s.work()
		s.Get(bob.Path).Is(http.StatusOK, "until 18 March 2026")
		staff.Get("/admin").Is(http.StatusOK, "!clock right?")
	})
}

func TestAClockThatIsBehindChangesNoDate(t *testing.T) {
	eachShop(t, withStockToken, func(_ *testing.T, s *shop) {
		s.putStock("", till(2))
		ann := s.reserve("Ann", 1)
		today := s.clock.Now()
		for range 2 {
			s.clock.Set(today.AddDate(-20, 0, 0))
			s.work()
			s.clock.Set(today)
			s.work()
		}
		s.Get(ann.Path).Is(http.StatusOK, "2 Mar 2026, 09:00", "until 16 March 2026")
		s.Get(bookPath(1)).Is(http.StatusOK, "!2006")
	})
}

func TestAFormsPriceExpires(t *testing.T) {
	eachShop(t, ordering, func(_ *testing.T, s *shop) {
		s.supplier.Set(rig.ISBN(1), "price", "7.77")
		s.publish("Picks", rig.ISBN(1))
		form := s.reserveForm(1)
		s.supplier.Fail(rig.Reply(http.StatusBadGateway, ""))
		s.clock.Advance(200 * config.Day)
		form.Press("").Is(http.StatusOK, "Your reservation", "!7.77")
	})
}

func TestUndoingASplitJoinsTheLineAgain(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff := s.editor()
		enterOrder(staff, "Ann", "ann@home.example", string(rig.ISBN(99))+" x 3 for her class")
		move(staff, "ordered", 1)
		split := func() *rig.Page { return staff.Get("/admin/reservations/1").Form("form:has([name=split])").Press("") }
		join := split().Form("form:has([name=join])")
		for range 2 { // a double click
			page := join.Press("").Is(http.StatusOK)
			rig.Equal(t, "the lines", page.Words(".quantity, .badge"), "3 ×|Ordered")
		}

		join = split().Form("form:has([name=join])")
		staff.Get("/admin/reservations/1").Form("form:has([value=ready])").Press("ready")
		rig.Equal(t, "lines, once one has moved", join.Press("").Find("[data-status]").Length(), 2)
	})
}
