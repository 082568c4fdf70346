package tests

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"testing"

	"shelftalker/app/book"
	"shelftalker/tests/rig"
)

func (s *shop) visitorAt(address string) *rig.Client {
	client := rig.NewClient(s.t, s.Base)
	client.Header.Set("X-Forwarded-For", address)
	return client
}

// orderRange orders one copy each of count books from the first on, with a phone number that is made up from it.
func orderRange(visitor *rig.Client, first, count int) *rig.Page {
	form := url.Values{"name": {"Nobody"}, "contact": {fmt.Sprint("020 7946 ", 1000+first)}}
	for n := range count {
		form.Set(quantityOf(first+n), "1")
	}
	return visitor.Post("/basket", form)
}

const floodedBooks = 330

func (s *shop) offSale() (count int) {
	all, err := s.app.Store.Books(s.t.Context(), rig.ISBNs(floodedBooks))
	rig.Check(s.t, err)
	for _, b := range all {
		if b.Copy().Stock != book.InStock {
			count++
		}
	}
	return count
}

func TestWhatStrangersHoldIsBounded(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		s.stock(till(slices.Repeat([]int{1}, floodedBooks)...))
		staff := s.editor()
		orderRange(s.visitorAt("2001:db8:0:100::1"), 1, 25).Is(http.StatusOK, "To be confirmed")
		rig.Equal(t, "held by one order", s.offSale(), 20)
		orderRange(s.visitorAt("2001:db8:0:200::1"), 26, 25)
		orderRange(s.visitorAt("2001:db8:0:300::1"), 51, 25)
		rig.Equal(t, "held by one network", s.offSale(), 40)
		customer := s.reserve("Ann", floodedBooks)
		rig.Equal(t, "somebody else's line", kinds(customer), "shelf")
		for i := range 9 {
			orderRange(s.visitor(), 76+20*i, 20)
		}
		rig.Equal(t, "held by all", s.offSale(), 200)
		rig.Equal(t, "an order at the counter", kinds(enterOrder(staff, "Bob", "", string(rig.ISBN(329)))), "shelf")

		staff.Get("/admin").Is(http.StatusOK, "Unusually many copies")
		flood := staff.Get("/admin/reservations/flood").Is(http.StatusOK, "Reservations: 3. Lines: 75. Copies held: 40.", "!Bob")
		form := flood.Form("#bulk")
		for _, box := range flood.Find("[name=network][aria-label=Nobody]").EachIter() {
			form.Fields.Add("network", box.AttrOr("value", ""))
		}
		cleared := form.Press("").Is(http.StatusOK, "are on sale again", "New (2)", "!ring or write")
		rig.Equal(t, "held once the flood is cleared", s.offSale(), 2)
		staff.Get("/admin").Is(http.StatusOK, "!Unusually many copies", "!must be told")
		undo(cleared).Is(http.StatusOK, "is undone", "New (257)", "!To follow up")
		rig.Equal(t, "held once that is undone", s.offSale(), 201)
	})
}

func TestAFloodLeavesRoomInTheDay(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), settings{"TRUSTED_PROXIES": "127.0.0.1", "site.yaml": "reservations: { requests_per_day: 12 }\n"})
	s.stock(till(50))
	ask := func(address string, n int) int {
		return s.visitorAt(address).Post("/request", url.Values{"name": {"Nobody"}, "contact": {fmt.Sprint("020 7946 ", 1000+n)}, "book": {"Any"}}).Status
	}
	taken := 0
	for n := range 20 {
		if ask(fmt.Sprintf("2001:db8:0:%x00::1", n), n) == http.StatusOK {
			taken++
		}
	}
	rig.Equal(t, "requests from one network", taken, 3+6)
	for n := range 3 {
		rig.Equal(t, "somebody else's request", ask(fmt.Sprint("10.1.0.", n), 50+n), http.StatusOK)
	}
	rig.Equal(t, "one past the shop's limit", ask("10.1.0.9", 60), http.StatusTooManyRequests)

	flood := s.editor().Get("/admin/reservations/flood")
	form := flood.Form("#bulk")
	form.Fields.Set("network", flood.Find("[name=network]").AttrOr("value", ""))
	form.Press("").Is(http.StatusOK, "New (3)")
	rig.Equal(t, "a request once the flood is cleared", ask("10.1.0.9", 60), http.StatusOK)
}
