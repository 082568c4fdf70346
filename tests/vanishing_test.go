package tests

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/tests/rig"
)

// pricesShown counts the books with a price on the page of the post "Picks".
func (s *shop) pricesShown() int {
	return s.Get("/posts/picks").Is(http.StatusOK).Find(".price").Length()
}

func TestASupplierThatForgetsAllItsBooksErasesNoPrice(t *testing.T) {
	eachShop(t, settings{"cache.yaml": dailyTTL + blocking}, func(t *testing.T, s *shop) {
		s.publish("Picks", rig.ISBNs(12)...)
		staff := s.editor()
		s.clock.Advance(2 * config.Day)
		s.supplier.Fail(rig.Reply(http.StatusOK, `{"books": []}`))

		s.Get("/posts/picks").Is(http.StatusOK, "Checked 2 Mar 2026", "!Checked 4 Mar")
		rig.Equal(t, "prices during the fault", s.pricesShown(), 12)
		s.shows("/healthz", `"database":"ok","supplier":"failing"`)
		staff.Get("/admin").Is(http.StatusOK, "The supplier has stopped listing 12 books", "!could not be checked")

		s.supplier.Fail(nil)
		s.clock.Advance(5 * time.Minute)
		s.clock.Eventually(t, "the books are asked for again with no view", func() bool {
			return strings.Contains(s.Get("/healthz").Body, `"supplier":"ok"`)
		})
		staff.Get("/admin").Is(http.StatusOK, "!stopped listing")
		rig.Equal(t, "prices afterwards", s.pricesShown(), 12)
	})
}

func TestStaffConfirmThatVanishedBooksAreGone(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.publish("Picks", rig.ISBNs(4)...)
		staff := s.editor()
		for _, isbn := range rig.ISBNs(3) {
			s.supplier.Set(isbn)
		}
		for range 2 {
			s.run("", "books", "refresh", "--all").fails("did not know 3 books", "keep their prices")
		}
		rig.Equal(t, "prices before staff confirm", s.pricesShown(), 4)

		list := staff.Get("/admin/books?show=vanished").Is(http.StatusOK, "Book 3", "!Book 4")
		list.Form(".careful form").Press("").Is(http.StatusOK, "prices are removed")
		rig.Equal(t, "prices after", s.pricesShown(), 1)
		s.Get("/posts/picks").Is(http.StatusOK, "Book 1")
		s.shows("/healthz", `"database":"ok","supplier":"ok"`)
		s.run("", "books", "refresh", "--all").says("Refreshed 1 of 4 books.", "did not know 3 books")
	})
}

func TestOneWithdrawnBookIsNoFaultAndLosesItsPriceAtTheSecondAnswer(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.publish("Picks", rig.ISBNs(4)...)
		s.supplier.Set(rig.ISBN(2))

		s.run("", "books", "refresh", "--all").says("Refreshed 3 of 4 books.", "did not know 1 book")
		rig.Equal(t, "price after one answer", s.post(1).Books[1].Price.Minor, 1250)
		s.reserveForm(2).Press("").Is(http.StatusOK, "A bookseller will look")
		rig.Equal(t, "price after a visitor reserves it", s.post(1).Books[1].Price.Minor, 1250)

		s.run("", "books", "refresh", "--all").says("did not know 1 book")
		rig.Equal(t, "price after two", s.post(1).Books[1].Price.Known(), false)
	})
}

func TestManyEmptiedOffersCountAsVanishedBooks(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.publish("Picks", rig.ISBNs(6)...)
	for _, isbn := range rig.ISBNs(6) {
		s.supplier.Set(isbn, "price", nil, "stock", nil)
	}
	s.run("", "books", "refresh", "--all").fails("6 books", "keep their prices")
	rig.Equal(t, "prices", s.pricesShown(), 6)
}

func TestForcingTwoAnswersWithinOneShortOutageClearsNothing(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.publish("Picks", rig.ISBNs(12)...)
	s.supplier.Fail(rig.Reply(http.StatusOK, `{"books": []}`))
	for range 2 {
		s.app.Cache.Refresh(t.Context(), rig.ISBNs(4), nil)
	}
	rig.Equal(t, "prices", s.pricesShown(), 12)
}
