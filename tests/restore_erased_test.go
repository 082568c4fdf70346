package tests

import (
	"net/http"
	"regexp"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/internal/orders"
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

// keptCopy returns the path of the copy that a restore has made of the shop.
func (o outcome) keptCopy() string {
	return regexp.MustCompile(`kept in (.+)\.\n`).FindStringSubmatch(o.out)[1]
}

func (s *shop) erase(address string) {
	s.t.Helper()
	rig.Check(s.t, s.app.Store.OrderStore().Erase(s.t.Context(), address, ""))
}

// eraseOldLine lets time pass until a closed line is erased for its age.
func (s *shop) eraseOldLine(id int64) {
	s.t.Helper()
	s.clock.Advance(2 * config.Day)
	rig.Check(s.t, s.app.Store.OrderStore().EraseOld(s.t.Context(), config.Day))
	var line orders.Line
	rig.Check(s.t, s.app.DB.Take(&line, "id = ?", id).Error)
	rig.Equal(s.t, "the line is erased", line.Erased, true)
}

func TestARestoreDoesNotBringBackSomebodyWhoWasErased(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		s.stock(till(2))
		order := func(name, contact string) string {
			return checkOut(fillBasket(s.Client, 1), name, contact).Is(http.StatusOK, name).Path
		}
		erased := order("Zuleika Dobson", "zuleika@home.example")
		kept := order("Bob", "bob@home.example")
		backup := s.backUp()
		s.erase("zuleika@home.example")

		s.replaceWith(backup)
		s.Get(erased).Is(http.StatusOK, "Cancelled", "!Zuleika")
		s.Get(kept).Is(http.StatusOK, "Bob", "!Cancelled")
		s.Get("/books/"+string(rig.ISBN(1))).Is(http.StatusOK, "1 in stock")
		s.isNowhere("Zuleika", "zuleika")
	})
}

func TestARestoreDoesNotSellAgainWhatAnErasedCustomerCollected(t *testing.T) {
	nothing := func(*shop) {}
	split := func(s *shop) { rig.Check(s.t, s.app.Store.OrderStore().Split(s.t.Context(), 1, 2, 1, "Bo")) }
	join := func(s *shop) { rig.Check(s.t, s.app.Store.OrderStore().Join(s.t.Context(), 1, 2, "Bo")) }
	moveTo := func(status string) func(*shop) {
		return func(s *shop) { move(s.signIn("editor@shop.example"), status, 1) }
	}
	for name, c := range map[string]struct {
		beforeBackup, afterBackup func(*shop)
		collected                 int
		left                      string
	}{
		"one line":       {nothing, nothing, 1, "Sold out"},
		"joined since":   {split, join, 1, "Sold out"},
		"split since":    {nothing, split, 2, "1 in stock"},
		"reopened since": {moveTo("cancelled"), moveTo("new"), 1, "Sold out"},
	} {
		t.Run(name, func(t *testing.T) {
			eachShop(t, nil, func(_ *testing.T, s *shop) {
				s.stock(till(2))
				staff := s.editor()
				enterOrder(staff, "Zuleika", "zuleika@home.example", "2 x "+string(rig.ISBN(1)))
				c.beforeBackup(s)
				backup := s.backUp()
				c.afterBackup(s)
				s.clock.Advance(time.Hour)
				move(staff, "collected", c.collected)
				s.erase("zuleika@home.example")

				s.replaceWith(backup)
				s.isNowhere("Zuleika", "zuleika")
				s.stockIs(1, c.left)
				s.signIn("editor@shop.example").Get("/admin/reservations/1").Is(http.StatusOK, "Collected")
			})
		})
	}
}

func TestARestoreDoesNotBringBackAnOrderThatWasErasedForItsAge(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		staff := s.editor()
		enterOrder(staff, "Zuleika", "zuleika@home.example", "Emma")
		backup := s.backUp()
		move(staff, "cancelled", 1)
		s.eraseOldLine(1)
		for range 2 {
			s.replaceWith(backup)
			s.isNowhere("Zuleika", "zuleika")
		}
	})
}

func TestAnOrderThatOnlySeemedOldInTheWrongBackupIsNotErased(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		staff := s.editor()
		enterOrder(staff, "Ann", "ann@home.example", "Emma")
		move(staff, "cancelled", 1)
		wrong := s.backUp()
		move(staff, "new", 1)
		kept := s.replaceWith(wrong).keptCopy()
		s.eraseOldLine(1)

		s.replaceWith(kept)
		s.signIn("editor@shop.example").Get("/admin/reservations").Is(http.StatusOK, "Ann")
	})
}

func TestARestoreKeepsACustomerOfWhomOnlyAnOldLineWasErased(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff := s.editor()
		enterOrder(staff, "Ann", "ann@home.example", "4 x A book of walks")
		move(staff, "ordered", 1)
		backup := s.backUp()
		rig.Check(t, s.app.Store.OrderStore().Split(t.Context(), 1, 4, 2, "Bo"))
		move(staff, "cancelled", 1)
		s.eraseOldLine(1)

		s.replaceWith(backup)
		s.signIn("editor@shop.example").Get("/admin/reservations?status=ordered").Is(http.StatusOK, "Ann", "A book of walks")
	})
}

func TestAnErasureOutlastsARestoreOfTheWrongBackup(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		s.stock(till(3, 0))
		monday := s.backUp()
		enterOrder(s.staff, "Zuleika", "zuleika@home.example", "Emma")
		s.askToBeTold(2, "zuleika@home.example")
		s.settle()
		tuesday := s.backUp()
		s.erase("zuleika@home.example")
		wednesday := s.backUp()

		s.replaceWith(monday)
		s.replaceWith(tuesday)
		s.isNowhere("Zuleika", "zuleika")

		moved := s.newMachine(t)
		moved.replaceWith(wednesday)
		moved.replaceWith(tuesday)
		moved.isNowhere("Zuleika", "zuleika")
	})
}

func TestARestoreDoesNotBringBackAnOrderWhoseLastLineWasErasedSince(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		staff := s.editor()
		enterOrder(staff, "Zuleika", "zuleika@home.example", "Emma\nPersuasion")
		move(staff, "cancelled", 1)
		s.eraseOldLine(1)
		backup := s.backUp()
		move(staff, "cancelled", 2)
		s.eraseOldLine(2)

		s.replaceWith(backup)
		s.isNowhere("Zuleika", "zuleika")
	})
}
