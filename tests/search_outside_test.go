package tests

import (
	"fmt"
	"net/http"
	"testing"

	"shelftalker/tests/rig"
)

func TestASearchLeadsToBooksThatCouldBeOrdered(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		s.supplier.Set(rig.ISBN(7), "title", "Of whales & <men", "publisher", "Sea Press")
		s.publish("Picks", rig.ISBN(1))
		s.catchUp()
		before := len(s.supplier.Calls())
		calls := func() int { return len(s.supplier.Calls()) - before }

		path := s.Get("/search?q=whales").Is(http.StatusOK, "/request?q=whales").Find("a[href^='/search/outside']").AttrOr("href", "")
		crawler := s.visitor()
		crawler.Header.Set("User-Agent", "ExampleBot/1.0")
		crawler.Get(path).Is(http.StatusTooManyRequests, "cannot search", "!Sea Press")
		rig.Equal(t, "calls for a search and a crawler", calls(), 0)

		found := s.Get(path).Is(http.StatusOK, "whales &amp; &lt;men", "Sea Press")
		form := s.Get(found.Find(".outside a").AttrOr("href", "")).Form("main form")
		form.Fill("name", "Ann", "contact", "ann@home.example").Press("").Is(http.StatusOK, "Of whales")
		s.editor().Get("/admin/reservations?q="+string(rig.ISBN(7))).Is(http.StatusOK, "Ann")

		before = len(s.supplier.Calls())
		s.visitor().Get(path).Is(http.StatusOK, "Sea Press")
		rig.Equal(t, "calls for the same search", calls(), 0)
		flood := s.visitor()
		for n := range 20 {
			flood.Get(fmt.Sprint("/search/outside?q=word", n))
		}
		rig.Equal(t, "calls for one client's flood", calls(), 5)
		for n := range 40 {
			s.visitor().Get(fmt.Sprint("/search/outside?q=other", n))
		}
		rig.Equal(t, "calls for many clients' flood", calls() < 15, true)
	})
}

func TestAShopWithNoSourceOffersNoOutsideSearch(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), tillOnly)
	s.stock(shelves(newEmma))
	s.Get("/search?q=whales").Is(http.StatusOK, "/request?q=whales", "!/search/outside")
	s.Get("/search?q=emma+whales").Is(http.StatusOK, "come closest", "Emma", "/request?q=")
	s.Get("/search/outside?q=whales").Is(http.StatusNotFound)
}
