package bookcache_test

import (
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
	inWorld(t, func(w *world) {
		s := w.server(ttl)
		other := s.publish(rig.ISBN(1))
		post := s.aged(12)
		w.supplier.setPrice(rig.ISBN(1), 1500)

		var shown []book.Shown
		rig.Equal(w, "wait", took(func() { shown = s.view(post) }), 0)
		rig.Equal(w, "price at first paint", shown[0].Price.Minor, 1000)
		rig.Equal(w, "marked as refreshing", shown[0].Refreshing, true)

		w.pass(time.Second)
		rig.Equal(w, "calls", len(w.supplier.takeCalls()), 1)
		rig.Equal(w, "price in the viewed post", s.price(post), 1500)
		rig.Equal(w, "price in the other post", s.price(other), 1500)
		rig.Equal(w, "version", s.reload(post).Version, post.Version)
		rig.Equal(w, "updated_at", s.reload(post).UpdatedAt, post.UpdatedAt)
	})
}

func TestAViewThatRefreshesNothingWritesNothingToPostsOrBooks(t *testing.T) {
	inWorld(t, func(w *world) {
		s := w.server()
		post := s.publish(rig.ISBNs(12)...)
		s.sql.Take()
		for range 100 {
			rig.Equal(w, "unchanged", s.RefreshBooks(w.Context(), post, false).Unchanged(), true)
		}
		rig.Equal(w, "statements during the views", len(s.sql.Take()), 0)

		w.pass(15 * time.Second)
		writes := slices.DeleteFunc(s.sql.Take(), func(sql string) bool { return strings.HasPrefix(sql, "SELECT") })
		if len(writes) != 1 || !strings.HasPrefix(writes[0], "INSERT INTO book_stats") {
			w.Errorf("want one write, of the view counts; got %q", writes)
		}
	})
}

func TestEachBookRollsOnceAgainstItsStep(t *testing.T) {
	inWorld(t, func(w *world) {
		rolls := []float64{0.69, 0.70, 0.01, 0.99}
		s := w.server(func(o *bookcache.Options) {
			o.Roll = func() (roll float64) {
				roll, rolls = rolls[0], rolls[1:]
				return roll
			}
		})
		s.view(s.aged(4))
		w.pass(time.Second)
		rig.Equal(w, "rolls left", len(rolls), 0)
		if calls := w.supplier.takeCalls(); len(calls) != 1 || !slices.Equal(calls[0], []book.ISBN{rig.ISBN(1), rig.ISBN(3)}) {
			w.Errorf("got calls %v", calls)
		}
	})
}

func TestACopyFromTheFutureIsNotStuckThere(t *testing.T) {
	inWorld(t, func(w *world) {
		s := w.server(ttl)
		post := s.publish(rig.ISBN(1))
		w.skip(-400 * config.Day)
		w.supplier.setPrice(rig.ISBN(1), 1500)
		s.view(post)
		w.pass(time.Second)
		rig.Equal(w, "price", s.price(post), 1500)
		rig.Equal(w, "refreshing again", s.view(post)[0].Refreshing, false)
	})
}

func TestBlockingFetchesInParallelAndStopsAtMaxWait(t *testing.T) {
	inWorld(t, func(w *world) {
		w.supplier.batch = 1
		s := w.server(ttl, blocking)
		post := s.aged(8)
		w.supplier.setPrice(rig.ISBN(8), 1500)
		var shown []book.Shown
		if wait := took(func() { shown = s.view(post) }); wait < 300*time.Millisecond || wait > 400*time.Millisecond {
			w.Errorf("eight calls of 300 ms took %s", wait)
		}
		rig.Equal(w, "price", shown[7].Price.Minor, 1500)
		rig.Equal(w, "note", shown[7].Note, "A note")

		w.skip(2 * config.Day)
		w.supplier.set(func(s *supplier) { s.latency = 5 * time.Second })
		rig.Equal(w, "wait for a slow supplier", took(func() { shown = s.view(post) }), 2*time.Second)
		rig.Equal(w, "left to update in place", shown[0].Refreshing, true)
	})
}

func TestStaleWhileRevalidate(t *testing.T) {
	inWorld(t, func(w *world) {
		s := w.server(ttl, func(o *bookcache.Options) {
			o.Settings.TTL.RefreshAfter, o.Settings.ExpireAfter = config.Duration(45*time.Second), config.Duration(time.Minute)
		})
		post := s.publish(rig.ISBN(1))
		for _, step := range []struct {
			age   time.Duration
			calls int
			waits bool
		}{{40 * time.Second, 0, false}, {10 * time.Second, 1, false}, {70 * time.Second, 1, true}} {
			w.skip(step.age)
			rig.Equal(w, "waited", took(func() { s.view(post) }) > 0, step.waits)
			w.pass(time.Second)
			rig.Equal(w, "calls", len(w.supplier.takeCalls()), step.calls)
		}

		w.skip(time.Hour)
		w.supplier.set(func(s *supplier) { s.failure = errors.New("down") })
		shown := s.view(post)[0]
		rig.Equal(w, "withheld", shown.Withheld, true)
		rig.Equal(w, "offer shown", shown.Offer, book.Offer{})
		rig.Equal(w, "price kept", s.price(post), 1000)
	})
}

func TestABookThatIsGoneKeepsItsTitleAndCountsAsChecked(t *testing.T) {
	inWorld(t, func(w *world) {
		s := w.server(ttl, blocking)
		post := s.aged(1)
		w.supplier.setPrice(rig.ISBN(1), 0)
		rig.Equal(w, "the copy after one answer", s.view(post)[0].Offer, post.Books[0].Offer)
		w.skip(3 * time.Minute)
		w.pass(2 * time.Second)
		shown := s.view(post)[0]
		rig.Equal(w, "calls", len(w.supplier.takeCalls()), 2)
		rig.Equal(w, "title", shown.Title, post.Books[0].Title)
		rig.Equal(w, "offer", shown.Offer, book.Offer{})
		rig.Equal(w, "checked", shown.RefreshedAt.After(post.Books[0].RefreshedAt), true)
	})
}

func TestForceFetchesFreshBooksAndOnesBackingOff(t *testing.T) {
	inWorld(t, func(w *world) {
		s := w.server()
		post := s.publish(rig.ISBN(1))
		w.supplier.set(func(s *supplier) { s.failure = errors.New("down") })
		rig.Equal(w, "failures", len(s.RefreshBooks(w.Context(), post, true).Failed), 1)
		w.supplier.set(func(s *supplier) { s.failure, s.prices[rig.ISBN(1)] = nil, 1500 })
		rig.Equal(w, "price", s.RefreshBooks(w.Context(), post, true).Books()[0].Price.Minor, 1500)
	})
}

func TestTheSweepRefreshesWhatNobodyViewsGently(t *testing.T) {
	inWorld(t, func(w *world) {
		s := w.server(func(o *bookcache.Options) { o.Settings.SweepAfter = config.Duration(7 * config.Day) })
		post := s.aged(50)
		w.supplier.setPrice(rig.ISBN(1), 1500)
		w.pass(2 * time.Second)
		rig.Equal(w, "calls in two seconds", len(w.supplier.takeCalls()), 1)
		w.pass(20 * time.Second)
		rig.Equal(w, "calls for the rest", len(w.supplier.takeCalls()), 2)
		rig.Equal(w, "price", s.price(post), 1500)
	})
}
