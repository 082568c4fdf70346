package tests

import (
	"net/http"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/tests/rig"
)

// replaceWith restores a backup over the running shop.
func (s *shop) replaceWith(backup string) outcome {
	s.t.Helper()
	s.clock.Advance(time.Second) // the copy that a restore keeps is named by the time
	restored := s.run("", "restore", "--replace", backup).says("Restored")
	s.catchUp()
	return restored
}

func (s *shop) erase(address string) {
	s.t.Helper()
	rig.Check(s.t, s.app.Store.OrderStore().Erase(s.t.Context(), address, ""))
}

func TestARestoreDoesNotBringBackSomebodyWhoWasErased(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.stock(till(2))
		order := func(name, contact string) string {
			return checkOut(fillBasket(s.Client, 1), name, contact).Is(http.StatusOK, name).Path
		}
		erased := order("Zuleika Dobson", "zuleika@home.example")
		kept := order("Bob", "bob@home.example")
		backup := s.backUp()
		rig.Check(t, s.app.Store.OrderStore().Erase(t.Context(), "zuleika@home.example", ""))

		s.replaceWith(backup)
		s.Get(erased).Is(http.StatusOK, "Cancelled", "!Zuleika")
		s.Get(kept).Is(http.StatusOK, "Bob", "!Cancelled")
		s.Get("/books/"+string(rig.ISBN(1))).Is(http.StatusOK, "1 in stock")
		s.isNowhere("Zuleika", "zuleika")
	})
}

func TestARestoreDoesNotSellAgainWhatAnErasedCustomerCollected(t *testing.T) {
	for name, splitAndJoin := range map[string]bool{"one line": false, "two lines that were joined since": true} {
		t.Run(name, func(t *testing.T) {
			eachShop(t, nil, func(t *testing.T, s *shop) {
				s.stock(till(2))
				staff := s.editor()
				enterOrder(staff, "Zuleika", "zuleika@home.example", "2 x "+string(rig.ISBN(1)))
				store := s.app.Store.OrderStore()
				if splitAndJoin {
					rig.Check(t, store.Split(t.Context(), 1, 2, 1, "Bo"))
				}
				backup := s.backUp()
				if splitAndJoin {
					rig.Check(t, store.Join(t.Context(), 1, 2, "Bo"))
				}
				s.clock.Advance(time.Hour)
				move(staff, "collected", 1)
				s.erase("zuleika@home.example")

				s.replaceWith(backup)
				s.isNowhere("Zuleika", "zuleika")
				s.stockIs(1, "Sold out")
				s.signIn("editor@shop.example").Get("/admin/reservations/1").Is(http.StatusOK, "Collected")
			})
		})
	}
}

func TestARestoreKeepsACustomerOfWhomOnlyAnOldLineWasErased(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff := s.editor()
		enterOrder(staff, "Ann", "ann@home.example", "4 x A book of walks")
		move(staff, "ordered", 1)
		backup := s.backUp()
		store := s.app.Store.OrderStore()
		rig.Check(t, store.Split(t.Context(), 1, 4, 2, "Bo"))
		move(staff, "collected", 1)
		s.clock.Advance(2 * config.Day)
		rig.Check(t, store.EraseOld(t.Context(), config.Day))

		s.replaceWith(backup)
		s.signIn("editor@shop.example").Get("/admin/reservations?status=ordered").Is(http.StatusOK, "Ann", "A book of walks")
	})
}

func TestAnErasureOutlastsARestoreOfTheWrongBackup(t *testing.T) {
	eachMailShop(t, func(_ *testing.T, s *mailShop) {
		s.stock(till(3, 0))
		monday := s.backUp()
		enterOrder(s.staff, "Zuleika", "zuleika@home.example", "Emma")
		s.askToBeTold(2, "zuleika@home.example")
		s.settle()
		tuesday := s.backUp()
		s.erase("zuleika@home.example")

		s.replaceWith(monday)
		s.replaceWith(tuesday)
		s.isNowhere("Zuleika", "zuleika")
	})
}
