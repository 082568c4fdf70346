package tests

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"shelftalker/config"
	"shelftalker/internal/orders"
	"shelftalker/internal/upgrade"
	"shelftalker/tests/rig"
)

func enterOrder(staff *rig.Client, name, contact, books string) *rig.Page {
	return staff.Get("/admin/reservations/new").Form("main form").Fill("name", name, "contact", contact, "books", books).Press("")
}

// deskShop has three orders: R-1 has lines 1 to 3, R-4 has lines 4 and 5, and R-6 was asked for in words.
func deskShop(s *shop) *rig.Client {
	s.stock(till(2, 1, 0))
	staff := s.editor()
	checkOut(fillBasket(s.visitor(), 1, 2, 3), "Zoë O’Brien", "Zoe@home.example")
	enterOrder(staff, "Bob <b>", "+44 (0)20 7946-0000", fmt.Sprintf("%s\n2 x %s\n%[2]s", rig.ISBN(1), rig.ISBN(3))).Is(http.StatusOK, "Saved")
	enterOrder(staff, "Cy", "", "=The one about whales").Is(http.StatusOK, "left no contact")
	return staff
}

func TestTheDeskFindsLines(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		staff := deskShop(s)
		staff.Get("/admin/reservations").Is(http.StatusOK, "Writer 2 · "+string(rig.ISBN(2))+" · Crime", "New (6)", "Bob &lt;b&gt;", "ring to tell them")
		move(staff, "collected", 1)
		enterOrder(staff, "Ольга 村上", "", "1984").Is(http.StatusOK)
		for query, want := range map[string]string{
			"zoe obrien": "2 3 1", "ZOE@HOME.EXAMPLE": "2 3 1", "020 7946 0000": "4 5", "7946": "4 5", "R-4": "4 5", "r4": "4 5", "#4": "4 5", "4": "4 5",
			"whales": "6", "title 3 bob": "5", string(rig.ISBN(1)): "4 1", string(rig.ISBN(1)) + "51299": "4 1", "R-5": "", "2": "", "%": "", "nobody": "",
			"ОЛЬГА": "7", "村上": "7",
		} {
			var ids []string
			for _, box := range staff.Get("/admin/reservations?q=" + url.QueryEscape(query)).Is(http.StatusOK).Find(".list [name=id]").EachIter() {
				ids = append(ids, box.AttrOr("value", ""))
			}
			rig.Equal(t, query, strings.Join(ids, " "), want)
		}
	})
}

func TestTheMorningsPapersAndADelivery(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		staff := deskShop(s)
		staff.Get("/admin/reservations/1").Form("form:has([name=note])").Fill("note", "Owes us a pound").Press("")
		pick := staff.Get("/admin/reservations/pick-list").Is(http.StatusOK, "Owes us")
		rig.Equal(t, "the pick list", pick.Words(".name"), "=The one about whales|Title 2|Title 1|Title 1")
		slips := staff.Get(pick.Find("a[href*=slips]").AttrOr("href", "")).Is(http.StatusOK, "€10.00", "Still to come: 3 × Title 3", "!Owes us")
		rig.Equal(t, "the slips", slips.Words(".slip h2"), "Zoë O’Brien|Bob <b>|Cy")

		move(staff, "to_order", 6)
		toOrder := staff.Get("/admin/reservations/to-order").Is(http.StatusOK, "without an ISBN is left out")
		s.reserve("Di", 3) // after the page was opened
		rig.Equal(t, "the file", staff.Get(toOrder.Find("a[href*=csv]").AttrOr("href", "")).Body, "isbn,quantity\n"+string(rig.ISBN(3))+",4\n")
		rig.Equal(t, "who is left", toOrder.Form(".bulk form").Press("").Is(http.StatusOK, "Marked as ordered").Words(".paper .end bdi"), "Cy|Di")
		rig.Equal(t, "what is left", staff.Get("/admin/reservations/to-order.csv").Body, "isbn,quantity\n"+string(rig.ISBN(3))+",1\n")

		scan := func(n int) *rig.Page { return staff.Get("/admin/reservations?q=" + string(rig.ISBN(n))) }
		for _, name := range []string{"Zoë O’Brien, who wants 1 copy", "Bob &lt;b&gt;, who wants 3 copies", "Di, who wants 1 copy"} {
			scan(3).Is(http.StatusOK, "“Title 3” is for "+name).Form(".whose form").Press("ready").Is(http.StatusOK, "scan the next", "autofocus", "!is for")
		}
		scan(3).Is(http.StatusOK, "Nobody is waiting")

		s.reserve("Ed", 2)
		scan(2).Is(http.StatusOK, "is for Ed", "The one on the shelf is held for Zoë")
		move(staff, "to_order", 2).Is(http.StatusOK, "ring or write to", "Zoe@home.example")
		staff.Get("/admin/reservations/to-order").Is(http.StatusOK, "now has 1 free copy")
	})
}

func TestLinesMoveInBulkAndAMistakeIsUndone(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		staff := deskShop(s)
		move(staff, "ready").Is(http.StatusOK, "Tick some lines first")
		move(staff, "nonsense", 1, 2).Is(http.StatusOK, "Nothing was done")
		move(staff, "ordered", 3, 5)
		move(staff, "cancelled", 6)
		s.clock.Advance(config.Day)
		s.stock(till(2, 1, 1)) // line 3's book arrives
		mistake := move(staff, "collected", 1, 2, 3, 6).Is(http.StatusOK, "Done for some of the lines")
		rig.Equal(t, "what the move skipped", mistake.Words(".moved li"), "R-6 · =The one about whales · Cancelled")
		move(staff, "new", 2)
		undone := undo(mistake).Is(http.StatusOK, "Done for some of the lines", "New (3)", "Ordered (2)")
		rig.Equal(t, "what the undo skipped", undone.Words(".moved li"), "R-1 · Title 2 · Held on the shelf")
		undo(mistake).Is(http.StatusOK, "Nothing was undone")

		order := staff.Get("/admin/reservations/3").Is(http.StatusOK, "Reservation R-1", "kept until 16 March 2026")
		rig.Equal(t, "a line's history", order.Words("section:last-child .history li"), "2 Mar 2026, 09:00 · Requested · Customer|"+
			"2 Mar 2026, 09:00 · Marked as ordered · editor@shop.example|3 Mar 2026, 09:00 · Marked as collected · editor@shop.example|"+
			"3 Mar 2026, 09:00 · The last step was undone · editor@shop.example")
		order.Form("section form").Press("extend").Is(http.StatusOK, "Reservation R-1", "!kept until 16 March 2026")

		note := func() *rig.Form { return order.Form("form:has([name=note])") }
		note().Fill("note", strings.Repeat("n", 1001)).Press("").Is(http.StatusUnprocessableEntity, "the limit is 1000")
		note().Fill("note", "Mine").Press("").Is(http.StatusOK, "Saved")
		note().Fill("note", "Theirs").Press("").Is(http.StatusUnprocessableEntity, "Mine", "Theirs").Form("form:has([name=note])").Press("").Is(http.StatusOK, "!Mine")
		s.Get(order.Find("a[href^='/reservations/']").AttrOr("href", "")).Is(http.StatusOK, "!Theirs")

		split := staff.Get("/admin/reservations/5").Form("form:has([name=split])").Fill("split", "1")
		rig.Equal(t, "the lines after a split", kinds(split.Press("").Is(http.StatusOK, "2 ×")), "shelf order order")
		split.Press("").Is(http.StatusUnprocessableEntity, "has just been changed")

		for _, back := range []string{"https://elsewhere.example/", "//elsewhere.example/admin/reservations", "/admin/logout"} {
			rig.Equal(t, "where "+back+" leads", staff.Post("/admin/reservations/1", url.Values{"to": {"extend"}, "back": {back}}).Path, "/admin/reservations")
		}
	})
}

func TestAMoveNamesTheFirstLinesThatItSkipped(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		staff := s.editor()
		enterOrder(staff, "Ann", "", strings.Join(strings.Split("ABCDEFGHIJKL", ""), " <book>\n")+" <book>")
		all := []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}
		move(staff, "cancelled", all...)
		refused := move(staff, "ready", all...).Is(http.StatusOK, "Nothing was done", "J &lt;book&gt;", "!K &lt;book&gt;", "and 2 more", "!Undo")
		rig.Equal(t, "the messages", refused.Find(".notice").Length(), 1)
		rig.Equal(t, "one line", move(staff, "ready", 2).Words(".moved li"), "R-1 · B <book> · Cancelled")
		staff.Get("/admin/reservations?done=mail-gone&skipped=2").Is(http.StatusOK, "its mail had already gone", "are unchanged:", "B &lt;book&gt;")
		for _, query := range []string{"skipped=x", "skipped=99", "skipped=1&more=x", strings.Repeat("skipped=1&", 11)} {
			rig.Equal(t, query, staff.Get("/admin/reservations?"+query).Is(http.StatusOK).Find(".moved").Length(), 0)
		}
	})
}

func TestAnOrderAtTheCounterIsChecked(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		s.stock(till(2))
		staff := s.editor()
		enterOrder(staff, "", "nonsense", "Emma\n\n9780141439519").
			Is(http.StatusUnprocessableEntity, "customer’s name.", "or nothing", "Line 3: That is not an ISBN: its check digit", "Emma")
		form := staff.Get("/admin/reservations/new").Form("main form").Fill("name", "Ann", "books", fmt.Sprintf("%s x3\n%s", rig.ISBN(1), rig.ISBN(9)))
		form.Press("")
		rig.Equal(t, "the lines, sent twice", kinds(form.Press("")), "shelf order order")
		staff.Get("/admin/reservations").Is(http.StatusOK, "New (3)", "Book 9")
	})
}

func TestOnePersonsRecordsAreErased(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		s.stock(till(2, 0))
		status := s.reserve("Ann", 1)
		s.staff.Get("/admin/reservations/2").Form("form:has([name=note])").Fill("note", "Lives at the mill").Press("")
		enterOrder(s.staff, "Annie Smith", "ANN@home.example", "The one her mother wrote")
		enterOrder(s.staff, "Annabel", "", "Any")
		s.askToBeTold(2, "ann@home.example")
		s.askToBeTold(2, "only@home.example")
		s.settle()
		mails := s.mail.String()

		find := func(text string) *rig.Page {
			return s.staff.Get("/admin/reservations/erase?q=" + url.QueryEscape(text))
		}
		find("title").Is(http.StatusOK, "Nothing is stored")
		find("smith").Is(http.StatusOK, "Ann, Annie Smith", "Reserved books: 2, of which open: 2. Back-in-stock mails: 1").Form(".list form").Press("").Is(http.StatusOK, "are erased")
		find("only@home.example").Form(".list form").Press("")
		find("annabel").Form(".list form").Press("")
		s.staff.Post("/admin/reservations/erase", url.Values{"person": {""}})
		s.settle()
		s.isNowhere("ann@", "ann home", "annie", "annabel", "only", "mill", "mother")
		rig.Equal(t, "mails", s.mail.String(), mails)
		s.Get(status.Path).Is(http.StatusOK, "is cancelled", "!Ann")
		s.Get(s.status.Path).Is(http.StatusOK, readerAddress)
		s.stockIs(1, "1 in stock")
	})
}

func TestTheDeskPagesThroughAWordThatNearlyEverybodyHas(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		const total = 1100 // more than a search takes for a rare word
		var old upgrade.Orders
		for id := 1; id <= total; id++ {
			row := map[string]any{
				"id": id, "token": fmt.Sprint("token", id), "isbn": "", "title": "Walks", "kind": "confirm", "status": "new",
				"name": fmt.Sprint("Reader n", id, "x"), "email": "reader@home.example", "phone": "", "erased": 0,
				"seen_price": "{}", "checked_price": "{}", "created_at": s.clock.Now(), "closed_at": nil,
			}
			if id%400 != 0 {
				row["status"] = "collected"
				row["closed_at"] = s.clock.Now()
			}
			rig.Check(t, old.Add("reservations", row))
		}
		rig.Check(t, s.app.DB.Transaction(old.Write))

		for _, c := range []struct {
			words string
			page  int
			want  string
		}{
			{"reader", 1, "[400 800 1100] true"},
			{"reader", 0, "[400 800 1100] true"},
			{"walks home", 2, "[1099 1098 1097] true"},
			{"reader home", 367, "[2 1] false"},
			{"reader", 400, "[] false"},
			{"reader n800x walks", 1, "[800] false"},
			{"reader hills", 1, "[] false"},
		} {
			found, err := s.app.Store.OrderStore().Search(t.Context(), orders.Search{Words: c.words}, c.page, 3)
			rig.Check(t, err)
			var ids []int64
			for _, line := range found.Items {
				ids = append(ids, line.ID)
			}
			rig.Equal(t, fmt.Sprint(c.words, ", page ", c.page), fmt.Sprint(ids, found.More), c.want)
		}
	})
}
