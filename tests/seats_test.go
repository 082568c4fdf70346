package tests

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/internal/orders"
	"shelftalker/internal/payments/pretend"
	"shelftalker/tests/rig"
)

const (
	readingPage = "/events/reading"
	guestList   = "/admin/reservations/guests/1"
)

func (s *saleShop) addReading(seats, price string) {
	newEvent(s.staff, "Reading", "2026-04-01", "19:00", "21:00").Press("publish").Is(http.StatusOK, guestList)
	s.Get(readingPage).Is(http.StatusOK, "!seats left")
	s.staff.Get(guestList).Form("form:has([name=seats])").Fill("seats", seats, "price", price).Press("").Is(http.StatusOK, "Saved")
}

// seatsForm is the basket of a new visitor who wants some seats.
func (s *saleShop) seatsForm(name, seats string) *rig.Form {
	basket := s.visitor().Get(readingPage).Form("form.seats").Fill("quantity", seats).Press("").Is(http.StatusOK, "Wednesday 1 April 2026", "!By post")
	return basket.Form("main form").Fill("name", name, "contact", strings.ToLower(name)+"@home.example")
}

func TestFreeSeatsAreBookedAndTickedOff(t *testing.T) {
	eachSaleShop(t, "", func(t *testing.T, s *saleShop) {
		s.addReading("5", "")
		code := s.Get(readingPage).Is(http.StatusOK, "Free", "5 seats left").Find(".seats [name=isbn]").AttrOr("value", "")
		rig.Equal(t, "the seats' own address leads to", s.Get("/books/"+code).Path, readingPage)
		s.catchUp()
		rig.Equal(t, "in lists and files", strings.Contains(s.Get("/books").Body+s.Get("/search?q=reading").Body+s.Get("/sitemap.xml").Body, code), false)

		tooLate := s.seatsForm("Cy", "2")
		zoe := s.seatsForm("Zoe", "2").Press("").Is(http.StatusOK, "Your booking", "Your seats are booked", "2 seats", "!collect")
		s.seatsForm("Bob", "2").Press("")
		tooLate.Press("").Is(http.StatusOK, "We can offer only 1")
		enterOrder(s.staff, "Al", "0123456789", code)
		s.Get(readingPage).Is(http.StatusOK, "All the seats are taken")
		s.staff.Get("/admin/reservations").Is(http.StatusOK, "!Zoe")
		s.staff.Get("/admin/reservations/pick-list").Is(http.StatusOK, "!Zoe")

		list := s.staff.Get(guestList)
		rig.Equal(t, "the guests", list.Words(".guests .name"), "Al|Bob|Zoe")
		list.Form(".guests li:contains(Bob) form").Press("").Is(http.StatusOK, "Seats taken: 5 of 5. Ticked off: 2.")
		seats := list.Form("form:has([name=seats])")
		seats.Fill("seats", "4").Press("").Is(http.StatusUnprocessableEntity, "fewer seats than are taken")
		s.clock.Advance(time.Hour)
		seats.Fill("seats", "6").Press("").Is(http.StatusOK, "Seats taken: 5 of 6")
		seats.Fill("seats", "9").Press("").Is(http.StatusUnprocessableEntity, "A colleague has just changed")
		s.staff.Post("/admin/posts/1/trash", nil).Is(http.StatusOK, "Save it as cancelled")
		rig.Check(t, s.app.DB.Exec("ALTER TABLE stock_items RENAME TO away").Error) // so that the seats cannot be read
		s.staff.Post("/admin/posts/1/trash", nil).Is(http.StatusInternalServerError)
		rig.Check(t, s.app.DB.Exec("ALTER TABLE away RENAME TO stock_items").Error)
		s.Get(readingPage).Is(http.StatusOK)

		// Two changes in a row make one mail, and a mistake that is put right makes none.
		s.settle()
		change := func(field, value string) {
			editPost(s.staff, 1).Fill(field, value).Press("save").Is(http.StatusOK, "Saved")
		}
		change("event_start_day", "2026-04-02")
		change("event_place", "The Town Hall")
		s.Get(zoe.Path).Is(http.StatusOK, "Thursday 2 April", "The Town Hall")
		s.clock.Advance(orders.EventGrace)
		s.settle()
		change("event_cancelled", "1")
		editPost(s.staff, 1).Untick("event_cancelled").Press("save")
		change("event_end_time", "21:30")
		s.clock.Advance(orders.EventGrace)
		s.settle()
		s.staff.Get("/admin/reservations?status=follow_up").Is(http.StatusOK, "Al", "The event has moved", "!Zoe")

		s.passTime(40 * config.Day)
		s.settle()
		s.Get(zoe.Path).Is(http.StatusOK, "The event is over")
		rig.Equal(t, "Zoe's mails", s.subjects("zoe@home.example"), "We have your booking R-1|A new time or place for your booking R-1")
		s.Post("/basket", url.Values{"isbn": {code}}).Is(http.StatusOK, "There is none left")
	})
}

func TestGuestsAreRefundedIfTheirEventIsCancelled(t *testing.T) {
	eachSaleShop(t, selling+"pay_when: found\n", func(t *testing.T, s *saleShop) {
		s.addReading("30", "12,50")
		ann := s.pay(s.seatsForm("Ann", "2").Press(""), pretend.Succeeded).Is(http.StatusOK, "Your seats are booked")
		s.seatsForm("Bob", "1").Fill("payment", "later").Press("")
		s.staff.Get(guestList).Is(http.StatusOK, "Not paid: €12.50")
		s.Post(ann.Path+"/withdraw", url.Values{"line": {"1"}}).Is(http.StatusOK, "A bookseller will get in touch")
		move(s.staff, "seen", 1)

		withBook := s.visitor()
		withBook.Get(readingPage).Form("form.seats").Press("")
		page := checkoutForm(withBook, 1).Fill(toDublin...).Press("")
		rig.Equal(t, "a seat is due at once, and has no postage", page.Words("li"), "1 × Reading €12.50")
		s.pay(page, pretend.Succeeded).Is(http.StatusOK, "€3.50")
		s.awaitKept("map[R-1:2500 R-3:1250]")

		editPost(s.staff, 1).Fill("event_cancelled", "1").Press("save")
		s.Get(readingPage).Is(http.StatusOK, "!seats left")
		s.staff.Post("/admin/posts/1/trash", nil).Is(http.StatusOK, "once they have been told")
		s.clock.Advance(orders.EventGrace)
		s.awaitKept("map[R-1:0 R-3:0]")
		rig.Equal(t, "the trash then takes it", s.staff.Post("/admin/posts/1/trash", nil).Path, "/admin/posts")
		s.settle()
		rig.Equal(t, "Bob's mails", s.subjects("bob@home.example"), "We have your booking R-2|Cancelled: booking R-2")
		rig.Equal(t, "they say why", s.mail.Has("the event is cancelled"), true)
		rig.Equal(t, "the book stands", s.staff.Get("/admin/reservations/3").Words("[data-kind] .badge"), "Cancelled|Held on the shelf")
	})
}

func TestSeatsThatWerePaidForAreNotRefundedOnceTheEventIsOver(t *testing.T) {
	eachSaleShop(t, selling, func(t *testing.T, s *saleShop) {
		s.addReading("30", "10")
		status := s.pay(s.seatsForm("Ann", "1").Press(""), pretend.Succeeded)
		s.passTime(40 * config.Day)
		rig.Equal(t, "its payment", paymentOf(s.Get(status.Path).Is(http.StatusOK, "The event is over")), "paid")
		s.awaitKept("map[R-1:1000]")
	})
}

func TestOneVisitorCannotHoldAWholeEventUnpaid(t *testing.T) {
	eachSaleShop(t, selling, func(_ *testing.T, s *saleShop) {
		s.addReading("30", "10")
		visitor := s.visitor()
		for _, seats := range []string{"8", "12"} {
			basket := visitor.Get(readingPage).Form("form.seats").Fill("quantity", seats).Press("")
			basket.Form("main form").Fill("name", "X", "contact", "0123456789", "payment", "later").Press("")
		}
		s.Get(readingPage).Is(http.StatusOK, "20 seats left")
		s.staff.Get("/admin").Is(http.StatusOK, "1 new reservation")
		s.pay(s.seatsForm("School", "20").Press(""), pretend.Succeeded).Is(http.StatusOK, "Your seats are booked", "!confirm")
	})
}

func TestSeatsToPayForAtTheDoorSayWhatIsOwed(t *testing.T) {
	eachSaleShop(t, "tax_rate: 10%\n", func(t *testing.T, s *saleShop) {
		s.addReading("30", "8")
		status := s.seatsForm("Ann", "2").Press("").Is(http.StatusOK, "and pay there", "€17.60")
		s.settle()
		rig.Equal(t, "the mail has the sum", s.mail.Has("€17.60"), true)
		ticked := move(s.staff, "collected", 1)
		s.staff.Get(guestList).Is(http.StatusOK, "Take €17.60")
		undo(ticked)
		editPost(s.staff, 1).Fill("event_cancelled", "1").Press("save")
		s.Get(status.Path).Is(http.StatusOK, "the event is cancelled", "!Your seats are booked")
	})
}
