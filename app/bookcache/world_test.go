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

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

// world is a real database and a scripted supplier in a synctest bubble,
// where time moves only when everything waits. So every race here runs the same way each time.
type world struct {
	*testing.T
	db       rig.Database
	supplier *supplier
	skipped  atomic.Int64 // days and weeks pass by this, without the jobs ticking through them
	log      rig.Log
}

func inWorld(t *testing.T, test func(*world)) {
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
		synctest.Test(t, func(t *testing.T) {
			test(&world{T: t, db: db, supplier: &supplier{batch: 20, latency: 300 * time.Millisecond, prices: map[book.ISBN]int64{}}})
		})
	})
}

func (w *world) now() time.Time       { return time.Now().Add(time.Duration(w.skipped.Load())) }
func (w *world) skip(d time.Duration) { w.skipped.Add(int64(d)) }

// pass lets the bubble's time run on.
func (w *world) pass(d time.Duration) {
	<-time.After(d)
	synctest.Wait()
}

type server struct {
	*bookcache.Cache
	w     *world
	store *models.Store
	sql   *rig.Statements
	stop  func()
}

func (w *world) server(tune ...func(*bookcache.Options)) *server {
	db := w.db.Open(w)
	statements := rig.Record(w, db, false)
	store, err := models.NewStore(w.Context(), db, w.now)
	rig.Check(w, err)
	options := bookcache.Options{
		Store: store, Supplier: w.supplier, Settings: config.DefaultCache(), CallsPerSecond: 1000, CallLimit: time.Minute,
		Roll: rig.Dice(1), Log: slog.New(slog.NewTextHandler(&w.log, nil)), Metrics: prometheus.NewRegistry(),
	}
	for _, change := range tune {
		change(&options)
	}
	s := &server{Cache: bookcache.New(options), w: w, store: store, sql: statements}
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { s.Run(ctx) })
	running.Go(func() { s.Maintain(ctx) })
	s.stop = func() {
		cancel()
		running.Wait()
	}
	w.Cleanup(s.stop)
	synctest.Wait()
	return s
}

// ttl refreshes whatever is a day old.
func ttl(o *bookcache.Options) {
	o.Settings.Policy, o.Settings.TTL.RefreshAfter = config.ByTTL, config.Duration(config.Day)
}

func blocking(o *bookcache.Options) { o.Settings.Mode = config.Blocking }

// publish makes a post of books that have just been fetched, and forgets the calls that it took.
func (s *server) publish(isbns ...book.ISBN) *models.Post {
	content := models.Content{Title: "Picks", PublishedAt: new(s.store.Now())}
	for _, isbn := range isbns {
		content.Picks = append(content.Picks, models.Pick{ISBN: isbn, Note: "A note"})
	}
	post, err := s.store.SavePost(s.w.Context(), models.Edit{Content: content})
	rig.Check(s.w, err)
	rig.Equal(s.w, "failed first fetches", len(s.Refresh(s.w.Context(), isbns, nil)), 0)
	synctest.Wait()
	s.w.supplier.takeCalls()
	return s.reload(post)
}

// aged is publish, twelve days ago.
func (s *server) aged(count int) *models.Post {
	post := s.publish(rig.ISBNs(count)...)
	s.w.skip(12 * config.Day)
	return post
}

func (s *server) reload(post *models.Post) *models.Post {
	post, err := s.store.Post(s.w.Context(), post.ID)
	rig.Check(s.w, err)
	return post
}

func (s *server) view(post *models.Post) []book.Shown {
	return s.RefreshBooks(s.w.Context(), s.reload(post), false).Books()
}

func (s *server) price(post *models.Post) int64 { return s.reload(post).Books[0].Price.Minor }

func (s *server) notify(isbns ...book.ISBN) {
	rig.Check(s.w, s.Notify(s.w.Context(), bookapi.Notice{ISBNs: isbns}))
}

// supplier reads its prices when a call begins, so a slow answer is an old one. A book costs 1000 unless set; 0 is no such book.
type supplier struct {
	mu      sync.Mutex
	batch   int
	latency time.Duration
	failure error
	poison  book.ISBN // fails any call that asks for it
	prices  map[book.ISBN]int64
	calls   [][]book.ISBN
	inside  int
	most    int // calls at once
}

func (s *supplier) Name() string { return "scripted" }

func (s *supplier) BatchSize() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.batch
}

func (s *supplier) set(change func(*supplier)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change(s)
}

func (s *supplier) setPrice(isbn book.ISBN, price int64) {
	s.set(func(s *supplier) { s.prices[isbn] = price })
}

func (s *supplier) takeCalls() (calls [][]book.ISBN) {
	s.set(func(s *supplier) { calls, s.calls = s.calls, nil })
	return calls
}

func (s *supplier) Fetch(ctx context.Context, isbns []book.ISBN) (bookapi.Answers, error) {
	s.mu.Lock()
	answers, latency, failure := bookapi.Answers{}, s.latency, s.failure
	for _, isbn := range isbns {
		if isbn == s.poison {
			failure = errors.New("choked")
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
	s.calls, s.inside = append(s.calls, isbns), s.inside+1
	s.most = max(s.most, s.inside)
	s.mu.Unlock()
	defer s.set(func(s *supplier) { s.inside-- })
	select {
	case <-time.After(latency):
		return answers, failure
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// took is how long something takes, in the bubble's time.
func took(do func()) time.Duration {
	began := time.Now()
	do()
	return time.Since(began)
}
