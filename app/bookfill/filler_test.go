package bookfill_test

import (
	"context"
	"errors"
	"image"
	"image/color"
	"image/png"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/bookfill"
	"shelftalker/app/covers"
	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

// fakeSource gives the same details for every book. A call fails if fail returns an error for its number.
type fakeSource struct {
	name    string
	details book.Details
	fail    func(call int) error
	calls   int
	asked   map[book.ISBN]bool
}

func (s *fakeSource) Name() string   { return s.name }
func (s *fakeSource) BatchSize() int { return 1 }

func (s *fakeSource) Fetch(_ context.Context, isbns []book.ISBN) (bookapi.Answers, error) {
	s.calls++
	s.asked[isbns[0]] = true
	if s.fail != nil && s.fail(s.calls) != nil {
		return nil, s.fail(s.calls)
	}
	return bookapi.Answers{isbns[0]: {Book: book.Book{Details: s.details}}}, nil
}

type fixture struct {
	*bookfill.Filler
	t     *testing.T
	clock *rig.Clock
}

func newFixture(t *testing.T, db rig.Database, books int, sources ...*fakeSource) fixture {
	clock := rig.NewClock()
	store, err := models.NewStore(t.Context(), db.Open(t), clock.Now)
	rig.Check(t, err)
	rig.Check(t, store.AddBooks(t.Context(), rig.ISBNs(books)))
	w := fixture{&bookfill.Filler{Store: store, Log: slog.New(slog.DiscardHandler)}, t, clock}
	for _, s := range sources {
		s.asked = map[book.ISBN]bool{}
		w.Sources.Details = append(w.Sources.Details, s)
	}
	return w
}

// runAfter advances the clock, and then does the work that is due.
func (w fixture) runAfter(wait time.Duration) {
	w.clock.Advance(wait)
	_, err := w.Details(w.t.Context(), nil)
	rig.Check(w.t, err)
	rig.Check(w.t, w.Covers(w.t.Context()))
}

func (w fixture) book(n int) *models.Book {
	b, err := w.Store.Book(w.t.Context(), rig.ISBN(n))
	rig.Check(w.t, err)
	return b
}

var errDown = errors.New("it answered 503")

func TestAFlakySourceIsNotPaused(t *testing.T) {
	flaky := &fakeSource{name: "flaky", fail: func(call int) error { return []error{nil, errDown}[call%2] }}
	newFixture(t, rig.SQLite(t), 30, flaky).runAfter(0)
	rig.Equal(t, "books asked for", len(flaky.asked), 30)
}

func TestAFailingSourceIsPausedAndSkippedBooksDoNotBackOff(t *testing.T) {
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
		up, down := &fakeSource{name: "up"}, &fakeSource{name: "down", fail: func(int) error { return errDown }}
		w := newFixture(t, db, 30, up, down)
		for range 60 {
			w.runAfter(time.Second)
		}
		rig.Equal(t, "calls in a minute to the source that is down", down.calls, 6)
		for n := 1; n <= 30; n++ {
			b := w.book(n)
			rig.Equal(t, "backing off", b.DetailsChore.Tries > 0, down.asked[b.ISBN])
			rig.Equal(t, "pending", b.DetailsPending(w.clock.Now()), true)
		}
		down.fail = nil
		w.runAfter(20 * time.Second)
		rig.Equal(t, "books asked for once it is back", len(down.asked), 30)
		rig.Equal(t, "calls to the other source", up.calls, 30)
	})
}

func TestABusySourceIsPausedForItsRetryAfter(t *testing.T) {
	busy := &fakeSource{name: "busy", fail: func(int) error { return &bookapi.BusyError{RetryAfter: time.Hour} }}
	w := newFixture(t, rig.SQLite(t), 5, busy)
	w.runAfter(0)
	busy.fail = nil
	w.runAfter(59 * time.Minute)
	rig.Equal(t, "calls within the hour", busy.calls, 1)
	w.runAfter(time.Minute)
	rig.Equal(t, "calls after it", busy.calls, 6)
}

// coverHost is a server that answers with status. With a 200 it sends a picture.
type coverHost struct {
	*httptest.Server
	status, requests atomic.Int32
}

func newCoverHost(t *testing.T, status int32, height int) *coverHost {
	picture := image.NewGray(image.Rect(0, 0, 60, height))
	picture.SetGray(30, 30, color.Gray{Y: 255})
	h := &coverHost{}
	h.status.Store(status)
	h.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		h.requests.Add(1)
		if status := int(h.status.Load()); status != http.StatusOK {
			w.WriteHeader(status)
		} else if err := png.Encode(w, picture); err != nil {
			t.Error(err)
		}
	}))
	t.Cleanup(h.Close)
	return h
}

// newCoverFixture has one source for each host. Each source gives complete details, with a cover on its host.
func newCoverFixture(t *testing.T, db rig.Database, books int, hosts ...*coverHost) fixture {
	var sources []*fakeSource
	var trusted []string
	for _, h := range hosts {
		sources = append(sources, &fakeSource{name: h.URL, details: book.Details{Title: "T", Authors: []string{"A"}, Description: "D", CoverURL: h.URL}})
		trusted = append(trusted, h.Listener.Addr().String())
	}
	w := newFixture(t, db, books, sources...)
	w.Fetcher = covers.NewFetcher(trusted, "test")
	return w
}

func TestAnUnusableCoverFallsBackToOtherSources(t *testing.T) {
	first, second, third := newCoverHost(t, 404, 80), newCoverHost(t, 410, 80), newCoverHost(t, 200, 90)
	w := newCoverFixture(t, rig.SQLite(t), 1, first, second, third)
	w.runAfter(0)
	w.runAfter(48 * time.Hour)
	rig.Equal(t, "has a cover", w.book(1).CoverImage != "", true)
	rig.Equal(t, "requests", first.requests.Load()+second.requests.Load()+third.requests.Load(), 3)
}

func TestARefusedCoverIsRetriedWhileAFallbackIsShown(t *testing.T) {
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
		first := newCoverHost(t, 403, 80)
		w := newCoverFixture(t, db, 1, first, newCoverHost(t, 200, 90))
		w.runAfter(0)
		interim := w.book(1).CoverImage
		first.status.Store(200)
		w.runAfter(30 * time.Second)
		if own := w.book(1).CoverImage; interim == "" || own == interim {
			t.Errorf("the cover was %q, then %q", interim, own)
		}
	})
}

func TestCoversAreFetchedWhenTheHostPauseEnds(t *testing.T) {
	host := newCoverHost(t, 429, 80)
	w := newCoverFixture(t, rig.SQLite(t), 3, host)
	w.runAfter(0)
	host.status.Store(200)
	w.runAfter(59 * time.Second)
	rig.Equal(t, "requests during the pause", host.requests.Load(), 1)
	w.runAfter(time.Second)
	for n := 1; n <= 3; n++ {
		rig.Equal(t, "has a cover", w.book(n).CoverImage != "", true)
	}
}
