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

// This file is about a listing whose key changes, or that leaves and comes back.

const usedIsHeld = "New|€16.99 5 in stock|Used: good|€3.50 Sold out"

var (
	newVariant  = rig.Variant{ID: 11, Name: "New", Price: "16.99", Count: 5}
	usedVariant = rig.Variant{ID: 12, Name: "Used - Good", Price: "3.50", Count: 1}
)

// nextFile imports some rows an hour later.
func (s *shop) nextFile(rows ...string) {
	s.t.Helper()
	s.clock.Advance(time.Hour)
	s.stock(shelves(rows...))
}

// nextVariants gives book 1 some variants an hour later, and fetches it.
func (s *shop) nextVariants(variants ...rig.Variant) {
	s.clock.Advance(time.Hour)
	s.supplier.SetVariants(rig.ISBN(1), variants...)
	s.app.Cache.Refresh(s.t.Context(), rig.ISBNs(1), nil)
}

func eachWebShop(t *testing.T, test func(*testing.T, *shop)) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		test(t, s.startServer(settings{"supplier.yaml": s.supplier.SettingsAs("woocommerce")}))
	})
}

func TestAHoldFindsItsCopyAfterAnUndo(t *testing.T) {
	for name, c := range map[string]struct {
		undone, next []string
		want         string
	}{
		"new copies come too":  {[]string{usedEmma}, []string{newEmma, usedEmma}, usedIsHeld},
		"it is alone":          {[]string{newEmma, usedEmma}, []string{usedEmma}, "Used: good|€3.50 Sold out"},
		"the same file":        {[]string{newEmma, usedEmma}, []string{newEmma, usedEmma}, usedIsHeld},
		"only new copies come": {[]string{usedEmma}, []string{newEmma}, "€16.99 5 in stock"},
	} {
		t.Run(name, func(t *testing.T) {
			eachShop(t, tillOnly, func(t *testing.T, s *shop) {
				s.nextFile(c.undone...)
				status := s.reserveForAnn(keyOf(t, s.Get(bookPath(1)), "Used"))
				s.run("", "stock", "undo").says()
				s.nextFile(c.next...)
				rig.Equal(t, "the page", s.listings(), c.want)
				s.Get(status.Path).Is(http.StatusOK, "Emma", "Used: good")
			})
		})
	}
}

func TestAHoldOutlastsAHiddenProduct(t *testing.T) {
	eachWebShop(t, func(t *testing.T, s *shop) {
		s.supplier.SetVariants(rig.ISBN(1), usedVariant)
		s.publish("Picks", rig.ISBN(1))
		s.reserve("Ann", 1)
		s.supplier.Set(rig.ISBN(1))
		for range 3 {
			s.clock.Advance(config.Day)
			s.app.Cache.Refresh(t.Context(), rig.ISBNs(1), nil)
		}
		s.nextVariants(newVariant, usedVariant)
		rig.Equal(t, "the page", s.listings(), usedIsHeld)
	})
}

func TestAnOpenFormNeverGetsAnotherCopy(t *testing.T) {
	eachShop(t, tillOnly, func(t *testing.T, s *shop) {
		s.nextFile(usedEmma)
		single := s.visitor().Get(bookPath(1)+"/reserve").Form("main form").Fill("name", "Ann", "contact", "ann@home.example")
		basket, other := fillBasket(s.visitor(), 1), s.visitor()
		fillBasket(other, 1)
		s.nextFile(usedEmma, newEmma)
		again := single.Press("").Is(http.StatusOK, "has just changed", "€16.99")
		other.Get("/basket").Is(http.StatusOK, "Used: good", "€3.50", "!€16.99")
		checkOut(basket, "Bob", "bob@home.example").Is(http.StatusOK, "cannot offer all", "€3.50")
		rig.Equal(t, "lines", s.rows("reservations"), 0)
		again.Form("main form").Press("").Is(http.StatusOK, "Your reservation")
	})
}

func TestPhotographsOfAUsedCopyWithoutAnID(t *testing.T) {
	eachShop(t, tillOnly, func(t *testing.T, s *shop) {
		used := strings.Replace(usedEmma, "U-1001", "", 1)
		s.nextFile(newEmma, used)
		page := s.editor().Get("/admin/books/" + keyOf(t, s.Get(bookPath(1)), "Used"))
		page.Form("#correction").Attach("photos", picture(t, 300, 400)).Press("").Is(http.StatusOK)
		for _, c := range [][2]int{{2, 1}, {29, 1}, {31, 0}} {
			s.nextFile(newEmma)
			s.clock.Advance(time.Duration(c[0]) * config.Day)
			s.nextFile(newEmma, used)
			rig.Equal(t, fmt.Sprint("photographs after days away: ", c[0]), s.Get(bookPath(1)).Find(".photos img").Length(), c[1])
		}
	})
}

func TestStaffCorrectATillsCondition(t *testing.T) {
	eachShop(t, tillOnly, func(t *testing.T, s *shop) {
		s.nextFile(usedEmma)
		staff := s.editor()
		for _, c := range [][2]string{{"", ""}, {"Like new", "Used: like new|"}} {
			staff.Get("/admin"+bookPath(1)).Form("#correction").Fill("condition", c[0]).Press("").Is(http.StatusOK)
			s.nextFile(usedEmma)
			rig.Equal(t, "the page", s.listings(), c[1]+"€3.50 1 in stock")
		}
	})
}

func TestAVariantMakesItsISBNPublic(t *testing.T) {
	eachWebShop(t, func(t *testing.T, s *shop) {
		s.supplier.SetVariants(rig.ISBN(1), newVariant, usedVariant)
		rig.Check(t, s.app.Store.AddBooks(t.Context(), rig.ISBNs(1)))
		s.nextVariants(newVariant, usedVariant)
		s.Get(bookPath(1)).Is(http.StatusNotFound)
		b, err := s.app.Store.Book(t.Context(), rig.ISBN(1))
		rig.Check(t, err)
		s.publish("Picks", b.Listings()[1].ISBN)
		s.Get(bookPath(1) + "/reserve").Is(http.StatusOK)

		s.clock.Advance(30 * config.Day)
		old, err := s.app.Store.BooksOlderThan(t.Context(), time.Hour, 10)
		rig.Check(t, err)
		rig.Equal(t, "due in the background", len(old) == 1 && old[0].ISBN == rig.ISBN(1), true)
	})
}
