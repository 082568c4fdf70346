package tests

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/tests/rig"
)

// springNovel is book 2 in a till's file, with a count and a release day. The tests' clock starts on 2 March 2026.
func springNovel(count, day string) string {
	return shelves("$2,,Spring,A. Writer,Fiction,20.00," + count + ",," + day)
}

func preorder(s *shop, name string, namesAndValues ...string) *rig.Page {
	form := s.Get(bookPath(2)+"/reserve").Form("main form").Fill("name", name, "contact", strings.ToLower(name)+"@home.example")
	return form.Fill(namesAndValues...).Press("")
}

func TestABookIsPreorderedUntilItsDay(t *testing.T) {
	eachShop(t, tillOnly, func(t *testing.T, s *shop) {
		s.stock(springNovel("0", "2026-03-05"))
		s.publish("Launch", rig.ISBN(2))
		s.catchUp()
		for _, path := range []string{bookPath(2), "/posts/launch", "/coming-soon", "/search?q=spring", "/books"} {
			s.Get(path).Is(http.StatusOK, "Out 5 March 2026", "!Sold out")
		}
		s.Get("/").Is(http.StatusOK, `href="/coming-soon"`)

		staff := s.editor()
		staff.Get("/admin"+bookPath(2)).Form("#correction").Fill("cap", "2", "dedication", "1").Press("").Is(http.StatusOK)
		ann := preorder(s, "Ann", "dedication-"+string(rig.ISBN(2)), "For <Maya>").Is(http.StatusOK, "Pre-ordered", "For &lt;Maya&gt;", "5 March")
		s.Get(bookPath(2)).Is(http.StatusOK, "1 copy is left to pre-order")
		checkOut(fillBasket(s.visitor(), 2, 2), "Cy", "cy@home.example").Is(http.StatusOK, "We can offer only 1", "!order the rest")
		preorder(s, "Bob").Is(http.StatusOK)
		s.Get("/posts/launch").Is(http.StatusOK, "All our copies have been pre-ordered", "!/reserve")

		desk := staff.Get("/admin/reservations/pre-orders").Is(http.StatusOK, "5 March 2026", "2 to order", "For &lt;Maya&gt;")
		staff.Get(desk.Find("a[href*='.csv']").AttrOr("href", "")).Is(http.StatusOK, string(rig.ISBN(2))+",2")
		desk.Form(".bulk form").Press("").Is(http.StatusOK, "0 to order")

		// The copies come early.
		s.clock.Advance(time.Hour)
		s.stock(springNovel("5", "2026-03-05"))
		s.Get(bookPath(2)).Is(http.StatusOK, "Out 5 March 2026", "!in stock")
		move(staff, "ready", 1, 2)
		s.Get(ann.Path).Is(http.StatusOK, "Put aside until its day", "!Ready to collect")
		warned := move(staff, "collected", 2).Is(http.StatusOK, "should not be handed over")
		rig.Equal(t, "after the warning", statusOf(staff, 2), "ready")
		warned.Form("form:has([name=early])").Press("")
		rig.Equal(t, "all the same", statusOf(staff, 2), "collected")

		s.passTime(3 * config.Day)
		s.shows("/posts/launch", "3 in stock")
		s.catchUp()
		s.Get(bookPath(2)).Is(http.StatusOK, "3 in stock", "!Pre-order", "!pre-order")
		s.Get("/coming-soon").Is(http.StatusOK, "!Spring")
		s.Get("/books?in_stock=1").Is(http.StatusOK, "Spring")
		s.Get(ann.Path).Is(http.StatusOK, "Ready to collect")
	})
}

func TestThoseWhoWaitHearOnceOfANewDay(t *testing.T) {
	eachMailShop(t, func(t *testing.T, m *mailShop) {
		file := func(count, day string) {
			m.clock.Advance(time.Second)
			m.stock(springNovel(count, day))
		}
		file("0", "2026-04-01")
		status := preorder(m.shop, "Ann")
		m.settle()
		heard := func(when string, want int) {
			t.Helper()
			m.settle()
			rig.Equal(t, when, strings.Count(m.subjects("ann@home.example"), "A change of date"), want)
		}

		file("0", "2026-05-01")
		heard("after a new day", 1)
		m.Get(status.Path).Is(http.StatusOK, "1 May 2026")
		file("0", "2026-05-01")
		heard("after the same file", 1)

		for _, day := range []string{"2027-05-01", "2026-05-01"} {
			m.staff.Get("/admin"+bookPath(2)).Form("#correction").Fill("release_date", day).Press("").Is(http.StatusOK)
			m.work()
		}
		heard("after a slip that is put right", 1)

		file("1", "2026-05-01")
		move(m.staff, "ready", 2)
		m.passTime(58 * config.Day)
		m.settle()
		rig.Equal(t, "told before the day that it is ready", strings.Contains(m.subjects("ann@home.example"), "ready"), false)
		m.passTime(3 * config.Day)
		heard("on the day", 1)
		rig.Equal(t, "told that it is ready", strings.Count(m.subjects("ann@home.example"), "ready"), 1)
	})
}

func TestASuppliersReleaseDay(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		s.supplier.Set(rig.ISBN(2), "release_date", "2026-06-01", "stock", 0, "format", "Hardcover")
		s.publish("Launch", rig.ISBN(2))
		s.Get(bookPath(2)).Is(http.StatusOK, "Out 1 June 2026", "Hardback", "!Sold out")
		preorder(s, "Ann").Is(http.StatusOK, "Pre-ordered")

		s.supplier.Set(rig.ISBN(2), "release_date", "2026-07-01")
		s.app.Cache.Refresh(t.Context(), rig.ISBNs(2), nil)
		s.work()
		s.editor().Get("/admin/reservations/1").Is(http.StatusOK, "1 July 2026", "they have not heard")
	})
}

func TestACapStaysWithTheSignedCopies(t *testing.T) {
	eachShop(t, tillOnly, func(t *testing.T, s *shop) {
		const signed = "$2,S-1,Spring,A. Writer,Fiction,25.00,0,Signed,2026-04-01"
		s.nextFile(signed)
		staff := s.editor()
		staff.Get("/admin"+bookPath(2)).Form("#correction").Fill("cap", "1", "dedication", "1").Press("").Is(http.StatusOK)
		preorder(s, "Ann").Is(http.StatusOK)
		cancelled := move(staff, "cancelled", 1)
		preorder(s, "Bob").Is(http.StatusOK)
		undo(cancelled).Is(http.StatusOK, "to be confirmed")
		move(staff, "cancelled", 1)
		move(staff, "new", 1)
		staff.Get("/admin/reservations/pre-orders").Is(http.StatusOK, "1 to order")

		s.nextFile(signed, "$2,N-1,Spring,A. Writer,Fiction,20.00,0,New,2026-04-01")
		s.Get(bookPath(2)+"/reserve").Is(http.StatusOK, "€20.00", "!dedication-")
		rig.Equal(t, "the signed copies", s.Get(bookPath(2)).Words(".listing:contains('Signed') .alert-link"), "All our copies have been pre-ordered.")
	})
}

func TestARequestForAComingBookIsAPreorder(t *testing.T) {
	eachShop(t, tillOnly, func(t *testing.T, s *shop) {
		s.stock(springNovel("0", "2026-12-01"))
		staff := s.editor()
		enterOrder(staff, "Ann", "ann@home.example", "the new one by A. Writer").Is(http.StatusOK)
		rig.Check(t, s.app.Store.OrderStore().Identify(t.Context(), 1, rig.ISBN(2), "Ed"))
		s.passTime(200 * config.Day)
		s.signIn("editor@shop.example").Get("/admin/reservations/pre-orders").Is(http.StatusOK, "Ann", "1 December 2026")
	})
}

func TestAStrangerCannotPreorderWholeDeliveries(t *testing.T) {
	eachShop(t, tillOnly, func(t *testing.T, s *shop) {
		var rows []string
		visitor := s.visitor()
		for n := 1; n <= 5; n++ {
			rows = append(rows, fmt.Sprintf("$%d,,Title %[1]d,,,20.00,15,,2026-03-04", n))
		}
		s.nextFile(rows...)
		form := fillBasket(visitor, 1, 2, 3, 4, 5).Form("main form").Fill("name", "X", "contact", "x@home.example")
		for n := 1; n <= 5; n++ {
			form.Fill(quantityOf(n), "15")
		}
		rig.Equal(t, "the lines", kinds(form.Press("")), "order order order confirm confirm confirm")
		s.editor().Get("/admin").Is(http.StatusOK, "/admin/reservations/flood")
	})
}

func TestADayThatIsWithdrawn(t *testing.T) {
	eachMailShop(t, func(t *testing.T, m *mailShop) {
		m.stock(springNovel("0", "2026-04-01"))
		preorder(m.shop, "Ann")
		m.settle()
		m.nextFile("$2,,Spring,A. Writer,Fiction,20.00,0,,")
		m.settle()
		rig.Equal(t, "the mail says so", m.mail.Has("It is no longer due"), true)
	})
}

func TestADayThatSeemedToComeIsPutOff(t *testing.T) {
	eachMailShop(t, func(t *testing.T, m *mailShop) {
		m.stock(springNovel("1", "2026-04-01"))
		status := preorder(m.shop, "Ann")
		move(m.staff, "ready", 2)
		for _, day := range []string{"2026-03-02", "2026-03-20"} {
			m.staff.Get("/admin"+bookPath(2)).Form("#correction").Fill("release_date", day).Press("").Is(http.StatusOK)
			m.settle()
		}
		m.Get(status.Path).Is(http.StatusOK, "Put aside until its day", "20 March")
		m.staff.Get("/admin/reservations/pre-orders").Is(http.StatusOK, "Ann")
		m.staff.Get("/admin/reservations").Is(http.StatusOK, "!To follow up")
		m.passTime(19 * config.Day)
		m.settle()
		subjects := m.subjects("ann@home.example")
		rig.Equal(t, subjects, fmt.Sprint(strings.Count(subjects, "A change of date"), strings.Count(subjects, "ready")), "1 2")
	})
}
