package bookcache_test

import (
	"testing"
	"time"

	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/app/policy"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

func (s *server) outlook(n int) bookcache.Outlook {
	b, err := s.store.Book(s.w.Context(), rig.ISBN(n))
	rig.Check(s.w, err)
	return s.Outlook(b)
}

func TestWhatOneServerLearnsAnotherUsesAndItStaysBounded(t *testing.T) {
	inWorld(t, func(w *world) {
		s := w.server()
		post := s.publish(rig.ISBNs(2)...)
		for round := range int64(policy.MaxObservations + 6) {
			w.skip(6 * time.Hour)
			w.supplier.setPrice(rig.ISBN(1), 2000+round/2)
			s.Refresh(w.Context(), rig.ISBNs(2), nil)
		}
		s.view(post)
		s.stop()
		history, err := s.store.Observations(w.Context(), rig.ISBN(1))
		rig.Check(w, err)
		rig.Equal(w, "observations kept", len(history), policy.MaxObservations)

		next := w.server(func(o *bookcache.Options) { o.Settings.Policy = config.ByAdaptive })
		// Half of the six-hour gaps saw a change: ln 2 changes in each, which is 2.77 a day.
		if rate := next.outlook(1).ChangesPerDay; rate < 2.4 || rate > 3 {
			w.Errorf("learned %.2f changes a day", rate)
		}
		rig.Equal(w, "the view survived the restart", next.outlook(1).ViewsPerDay > 0, true)
		w.skip(3 * time.Hour)
		shown := next.view(post)
		rig.Equal(w, "the restless book is due", shown[0].Refreshing, true)
		rig.Equal(w, "the steady book is due", shown[1].Refreshing, false)
	})
}

func budget(o *bookcache.Options) {
	o.Settings.Policy, o.Settings.Budget.CallsPerDay = config.ByBudget, 48
}

func TestTwoServersShareOneBudgetThroughASpike(t *testing.T) {
	inWorld(t, func(w *world) {
		w.supplier.batch = 1
		servers := []*server{w.server(budget), w.server(budget)}
		post := servers[0].publish(rig.ISBNs(10)...)
		morning := 0
		for hour := range 24 {
			w.skip(time.Hour)
			for turn := range 4 {
				post = servers[0].reload(post)
				for range 200 {
					servers[turn%2].RefreshBooks(w.Context(), post, false)
				}
				w.pass(1500 * time.Millisecond)
			}
			if hour == 11 {
				morning = len(w.supplier.takeCalls())
			}
		}
		if rest := len(w.supplier.takeCalls()); morning > 26 || rest < 12 || morning+rest > 50 {
			w.Errorf("a budget of 48 made %d calls before noon and %d after", morning, rest)
		}
	})
}

func TestSpareSeatsGoToTheRestOfTheShop(t *testing.T) {
	inWorld(t, func(w *world) {
		s := w.server(budget)
		read, unread, viewed := s.publish(rig.ISBN(1)), s.publish(rig.ISBN(2)), s.publish(rig.ISBN(3))
		for _, post := range []*models.Post{read, viewed} {
			s.view(post)
		}
		w.pass(11 * time.Second)
		w.skip(3 * config.Day)
		w.pass(2 * time.Second)
		w.supplier.set(func(s *supplier) { s.prices[rig.ISBN(1)], s.prices[rig.ISBN(2)], s.calls = 1500, 1500, nil })
		s.view(viewed)
		w.pass(time.Second)
		rig.Equal(w, "calls", len(w.supplier.takeCalls()), 1)
		rig.Equal(w, "a book that people read", s.price(read), 1500)
		rig.Equal(w, "a book that nobody reads", s.price(unread), 1000)
	})
}
