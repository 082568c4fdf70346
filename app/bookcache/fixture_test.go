package bookcache_test

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

// fixture is a real database and a fake supplier, used inside a synctest bubble. Time there is virtual and advances
// only when all goroutines are blocked, so each race plays out the same way on every run.
type fixture struct {
	*testing.T
	db          rig.Database
	supplier    *fakeSupplier
	clockOffset atomic.Int64 // nanoseconds added to the store's clock by jumpClock
	log         rig.Log
}

// withFixture runs a test on each kind of database. Tests run in parallel, since they often wait for the database.
func withFixture(t *testing.T, test func(*fixture)) {
	t.Parallel()
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
		synctest.Test(t, func(t *testing.T) {
			test(&fixture{T: t, db: db, supplier: &fakeSupplier{batch: 20, latency: 300 * time.Millisecond, prices: map[book.ISBN]int64{}}})
		})
	})
}

func (f *fixture) now() time.Time { return time.Now().Add(time.Duration(f.clockOffset.Load())) }

// jumpClock moves the store's clock without firing timers, so that days can pass without running background jobs.
func (f *fixture) jumpClock(d time.Duration) { f.clockOffset.Add(int64(d)) }

// runFor advances virtual time by d, while timers and background jobs run.
func (f *fixture) runFor(d time.Duration) {
	<-time.After(d)
	synctest.Wait()
}

// server is one running Cache with its own database connections.
type server struct {
	*bookcache.Cache
	f     *fixture
	store *models.Store
	sql   *rig.Statements
	stop  func()
}

func (f *fixture) startServer(tune ...func(*bookcache.Options)) *server {
	db := f.db.Open(f)
	statements := rig.Record(f, db, false)
	rig.Check(f, db.Callback().Query().Before("*").Register("delay", delayQuery))
	store, err := models.NewStore(f.Context(), db, f.now)
	rig.Check(f, err)
	options := bookcache.Options{
		Store: store, Supplier: f.supplier, Settings: config.DefaultCache(), CallsPerSecond: 1000, CallLimit: time.Minute,
		Roll: rig.Dice(1), Log: slog.New(slog.NewTextHandler(&f.log, nil)), Metrics: prometheus.NewRegistry(),
	}
	for _, change := range tune {
		change(&options)
	}
	s := &server{Cache: bookcache.New(options), f: f, store: store, sql: statements}
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { s.Run(ctx) })
	running.Go(func() { s.Maintain(ctx) })
	s.stop = func() {
		cancel()
		running.Wait()
	}
	f.Cleanup(s.stop)
	synctest.Wait()
	return s
}

// queryDelay is the key of a context whose queries of books take some virtual time.
type queryDelay struct{}

func delayQuery(db *gorm.DB) {
	if delay, ok := db.Statement.Context.Value(queryDelay{}).(time.Duration); ok && db.Statement.Table == "books" {
		select {
		case <-time.After(delay):
		case <-db.Statement.Context.Done():
		}
	}
}

// ttl selects the ttl policy, with a refresh after one day.
func ttl(o *bookcache.Options) {
	o.Settings.Policy, o.Settings.TTL.RefreshAfter = config.ByTTL, config.Duration(config.Day)
}

func blocking(o *bookcache.Options) { o.Settings.Mode = config.Blocking }

// publish creates a post and fetches its books. It clears the supplier's record of those calls.
func (s *server) publish(isbns ...book.ISBN) *models.Post {
	content := models.Content{Title: "Picks", PublishedAt: new(s.store.Now())}
	for _, isbn := range isbns {
		content.Picks = append(content.Picks, models.Pick{ISBN: isbn, Note: "A note"})
	}
	post, err := s.store.SavePost(s.f.Context(), models.Edit{Content: content})
	rig.Check(s.f, err)
	batch := s.BatchSize()
	s.f.supplier.set(func(s *fakeSupplier) { s.batch = len(isbns) }) // one call is much quicker than one per book
	defer s.f.supplier.set(func(s *fakeSupplier) { s.batch = batch })
	rig.Equal(s.f, "failed first fetches", len(s.Refresh(s.f.Context(), isbns, nil)), 0)
	synctest.Wait()
	s.f.supplier.takeCalls()
	return s.reload(post)
}

// publishStale publishes a post of count books, and then moves the clock 12 days ahead.
func (s *server) publishStale(count int) *models.Post {
	post := s.publish(rig.ISBNs(count)...)
	s.f.jumpClock(12 * config.Day)
	return post
}

func (s *server) reload(post *models.Post) *models.Post {
	post, err := s.store.Post(s.f.Context(), post.ID)
	rig.Check(s.f, err)
	return post
}

func (s *server) view(post *models.Post) []book.Shown {
	return s.RefreshBooks(s.f.Context(), s.reload(post), false).Books()
}

func (s *server) price(post *models.Post) int64 { return s.reload(post).Books[0].Price.Minor }

func (s *server) notify(isbns ...book.ISBN) {
	rig.Check(s.f, s.Notify(s.f.Context(), bookapi.Notice{ISBNs: isbns}))
}

// fakeSupplier reads its prices when a call begins, so a slow answer is out of date. A book costs 1000 unless prices
// says otherwise; a price of 0 means "no such book".
type fakeSupplier struct {
	mu          sync.Mutex
	batch       int
	latency     time.Duration
	failure     error
	failingISBN book.ISBN // fails any call that asks for it
	prices      map[book.ISBN]int64
	calls       [][]book.ISBN
	running     int // calls in progress
	maxRunning  int // the most calls that were in progress at once
}

func (s *fakeSupplier) Name() string { return "scripted" }

func (s *fakeSupplier) BatchSize() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.batch
}

func (s *fakeSupplier) set(change func(*fakeSupplier)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change(s)
}

func (s *fakeSupplier) setPrice(isbn book.ISBN, price int64) {
	s.set(func(s *fakeSupplier) { s.prices[isbn] = price })
}

func (s *fakeSupplier) takeCalls() (calls [][]book.ISBN) {
	s.set(func(s *fakeSupplier) { calls, s.calls = s.calls, nil })
	return calls
}

func (s *fakeSupplier) Fetch(ctx context.Context, isbns []book.ISBN) (bookapi.Answers, error) {
	s.mu.Lock()
	answers, latency, failure := bookapi.Answers{}, s.latency, s.failure
	for _, isbn := range isbns {
		if isbn == s.failingISBN {
			failure = errors.New("cannot handle this book")
		}
		price, set := s.prices[isbn]
		if !set {
			price = 1000
		}
		if price != 0 {
			answers[isbn] = bookapi.Answer{Book: book.Book{
				ISBN: isbn, Details: book.Details{Title: "Book " + string(isbn)},
				Offer: book.Offer{Price: book.Money{Minor: price, Currency: "EUR"}, Stock: book.InStock},
			}}
		}
	}
	s.calls, s.running = append(s.calls, isbns), s.running+1
	s.maxRunning = max(s.maxRunning, s.running)
	s.mu.Unlock()
	defer s.set(func(s *fakeSupplier) { s.running-- })
	select {
	case <-time.After(latency):
		return answers, failure
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// elapsed returns the virtual time that do takes.
func elapsed(do func()) time.Duration {
	began := time.Now()
	do()
	return time.Since(began)
}
