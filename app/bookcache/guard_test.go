package bookcache_test

import (
	"errors"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/bookcache"
	"shelftalker/tests/rig"
)

func TestADeadSupplierGetsATrickleAndCostsNoWait(t *testing.T) {
	inWorld(t, func(w *world) {
		w.supplier.batch = 1
		s := w.server(ttl, blocking)
		post := s.aged(12)
		w.supplier.set(func(s *supplier) { s.failure = errors.New("down") })
		s.view(post)
		w.pass(time.Second)
		rig.Equal(w, "health", s.Health(), bookcache.Failing)
		w.supplier.takeCalls()

		for range 600 {
			rig.Equal(w, "wait", took(func() { s.RefreshBooks(w.Context(), post, false) }), 0)
			w.pass(100 * time.Millisecond)
		}
		if probes := len(w.supplier.takeCalls()); probes < 4 || probes > 6 {
			w.Errorf("600 views in a minute made %d calls", probes)
		}

		w.supplier.set(func(s *supplier) { s.failure, s.prices[rig.ISBN(1)] = nil, 1500 })
		for range 70 {
			s.view(post)
			w.pass(time.Second)
		}
		rig.Equal(w, "health once it is back", s.Health(), bookcache.Answering)
		rig.Equal(w, "price", s.price(post), 1500)
	})
}

func TestAFailingBookBacksOffOnEveryServer(t *testing.T) {
	inWorld(t, func(w *world) {
		s, other := w.server(ttl), w.server(ttl)
		post := s.aged(1)
		w.supplier.set(func(s *supplier) { s.failure = errors.New("down") })
		s.view(post)
		for range 4 {
			w.pass(500 * time.Millisecond)
			other.view(post)
		}
		rig.Equal(w, "calls within the back-off", len(w.supplier.takeCalls()), 1)
		w.pass(time.Second)
		other.view(post)
		w.pass(time.Second)
		rig.Equal(w, "calls after it", len(w.supplier.takeCalls()), 1)
	})
}

func TestRetryAfterPausesCallsForAllBooksOnAllServers(t *testing.T) {
	inWorld(t, func(w *world) {
		s, second := w.server(ttl, blocking), w.server(ttl, blocking)
		other := s.publish(rig.ISBN(2))
		post := s.aged(1)
		w.supplier.set(func(s *supplier) { s.failure = &bookapi.BusyError{RetryAfter: 30 * time.Second, Cause: "429"} })
		s.view(post)
		w.supplier.set(func(s *supplier) { s.failure, s.calls = nil, nil })
		w.pass(29 * time.Second)
		rig.Equal(w, "wait while paused", took(func() { s.view(other); second.view(other) }), 0)
		rig.Equal(w, "calls while paused", len(w.supplier.takeCalls()), 0)
		w.pass(2 * time.Second)
		s.view(other)
		rig.Equal(w, "calls after", len(w.supplier.takeCalls()), 1)
	})
}

func TestRateConcurrencyAndQueueAreBounded(t *testing.T) {
	inWorld(t, func(w *world) {
		w.supplier.batch = 1
		s := w.server(ttl, func(o *bookcache.Options) { o.CallsPerSecond = 5 })
		post := s.aged(20)
		w.supplier.set(func(s *supplier) { s.latency = 30 * time.Second })
		s.view(post)
		w.pass(990 * time.Millisecond)
		rig.Equal(w, "calls in a second", len(w.supplier.takeCalls()), 5)
		w.pass(10 * time.Second)
		rig.Equal(w, "calls at once", w.supplier.most, 8)

		var crowd []book.Copy
		for n := range 3000 {
			crowd = append(crowd, book.Copy{Book: book.Book{ISBN: rig.ISBN(100 + n)}})
		}
		queued := 0
		for _, shown := range s.RefreshCopies(w.Context(), crowd).Books() {
			if shown.Refreshing {
				queued++
			}
		}
		rig.Equal(w, "books let into the queue", queued, 2000-20)
	})
}

func TestABookThatTheSupplierChokesOnDoesNotHoldUpItsPost(t *testing.T) {
	inWorld(t, func(w *world) {
		s := w.server(ttl)
		post := s.aged(6)
		w.supplier.set(func(s *supplier) { s.poison, s.prices[rig.ISBN(1)] = rig.ISBN(3), 1500 })
		for range 40 {
			s.view(post)
			w.pass(time.Second)
		}
		rig.Equal(w, "price", s.price(post), 1500)
		rig.Equal(w, "health", s.Health(), bookcache.Answering)
	})
}

func TestTheShopRecoversWithoutAVisitorAndANoticeCutsABackOffShort(t *testing.T) {
	inWorld(t, func(w *world) {
		s := w.server(ttl)
		post := s.aged(2)
		w.supplier.set(func(s *supplier) { s.failure = errors.New("down") })
		for range 3 {
			s.RefreshBooks(w.Context(), post, true)
		}
		w.pass(3 * time.Minute)
		w.supplier.set(func(s *supplier) { s.failure, s.prices[rig.ISBN(1)] = nil, 1500 })
		rig.Equal(w, "health", s.Health(), bookcache.Failing)
		s.notify(rig.ISBN(1))
		w.pass(15 * time.Second)
		rig.Equal(w, "price", s.price(post), 1500)
		rig.Equal(w, "health once it is back", s.Health(), bookcache.Answering)
	})
}

func TestACommandSitsOutAPauseAndTheBreaker(t *testing.T) {
	for _, failure := range []error{&bookapi.BusyError{RetryAfter: 5 * time.Second, Cause: "429"}, errors.New("down")} {
		inWorld(t, func(w *world) {
			w.supplier.batch = 1
			s := w.server()
			s.publish(rig.ISBNs(40)...)
			time.AfterFunc(100*time.Millisecond, func() { w.supplier.set(func(s *supplier) { s.failure = failure }) })
			time.AfterFunc(2*time.Second, func() { w.supplier.set(func(s *supplier) { s.failure = nil }) })
			for isbn, err := range s.RefreshPatiently(w.Context(), rig.ISBNs(40), nil) {
				rig.Equal(w, "only a call that was made and failed is given up: "+string(isbn), err.Error(), "down")
			}
		})
	}
}

func TestABusySupplierBreaksUpNoBatchAndARestartAsksAfresh(t *testing.T) {
	inWorld(t, func(w *world) {
		s := w.server(ttl)
		post := s.aged(12)
		for _, wait := range []time.Duration{time.Second, time.Second, time.Second, time.Hour} {
			w.supplier.set(func(s *supplier) { s.failure = &bookapi.BusyError{RetryAfter: wait, Cause: "429"} })
			s.RefreshBooks(w.Context(), post, true)
		}
		w.supplier.set(func(s *supplier) { s.failure, s.calls = nil, nil })
		w.pass(time.Second)
		restarted := w.server()
		rig.Equal(w, "failures", len(restarted.RefreshBooks(w.Context(), post, true).Failed), 0)
		rig.Equal(w, "calls", len(w.supplier.takeCalls()), 1)
	})
}

func TestOneBookThatAlwaysFailsDoesNotOpenTheBreaker(t *testing.T) {
	inWorld(t, func(w *world) {
		w.supplier.batch = 1
		s := w.server(ttl)
		post := s.aged(1)
		w.supplier.set(func(s *supplier) { s.poison = rig.ISBN(1) })
		for range 20 {
			s.view(post)
			w.pass(time.Second)
			rig.Equal(w, "health", s.Health(), bookcache.Answering)
		}
		rig.Equal(w, "calls", len(w.supplier.takeCalls()), 4)
	})
}
