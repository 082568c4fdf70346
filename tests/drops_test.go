package tests

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/internal/counts"
	"shelftalker/internal/sales"
	"shelftalker/tests/rig"
)

// drops lists the stored drops, as "till 03-02 book 1: 2". A listing with a code is book 0.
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
		s.run("", "stock", "clear").says("")
		rig.Equal(t, "after clearing the stock", s.drops(), kept)

		backup := s.backUp()
		rig.Check(t, s.app.DB.Exec("DELETE FROM stock_drops").Error)
		s.replaceWith(backup).says("")
		rig.Equal(t, "after a restore", s.drops(), kept)
	})
}

func TestAnOlderFileCountsNoSaleTwice(t *testing.T) {
	eachShop(t, tillByScript, func(t *testing.T, s *shop) {
		monday := s.clock.Now()
		s.stock(till(5))
		s.clock.Advance(config.Day)
		s.stock(till(2))
		header := http.Header{"Authorization": {"Bearer till"}, "Last-Modified": {monday.Format(http.TimeFormat)}}
		s.Send(http.MethodPut, "/stock", header, []byte(till(5))).Is(http.StatusOK, "Imported")
		for _, count := range []int{2, 1} {
			s.clock.Advance(config.Day)
			s.stock(till(count))
		}
		rig.Equal(t, "drops", s.drops(), "till 03-03 book 1: 3|till 03-05 book 1: 1")
	})
}

func TestAFileThatSellsOutFarTooMuchIsNotTakenForSales(t *testing.T) {
	eachShop(t, tillByScript, func(t *testing.T, s *shop) {
		withSoldOut := func(books int) {
			counts := slices.Repeat([]int{1}, 200)
			clear(counts[:books])
			s.clock.Advance(config.Day)
			s.stock(till(counts...), "--force")
		}
		withSoldOut(0)
		withSoldOut(200)
		rig.Equal(t, "after a file of zeros", s.rows("stock_drops"), 0)
		withSoldOut(0)
		withSoldOut(1)
		withSoldOut(36)
		rig.Equal(t, "after a stocktake", s.rows("stock_drops"), 1)
		s.editor().Get("/admin/cache").Is(http.StatusOK, "Too many to be sales")
		withSoldOut(71)
		rig.Equal(t, "when it happens again", s.rows("stock_drops"), 36)
	})
}

func TestADropBelongsToItsOwnCopies(t *testing.T) {
	t.Run("till", func(t *testing.T) {
		eachShop(t, tillOnly, func(t *testing.T, s *shop) {
			s.nextFile(usedEmma)
			s.nextFile(newEmma) // the ISBN passes to the new copies
			rig.Equal(t, "drops", s.drops(), "till 03-02 book 0: 1")
		})
	})
	t.Run("web shop", func(t *testing.T) {
		eachWebShop(t, func(t *testing.T, s *shop) {
			used := usedVariant
			used.Count = 9
			s.supplier.SetVariants(rig.ISBN(1), used)
			s.publish("Picks", rig.ISBN(1))
			s.nextVariants(newVariant, used)
			rig.Equal(t, "when five new copies take the ISBN from nine used ones", s.drops(), "")
			rig.Equal(t, "sales that the policy has seen", s.learned().Sales.Events, 0)
			used.Count = 7
			s.nextVariants(newVariant, used)
			rig.Equal(t, "when used ones sell", s.drops(), "supplier 03-02 book 0: 2")
		})
	})
}

// learned returns what the policies know of the counts of book 1.
func (s *shop) learned() counts.Book {
	stat := models.BookStat{ISBN: rig.ISBN(1)}
	rig.Check(s.t, s.app.DB.Take(&stat).Error)
	return stat.Counts
}

func TestTheServerLearnsFromCountsAsTheSimulatorDoes(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.supplier.Set(rig.ISBN(1), "stock", 4)
		s.publish("Counted", rig.ISBN(1))
		want := counts.Book{}.With(counts.Stock{Copies: 4})
		fetch := func(count int, repriced bool) {
			s.clock.Advance(2 * config.Day)
			s.supplier.Set(rig.ISBN(1), "stock", count)
			if repriced {
				s.supplier.Set(rig.ISBN(1), "price", "14.00")
			}
			s.app.Cache.Refresh(t.Context(), rig.ISBNs(1), nil)
			want, _ = want.Observe(counts.Fetch{Stock: counts.Stock{Copies: count, SoldOut: count == 0}, Repriced: repriced, Gap: 2 * config.Day})
		}
		fetch(4, false)
		fetch(2, true)
		fetch(0, false)
		fetch(5, false)
		rig.Equal(t, "what is learned", s.learned(), want)
		recent, err := s.app.Store.RecentObservations(t.Context())
		rig.Check(t, err)
		rig.Equal(t, "the last change", fmt.Sprint(recent[3].Counts.From, recent[3].Counts.To), "0 5")

		rig.Check(t, s.app.DB.Exec("UPDATE book_stats SET counts = '{}'").Error) // as an upgrade leaves it
		fetch(5, false)
		got := s.learned()
		rig.Equal(t, "what is learned again", fmt.Sprintf("%.2f", []float64{got.Sales.Events, got.Others.Events}), fmt.Sprintf("%.2f", []float64{want.Sales.Events, want.Others.Events}))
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
		rig.Equal(t, "sales that the policy has seen", s.learned().Sales.Events > 5, true)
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
