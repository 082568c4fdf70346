package bookcache_test

import (
	"slices"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func (s *supplier) setPrices(isbns []book.ISBN, price int64) {
	for _, isbn := range isbns {
		s.setPrice(isbn, price)
	}
}

func (s *server) priced(post *models.Post) (count int) {
	for _, held := range s.reload(post).Books {
		if held.Price.Known() {
			count++
		}
	}
	return count
}

func TestALongSpellOfForgettingClearsNothingAndCostsFewCalls(t *testing.T) {
	for _, batch := range []int{1, 20} {
		inWorld(t, func(w *world) {
			w.supplier.batch = batch
			s := w.server(ttl)
			post := s.aged(6)
			s.publish(rig.ISBNs(40)[6:]...) // many good answers just before must not hide the fault
			w.supplier.setPrices(rig.ISBNs(40), 0)

			for range 40 {
				s.view(post)
				w.pass(time.Second)
				w.skip(3 * time.Minute)
			}
			rig.Equal(w, "prices after two hours", s.priced(post), 6)
			rig.Equal(w, "their age", s.reload(post).Books[0].RefreshedAt, post.Books[0].RefreshedAt)
			rig.Equal(w, "health", s.CheckHealth(w.Context()), bookcache.Failing)
			rig.Equal(w, "times that each book was asked for", len(slices.Concat(w.supplier.takeCalls()...)), 6*6)

			w.supplier.setPrices(rig.ISBNs(40), 1500)
			s.notify(rig.ISBN(6)) // one book that is back brings the others' retry forward
			w.pass(10 * time.Second)
			rig.Equal(w, "price once it is back", s.price(post), 1500)
			rig.Equal(w, "health once it is back", s.CheckHealth(w.Context()), bookcache.Answering)
		})
	}
}

func TestAFewWithdrawnBooksAreClearedAfterMinutes(t *testing.T) {
	inWorld(t, func(w *world) {
		s := w.server(ttl)
		post := s.aged(16)
		w.supplier.setPrices(rig.ISBNs(6), 0)
		s.view(post)
		w.pass(time.Second)
		rig.Equal(w, "prices after one answer", s.priced(post), 16)
		rig.Equal(w, "health", s.CheckHealth(w.Context()), bookcache.Answering)

		w.skip(3 * time.Minute)
		w.pass(2 * time.Second)
		rig.Equal(w, "prices after two", s.priced(post), 10)
	})
}

func TestANoticeHasOneAnswerBelievedUnlessMostBooksVanish(t *testing.T) {
	inWorld(t, func(w *world) {
		s := w.server()
		post := s.aged(6)
		w.supplier.setPrices(rig.ISBNs(6), 0)
		s.notify(rig.ISBN(6))
		w.pass(time.Second)
		rig.Equal(w, "prices after a notice of one", s.priced(post), 5)

		s.notify(rig.ISBNs(5)...)
		w.pass(time.Second)
		rig.Equal(w, "prices after a notice of all", s.priced(post), 5)
	})
}
