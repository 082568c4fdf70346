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

func TestAnOpenBreakerAllowsOnlyProbesAndNoPageWaits(t *testing.T) {
	withFixture(t, func(f *fixture) {
		f.supplier.batch = 1
		s := f.startServer(ttl, blocking)
		post := s.publishStale(12)
		f.supplier.set(func(s *fakeSupplier) { s.failure = errors.New("down") })
		s.view(post)
		f.runFor(time.Second)
		rig.Equal(f, "health", s.Health(), bookcache.Failing)
		f.supplier.takeCalls()

		for range 600 {
			rig.Equal(f, "wait", elapsed(func() { s.RefreshBooks(f.Context(), post, false) }), 0)
			f.runFor(100 * time.Millisecond)
		}
		if probes := len(f.supplier.takeCalls()); probes < 4 || probes > 6 {
			f.Errorf("600 views in a minute made %d calls", probes)
		}

		f.supplier.set(func(s *fakeSupplier) { s.failure, s.prices[rig.ISBN(1)] = nil, 1500 })
		for range 70 {
			s.view(post)
			f.runFor(time.Second)
		}
		rig.Equal(f, "health once it is back", s.Health(), bookcache.Answering)
		rig.Equal(f, "price", s.price(post), 1500)
	})
}

func TestAFailingBookBacksOffOnEveryServer(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s, other := f.startServer(ttl), f.startServer(ttl)
		post := s.publishStale(1)
		f.supplier.set(func(s *fakeSupplier) { s.failure = errors.New("down") })
		s.view(post)
		for range 4 {
			f.runFor(500 * time.Millisecond)
			other.view(post)
		}
		rig.Equal(f, "calls within the back-off", len(f.supplier.takeCalls()), 1)
		f.runFor(time.Second)
		other.view(post)
		f.runFor(time.Second)
		rig.Equal(f, "calls after it", len(f.supplier.takeCalls()), 1)
	})
}

func TestRetryAfterPausesCallsForAllBooksOnAllServers(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s, second := f.startServer(ttl, blocking), f.startServer(ttl, blocking)
		other := s.publish(rig.ISBN(2))
		post := s.publishStale(1)
		f.runFor(time.Second) // the jump of the clock wakes every job, and must not be how the second server learns of the pause
		f.supplier.set(func(s *fakeSupplier) { s.failure = &bookapi.BusyError{RetryAfter: 30 * time.Second, Cause: "429"} })
		s.view(post)
		f.supplier.set(func(s *fakeSupplier) { s.failure, s.calls = nil, nil })
		rig.Check(f, second.store.DB().PollChanges(f.Context()))
		f.runFor(29 * time.Second)
		rig.Equal(f, "wait while paused", elapsed(func() { s.view(other); second.view(other) }), 0)
		rig.Equal(f, "calls while paused", len(f.supplier.takeCalls()), 0)
		f.runFor(2 * time.Second)
		s.view(other)
		rig.Equal(f, "calls after", len(f.supplier.takeCalls()), 1)
	})
}

func TestRateConcurrencyAndQueueAreBounded(t *testing.T) {
	withFixture(t, func(f *fixture) {
		f.supplier.batch = 1
		s := f.startServer(ttl, func(o *bookcache.Options) { o.CallsPerSecond = 5 })
		post := s.publishStale(20)
		f.supplier.set(func(s *fakeSupplier) { s.latency = 30 * time.Second })
		s.view(post)
		f.runFor(990 * time.Millisecond)
		rig.Equal(f, "calls in a second", len(f.supplier.takeCalls()), 5)
		f.runFor(10 * time.Second)
		rig.Equal(f, "calls at once", f.supplier.maxRunning, 8)

		var manyBooks []book.Copy
		for n := range 3000 {
			manyBooks = append(manyBooks, book.Copy{Book: book.Book{ISBN: rig.ISBN(100 + n)}})
		}
		queued := 0
		for _, shown := range s.RefreshCopies(f.Context(), manyBooks).Books() {
			if shown.Refreshing {
				queued++
			}
		}
		rig.Equal(f, "books let into the queue", queued, 2000-20)
	})
}

func TestAFailingBookDoesNotBlockTheRestOfItsBatch(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer(ttl)
		post := s.publishStale(6)
		f.supplier.set(func(s *fakeSupplier) { s.failingISBN, s.prices[rig.ISBN(1)] = rig.ISBN(3), 1500 })
		for range 40 {
			s.view(post)
			f.runFor(time.Second)
		}
		rig.Equal(f, "price", s.price(post), 1500)
		rig.Equal(f, "health", s.Health(), bookcache.Answering)
	})
}

func TestTheShopRecoversWithoutAVisitorAndANoticeCutsABackOffShort(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer(ttl)
		post := s.publishStale(2)
		f.supplier.set(func(s *fakeSupplier) { s.failure = errors.New("down") })
		for range 3 {
			s.RefreshBooks(f.Context(), post, true)
		}
		f.runFor(3 * time.Minute)
		f.supplier.set(func(s *fakeSupplier) { s.failure, s.prices[rig.ISBN(1)] = nil, 1500 })
		rig.Equal(f, "health", s.Health(), bookcache.Failing)
		s.notify(rig.ISBN(1))
		f.runFor(15 * time.Second)
		rig.Equal(f, "price", s.price(post), 1500)
		rig.Equal(f, "health once it is back", s.Health(), bookcache.Answering)
	})
}

func TestRefreshWithRetriesWaitsForAPauseAndTheBreaker(t *testing.T) {
	t.Parallel()
	for name, failure := range map[string]error{
		"busy": &bookapi.BusyError{RetryAfter: 5 * time.Second, Cause: "429"},
		"down": errors.New("down"),
	} {
		t.Run(name, func(t *testing.T) {
			withFixture(t, func(f *fixture) {
				f.supplier.batch = 1
				s := f.startServer()
				s.publish(rig.ISBNs(40)...)
				time.AfterFunc(100*time.Millisecond, func() { f.supplier.set(func(s *fakeSupplier) { s.failure = failure }) })
				time.AfterFunc(2*time.Second, func() { f.supplier.set(func(s *fakeSupplier) { s.failure = nil }) })
				for isbn, err := range s.RefreshWithRetries(f.Context(), rig.ISBNs(40), nil) {
					rig.Equal(f, "only a call that was made and failed is given up: "+string(isbn), err.Error(), "down")
				}
			})
		})
	}
}

func TestRetryAfterDoesNotSplitBatchesOrSurviveARestart(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer(ttl)
		post := s.publishStale(12)
		for _, wait := range []time.Duration{time.Second, time.Second, time.Second, time.Hour} {
			f.supplier.set(func(s *fakeSupplier) { s.failure = &bookapi.BusyError{RetryAfter: wait, Cause: "429"} })
			s.RefreshBooks(f.Context(), post, true)
		}
		f.supplier.set(func(s *fakeSupplier) { s.failure, s.calls = nil, nil })
		f.runFor(time.Second)
		restarted := f.startServer()
		rig.Equal(f, "failures", len(restarted.RefreshBooks(f.Context(), post, true).Failed), 0)
		rig.Equal(f, "calls", len(f.supplier.takeCalls()), 1)
	})
}

func TestOneBookThatAlwaysFailsDoesNotOpenTheBreaker(t *testing.T) {
	withFixture(t, func(f *fixture) {
		f.supplier.batch = 1
		s := f.startServer(ttl)
		post := s.publishStale(1)
		f.supplier.set(func(s *fakeSupplier) { s.failingISBN = rig.ISBN(1) })
		for range 20 {
			s.view(post)
			f.runFor(time.Second)
			rig.Equal(f, "health", s.Health(), bookcache.Answering)
		}
		rig.Equal(f, "calls", len(f.supplier.takeCalls()), 4)
	})
}
