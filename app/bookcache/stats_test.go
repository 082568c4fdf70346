package bookcache_test

import (
	"fmt"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/app/policy"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

func (s *server) forecast(n int) bookcache.BookForecast {
	b, err := s.store.Book(s.f.Context(), rig.ISBN(n))
	rig.Check(s.f, err)
	return s.Forecast(b)
}

func TestStatisticsAreSharedBetweenServersAndHistoryIsCapped(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer()
		post := s.publish(rig.ISBNs(2)...)
		for round := range int64(policy.MaxObservations + 6) {
			f.jumpClock(6 * time.Hour)
			f.supplier.setPrice(rig.ISBN(1), 2000+round/2)
			s.Refresh(f.Context(), rig.ISBNs(2), nil)
		}
		s.view(post)
		s.stop()
		history, err := s.store.Observations(f.Context(), rig.ISBN(1))
		rig.Check(f, err)
		rig.Equal(f, "observations kept", len(history), policy.MaxObservations)

		next := f.startServer(func(o *bookcache.Options) { o.Settings.Policy = config.ByAdaptive })
		// Half of the six-hour gaps had a change, so the estimate is ln 2 changes per gap, or 2.77 a day.
		if rate := next.forecast(1).ChangesPerDay; rate < 2.4 || rate > 3 {
			f.Errorf("learned %.2f changes a day", rate)
		}
		rig.Equal(f, "the view survived the restart", next.forecast(1).ViewsPerDay > 0, true)
		f.jumpClock(3 * time.Hour)
		shown := next.view(post)
		rig.Equal(f, "the often changing book is due", shown[0].Refreshing, true)
		rig.Equal(f, "the unchanging book is due", shown[1].Refreshing, false)
	})
}

func budget(o *bookcache.Options) {
	o.Settings.Policy, o.Settings.Budget.CallsPerDay = config.ByBudget, 48
}

func TestTwoServersShareOneBudgetThroughASpike(t *testing.T) {
	withFixture(t, func(f *fixture) {
		f.supplier.batch = 1
		servers := []*server{f.startServer(budget), f.startServer(budget)}
		post := servers[0].publish(rig.ISBNs(10)...)
		morning := 0
		for hour := range 24 {
			f.jumpClock(time.Hour)
			for turn := range 4 {
				post = servers[0].reload(post)
				for range 200 {
					servers[turn%2].RefreshBooks(f.Context(), post, false)
				}
				f.runFor(1500 * time.Millisecond)
			}
			if hour == 11 {
				morning = len(f.supplier.takeCalls())
			}
		}
		if rest := len(f.supplier.takeCalls()); morning > 26 || rest < 12 || morning+rest > 50 {
			f.Errorf("a budget of 48 made %d calls before noon and %d after", morning, rest)
		}
	})
}

func TestFreeBatchSlotsGoToViewedBooksOfOtherPosts(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer(budget)
		read, unread, viewed := s.publish(rig.ISBN(1)), s.publish(rig.ISBN(2)), s.publish(rig.ISBN(3))
		for _, post := range []*models.Post{read, viewed} {
			s.view(post)
		}
		f.runFor(11 * time.Second)
		f.jumpClock(3 * config.Day)
		f.runFor(2 * time.Second)
		f.supplier.set(func(s *fakeSupplier) { s.prices[rig.ISBN(1)], s.prices[rig.ISBN(2)], s.calls = 1500, 1500, nil })
		s.view(viewed)
		f.runFor(time.Second)
		rig.Equal(f, "calls", len(f.supplier.takeCalls()), 1)
		rig.Equal(f, "a book that people read", s.price(read), 1500)
		rig.Equal(f, "a book that nobody reads", s.price(unread), 1000)
	})
}

func TestFillBatchesWorksUnderAnyPolicy(t *testing.T) {
	withFixture(t, func(f *fixture) {
		f.supplier.batch = 3
		s := f.startServer(ttl, func(o *bookcache.Options) { o.Settings.FillBatches = true })
		due := s.publishStale(1)
		popular, quiet, unread := s.publish(rig.ISBN(2)), s.publish(rig.ISBN(3)), s.publish(rig.ISBN(4))
		for _, post := range []*models.Post{quiet, popular, popular} {
			s.view(post)
		}
		f.jumpClock(time.Hour)
		s.view(due)
		f.runFor(time.Second)
		rig.Equal(f, "the call", fmt.Sprint(f.supplier.takeCalls()), fmt.Sprint([][]book.ISBN{rig.ISBNs(3)}))

		f.supplier.set(func(s *fakeSupplier) { s.batch, s.prices[rig.ISBN(4)] = 4, 1500 })
		s.Refresh(f.Context(), rig.ISBNs(1), nil)
		rig.Equal(f, "a book that nobody reads, once there is room", s.price(unread), 1500)
	})
}
