package tests

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/internal/sales"
	"shelftalker/tests/rig"
)

// drops lists the stored drops, as "till 03-02 book 1: 2".
func (s *shop) drops() string {
	var rows []sales.Drop
	rig.Check(s.t, s.app.DB.Order("source, day, isbn").Find(&rows).Error)
	var lines []string
	for _, row := range rows {
		lines = append(lines, fmt.Sprintf("%s %s book %d: %d", row.Source, row.Day[5:], slices.Index(rig.ISBNs(30), row.ISBN)+1, row.Copies))
	}
	return strings.Join(lines, "|")
}

func TestATillsFilesLeaveDropsAndAnUndoTakesThemBack(t *testing.T) {
	eachShop(t, tillByScript, func(t *testing.T, s *shop) {
		s.stock(till(5, 1, 2, 4))
		rig.Equal(t, "after the first file", s.drops(), "")
		s.clock.Advance(time.Hour)
		s.stock(till(4, 1, 6, 4))
		s.clock.Advance(time.Hour)
		s.stock(till(2, 0, 6))
		rig.Equal(t, "after two more", s.drops(), "till 03-02 book 1: 3|till 03-02 book 2: 1|till 03-02 book 4: 4")
		s.run("", "stock", "undo")
		rig.Equal(t, "after an undo", s.drops(), "till 03-02 book 1: 1")

		s.clock.Advance(config.Day)
		s.stock(till(3), "--partial")
		const kept = "till 03-02 book 1: 1|till 03-03 book 1: 1"
		rig.Equal(t, "after a partial file", s.drops(), kept)
		s.Send(http.MethodPut, "/stock", http.Header{"Authorization": {"Bearer till"}, "Last-Modified": {"Sun, 01 Mar 2026 09:00:00 GMT"}}, []byte(till(1, 1, 1, 1))).
			Is(http.StatusOK, "Imported")
		s.run("", "stock", "clear").says("")
		rig.Equal(t, "after an older file, and clearing the stock", s.drops(), kept)

		backup := s.backUp()
		rig.Check(t, s.app.DB.Exec("DELETE FROM stock_drops").Error)
		s.replaceWith(backup).says("")
		rig.Equal(t, "after a restore", s.drops(), kept)
	})
}

func TestAFileThatSellsOutTheShopIsNotTakenForSales(t *testing.T) {
	eachShop(t, tillByScript, func(t *testing.T, s *shop) {
		s.stock(till(slices.Repeat([]int{2}, 30)...))
		s.clock.Advance(config.Day)
		s.stock(till(2), "--force")
		rig.Equal(t, "drops", s.drops(), "")
	})
}

func TestFetchesAndFeedsLeaveDropsAndTeachThePolicy(t *testing.T) {
	eachShop(t, settings{"cache.yaml": dailyTTL + blocking}, func(t *testing.T, s *shop) {
		s.supplier.Set(rig.ISBN(1), "stock", 9)
		post := s.publish("Counted", rig.ISBN(1))
		fetch := func(count int) {
			s.clock.Advance(25 * time.Hour)
			s.supplier.Set(rig.ISBN(1), "stock", count)
			s.Get("/posts/counted")
		}
		fetch(7)
		fetch(7)
		fetch(20)
		rig.Equal(t, "after fetches", s.drops(), "supplier 03-03 book 1: 2")

		s = s.withFeed()
		s.clock.Advance(time.Minute)
		s.supplier.Set(rig.ISBN(1), "stock", 17)
		s.poll()
		rig.Equal(t, "after a poll", s.drops(), "supplier 03-03 book 1: 2|supplier 03-05 book 1: 3")
		stored := s.post(post.ID).Books[0]
		s.supplier.Set(rig.ISBN(1), "stock", 17)
		s.poll()
		rig.Equal(t, "a poll that finds nothing new leaves the post", s.post(post.ID).Books[0].RefreshedAt, stored.RefreshedAt)

		s.stop()
		s = s.startServer(settings{"cache.yaml": "policy: budget\n"})
		staff := s.editor()
		s.clock.Eventually(t, "the policy knows the count", func() bool {
			return strings.Contains(staff.Get("/admin"+bookPath(1)).Body, "It has 17 copies left, and sells about")
		})
	})
}

func TestTheDiceRefreshASoldOutBookByItsOwnSteps(t *testing.T) {
	eachShop(t, settings{"cache.yaml": blocking + "probability: { sold_out: [{ after: 1h, chance: 100% }] }\n"}, func(t *testing.T, s *shop) {
		s.supplier.Set(rig.ISBN(2), "stock", 0)
		s.publish("Picks", rig.ISBNs(2)...)
		s.clock.Advance(2 * time.Hour)
		before := len(s.supplier.Calls())
		s.clock.Eventually(t, "a book is refreshed", func() bool {
			s.Get("/posts/picks")
			return len(s.supplier.Calls()) > before
		})
		rig.Equal(t, "calls", fmt.Sprint(s.supplier.Calls()[before:]), fmt.Sprintf("[[%s]]", rig.ISBN(2)))
		s.editor().Get("/admin/cache").Is(http.StatusOK, "A book that is sold out has steps of its own")
	})
}
