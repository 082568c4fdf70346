package bookcache_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func (s *fakeSupplier) setPrices(isbns []book.ISBN, price int64) {
	for _, isbn := range isbns {
		s.setPrice(isbn, price)
	}
}

func (s *server) countPriced(post *models.Post) (count int) {
	for _, bookCopy := range s.reload(post).Books {
		if bookCopy.Price.Known() {
			count++
		}
	}
	return count
}

func TestManyVanishedBooksKeepTheirPricesAndCostFewCalls(t *testing.T) {
	t.Parallel()
	for _, batch := range []int{1, 20} {
		t.Run(fmt.Sprint("batches of ", batch), func(t *testing.T) {
			withFixture(t, func(f *fixture) {
				f.supplier.batch = batch
				s := f.startServer(ttl)
				post := s.publishStale(6)
				s.publish(rig.ISBNs(40)[6:]...) // many good answers just before must not hide the fault
				f.supplier.setPrices(rig.ISBNs(40), 0)

				for range 40 {
					s.view(post)
					f.runFor(time.Second)
					f.jumpClock(3 * time.Minute)
				}
				rig.Equal(f, "prices after two hours", s.countPriced(post), 6)
				rig.Equal(f, "their age", s.reload(post).Books[0].RefreshedAt, post.Books[0].RefreshedAt)
				rig.Equal(f, "health", s.CheckHealth(f.Context()), bookcache.Failing)
				rig.Equal(f, "times that each book was asked for", len(slices.Concat(f.supplier.takeCalls()...)), 6*6)

				f.supplier.setPrices(rig.ISBNs(40), 1500)
				s.notify(rig.ISBN(6)) // one book that is back brings the others' retry forward
				f.runFor(10 * time.Second)
				rig.Equal(f, "price once it is back", s.price(post), 1500)
				rig.Equal(f, "health once it is back", s.CheckHealth(f.Context()), bookcache.Answering)
			})
		})
	}
}

func TestAFewWithdrawnBooksAreClearedAfterMinutes(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer(ttl)
		post := s.publishStale(16)
		f.supplier.setPrices(rig.ISBNs(6), 0)
		s.view(post)
		f.runFor(time.Second)
		rig.Equal(f, "prices after one answer", s.countPriced(post), 16)
		rig.Equal(f, "health", s.CheckHealth(f.Context()), bookcache.Answering)

		f.jumpClock(3 * time.Minute)
		f.runFor(2 * time.Second)
		rig.Equal(f, "prices after two", s.countPriced(post), 10)
	})
}

func TestAfterANoticeOneNotFoundClearsThePriceUnlessMostBooksVanish(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer()
		post := s.publishStale(7)
		f.supplier.setPrices(rig.ISBNs(7), 0)
		s.notify(rig.ISBN(6), rig.ISBN(7))
		f.runFor(time.Second)
		rig.Equal(f, "prices after a notice of two", s.countPriced(post), 5)

		s.notify(rig.ISBNs(5)...)
		f.runFor(time.Second)
		rig.Equal(f, "prices after a notice of all", s.countPriced(post), 5)
	})
}
