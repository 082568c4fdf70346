package bookcache_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

func TestABackgroundViewDoesNotWaitAndEveryPostGetsTheNewPrice(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer(ttl)
		other := s.publish(rig.ISBN(1))
		post := s.publishStale(12)
		f.supplier.setPrice(rig.ISBN(1), 1500)

		var shown []book.Shown
		rig.Equal(f, "wait", elapsed(func() { shown = s.view(post) }), 0)
		rig.Equal(f, "price at first paint", shown[0].Price.Minor, 1000)
		rig.Equal(f, "marked as refreshing", shown[0].Refreshing, true)

		f.runFor(time.Second)
		rig.Equal(f, "calls", len(f.supplier.takeCalls()), 1)
		rig.Equal(f, "price in the viewed post", s.price(post), 1500)
		rig.Equal(f, "price in the other post", s.price(other), 1500)
		rig.Equal(f, "version", s.reload(post).Version, post.Version)
		rig.Equal(f, "updated_at", s.reload(post).UpdatedAt, post.UpdatedAt)
	})
}

func TestAViewThatRefreshesNothingWritesNothingToPostsOrBooks(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer()
		post := s.publish(rig.ISBNs(12)...)
		s.sql.Take()
		for range 100 {
			rig.Equal(f, "unchanged", s.RefreshBooks(f.Context(), post, false).Unchanged(), true)
		}
		rig.Equal(f, "statements during the views", len(s.sql.Take()), 0)

		f.runFor(15 * time.Second)
		writes := slices.DeleteFunc(s.sql.Take(), func(sql string) bool { return strings.HasPrefix(sql, "SELECT") })
		if len(writes) != 1 || !strings.HasPrefix(writes[0], "INSERT INTO book_stats") {
			f.Errorf("want one write, of the view counts; got %q", writes)
		}
	})
}

func TestEachBookDrawsOneRandomNumberPerView(t *testing.T) {
	withFixture(t, func(f *fixture) {
		rolls := []float64{0.69, 0.70, 0.01, 0.99}
		s := f.startServer(func(o *bookcache.Options) {
			o.Roll = func() (roll float64) {
				roll, rolls = rolls[0], rolls[1:]
				return roll
			}
		})
		s.view(s.publishStale(4))
		f.runFor(time.Second)
		rig.Equal(f, "rolls left", len(rolls), 0)
		if calls := f.supplier.takeCalls(); len(calls) != 1 || !slices.Equal(calls[0], []book.ISBN{rig.ISBN(1), rig.ISBN(3)}) {
			f.Errorf("got calls %v", calls)
		}
	})
}

func TestACopyDatedInTheFutureIsRefreshed(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer(ttl)
		post := s.publish(rig.ISBN(1))
		f.jumpClock(-400 * config.Day)
		f.supplier.setPrice(rig.ISBN(1), 1500)
		s.view(post)
		f.runFor(time.Second)
		rig.Equal(f, "price", s.price(post), 1500)
		rig.Equal(f, "refreshing again", s.view(post)[0].Refreshing, false)
	})
}

func TestBlockingFetchesInParallelAndStopsAtMaxWait(t *testing.T) {
	withFixture(t, func(f *fixture) {
		f.supplier.batch = 1
		s := f.startServer(ttl, blocking)
		post := s.publishStale(8)
		f.supplier.setPrice(rig.ISBN(8), 1500)
		var shown []book.Shown
		if wait := elapsed(func() { shown = s.view(post) }); wait < 300*time.Millisecond || wait > 400*time.Millisecond {
			f.Errorf("eight calls of 300 ms took %s", wait)
		}
		rig.Equal(f, "price", shown[7].Price.Minor, 1500)
		rig.Equal(f, "note", shown[7].Note, "A note")

		f.jumpClock(2 * config.Day)
		f.supplier.set(func(s *fakeSupplier) { s.latency = 5 * time.Second })
		rig.Equal(f, "wait for a slow supplier", elapsed(func() { shown = s.view(post) }), 2*time.Second)
		rig.Equal(f, "left to update in place", shown[0].Refreshing, true)
	})
}

func TestASlowDatabaseGetsWhatIsLeftOfMaxWait(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer(ttl, blocking)
		post := s.publishStale(1)
		view := func(delay time.Duration) int64 {
			return s.RefreshBooks(context.WithValue(f.Context(), queryDelay{}, delay), s.reload(post), false).Books()[0].Price.Minor
		}
		f.supplier.setPrice(rig.ISBN(1), 1500)
		rig.Equal(f, "the price after a slow read", view(600*time.Millisecond), 1500) // two queries

		f.jumpClock(2 * config.Day)
		f.supplier.setPrice(rig.ISBN(1), 1600)
		wait := elapsed(func() { rig.Equal(f, "the price without a read", view(time.Hour), 1500) })
		rig.Equal(f, "the wait for a database that hangs", wait, 2*time.Second)
	})
}

func TestStaleWhileRevalidate(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer(ttl, func(o *bookcache.Options) {
			o.Settings.TTL.RefreshAfter, o.Settings.ExpireAfter = config.Duration(45*time.Second), config.Duration(time.Minute)
		})
		post := s.publish(rig.ISBN(1))
		for _, step := range []struct {
			age   time.Duration
			calls int
			waits bool
		}{{40 * time.Second, 0, false}, {10 * time.Second, 1, false}, {70 * time.Second, 1, true}} {
			f.jumpClock(step.age)
			rig.Equal(f, "waited", elapsed(func() { s.view(post) }) > 0, step.waits)
			f.runFor(time.Second)
			rig.Equal(f, "calls", len(f.supplier.takeCalls()), step.calls)
		}

		f.jumpClock(time.Hour)
		f.supplier.set(func(s *fakeSupplier) { s.failure = errors.New("down") })
		shown := s.view(post)[0]
		rig.Equal(f, "withheld", shown.Withheld, true)
		rig.Equal(f, "offer shown", shown.Offer, book.Offer{})
		rig.Equal(f, "price kept", s.price(post), 1000)
	})
}

func TestABookThatIsGoneKeepsItsTitleAndCountsAsChecked(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer(ttl, blocking)
		post := s.publishStale(1)
		f.supplier.setPrice(rig.ISBN(1), 0)
		rig.Equal(f, "the copy after one answer", s.view(post)[0].Offer, post.Books[0].Offer)
		f.jumpClock(3 * time.Minute)
		f.runFor(2 * time.Second)
		shown := s.view(post)[0]
		rig.Equal(f, "calls", len(f.supplier.takeCalls()), 2)
		rig.Equal(f, "title", shown.Title, post.Books[0].Title)
		rig.Equal(f, "offer", shown.Offer, book.Offer{})
		rig.Equal(f, "checked", shown.RefreshedAt.After(post.Books[0].RefreshedAt), true)
	})
}

func TestForceFetchesFreshBooksAndOnesBackingOff(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer()
		post := s.publish(rig.ISBN(1))
		f.supplier.set(func(s *fakeSupplier) { s.failure = errors.New("down") })
		rig.Equal(f, "failures", len(s.RefreshBooks(f.Context(), post, true).Failed), 1)
		f.supplier.set(func(s *fakeSupplier) { s.failure, s.prices[rig.ISBN(1)] = nil, 1500 })
		rig.Equal(f, "price", s.RefreshBooks(f.Context(), post, true).Books()[0].Price.Minor, 1500)
	})
}

func TestTheSweepRefreshesUnviewedBooksOneBatchAtATime(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer(func(o *bookcache.Options) { o.Settings.SweepAfter = config.Duration(7 * config.Day) })
		post := s.publishStale(50)
		f.supplier.setPrice(rig.ISBN(1), 1500)
		f.runFor(2 * time.Second)
		rig.Equal(f, "calls in two seconds", len(f.supplier.takeCalls()), 1)
		f.runFor(20 * time.Second)
		rig.Equal(f, "calls for the rest", len(f.supplier.takeCalls()), 2)
		rig.Equal(f, "price", s.price(post), 1500)
	})
}
