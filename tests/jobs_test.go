package tests

import (
	"fmt"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"shelftalker/bootstrap"
	"shelftalker/internal/orders"
	"shelftalker/tests/rig"
)

// The jobs run by a ticker of this test's, through two minutes of the shop's time in which nothing happens.
func TestAnIdleShopMakesAtMostSevenStatementsASecond(t *testing.T) {
	t.Parallel()
	for name, cache := range map[string]string{"default": "", "with all its jobs": "policy: budget\nsweep_after: 1d\nfill_batches: true\n"} {
		t.Run(name, func(t *testing.T) {
			mail := rig.NewMailServer(t)
			s := openShop(t, rig.SQLite(t), settings{"MAIL_URL": mail.URL, "site.yaml": "email: desk@shop.example\n", "cache.yaml": cache + "max_wait: 30s\n"})
			s.publish("Picks", rig.ISBNs(3)...)
			s.reserve("Ann", 1).Is(http.StatusOK)
			s.clock.Eventually(t, "the receipt has gone", func() bool { return s.rows("outbox") == 0 })
			s.stop()

			ticker := &steppedTicker{}
			var statements *rig.Statements
			s.ticker = ticker.start
			s.beforeServe = func(app *bootstrap.App) { statements = rig.Record(t, app.DB, false) }
			s = s.startServer(nil)
			rig.Eventually(t, "the jobs have started", ticker.hasJobs)
			ticker.run(s.clock, 10*time.Second)
			statements.Take()

			const seconds = 120
			ticker.run(s.clock, seconds*time.Second)
			all := statements.Take()
			if polls := 5 * seconds; len(all) < polls-5 || len(all) > 6*seconds {
				t.Errorf("%d statements in %d seconds:\n%s", len(all), seconds, strings.Join(slices.Compact(slices.Sorted(slices.Values(all))), "\n"))
			}
		})
	}
}

// steppedTicker gives each job its ticks by the shop's clock, and no others.
type steppedTicker struct {
	mu   sync.Mutex
	jobs map[chan time.Time]time.Duration
}

func (s *steppedTicker) start(every time.Duration) (<-chan time.Time, func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.jobs == nil {
		s.jobs = map[chan time.Time]time.Duration{}
	}
	ticks := make(chan time.Time) // a job takes its next tick only when it has dealt with the last
	s.jobs[ticks] = every
	return ticks, func() {}
}

// hasJobs reports whether the app's jobs and the BookCache's, which are 25 together, have begun.
func (s *steppedTicker) hasJobs() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.jobs) >= 25
}

func (s *steppedTicker) run(clock *rig.Clock, length time.Duration) {
	const step = 50 * time.Millisecond
	for passed := step; passed <= length; passed += step {
		clock.Advance(step)
		s.mu.Lock()
		jobs := maps.Clone(s.jobs)
		s.mu.Unlock()
		for ticks, every := range jobs {
			if passed%every == 0 {
				ticks <- clock.Now()
			}
		}
	}
}

func TestAPasswordLinkDoesNotWaitBehindMailsThatABookIsBack(t *testing.T) {
	t.Parallel()
	s := openMailShop(t, rig.SQLite(t))
	s.stopServing()
	ctx, store, terms := t.Context(), s.app.Store.OrderStore(), orders.Desk{}.Terms()
	for n := range 50 {
		_, err := store.AddStockAlert(ctx, orders.StockAlert{Token: fmt.Sprint(n), ISBN: rig.ISBN(1), Email: fmt.Sprintf("reader%d@home.example", n)}, terms, nil)
		rig.Check(t, err)
	}
	rig.Check(t, store.QueueStockAlerts(ctx, terms))
	s.clock.Advance(time.Minute)
	_, err := s.app.Store.MailPasswordLink(ctx, "editor@shop.example")
	rig.Check(t, err)

	before := len(s.mail.String())
	s.shop = s.startServer(nil)
	s.waitForOutbox(0)
	recipients := regexp.MustCompile(`(?m)^To: <(.*)>`).FindAllStringSubmatch(s.mail.String()[before:], -1)
	rig.Equal(t, "mails, and the first", fmt.Sprint(len(recipients), " ", recipients[0][1]), "51 editor@shop.example")
}
