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

// source gives the same details for every book, unless fail has an error for the call's number.
type source struct {
	name    string
	details book.Details
	fail    func(call int) error
	calls   int
	asked   map[book.ISBN]bool
}

func (s *source) Name() string   { return s.name }
func (s *source) BatchSize() int { return 1 }

func (s *source) Fetch(_ context.Context, isbns []book.ISBN) (bookapi.Answers, error) {
	s.calls++
	s.asked[isbns[0]] = true
	if s.fail != nil && s.fail(s.calls) != nil {
		return nil, s.fail(s.calls)
	}
	return bookapi.Answers{isbns[0]: {Book: book.Book{Details: s.details}}}, nil
}

type world struct {
	*bookfill.Filler
	t     *testing.T
	clock *rig.Clock
}

func newWorld(t *testing.T, db rig.Database, books int, sources ...*source) world {
	clock := rig.NewClock()
	store, err := models.NewStore(t.Context(), db.Open(t), clock.Now)
	rig.Check(t, err)
	rig.Check(t, store.AddBooks(t.Context(), rig.ISBNs(books)))
	w := world{&bookfill.Filler{Store: store, Log: slog.New(slog.DiscardHandler)}, t, clock}
	for _, s := range sources {
		s.asked = map[book.ISBN]bool{}
		w.Sources.Details = append(w.Sources.Details, s)
	}
	return w
}

// after does the work that is due after a wait.
func (w world) after(wait time.Duration) {
	w.clock.Advance(wait)
	_, err := w.Details(w.t.Context(), nil)
	rig.Check(w.t, err)
	rig.Check(w.t, w.Covers(w.t.Context()))
}

func (w world) book(n int) *models.Book {
	b, err := w.Store.Book(w.t.Context(), rig.ISBN(n))
	rig.Check(w.t, err)
	return b
}

var errDown = errors.New("it answered 503")

func TestASourceThatFailsEveryOtherCallIsAskedAboutEveryBook(t *testing.T) {
	flaky := &source{name: "flaky", fail: func(call int) error { return []error{nil, errDown}[call%2] }}
	newWorld(t, rig.SQLite(t), 30, flaky).after(0)
	rig.Equal(t, "books asked for", len(flaky.asked), 30)
}

func TestASourceThatIsDownIsProbedAndOnlyAskedBooksBackOff(t *testing.T) {
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
		up, down := &source{name: "up"}, &source{name: "down", fail: func(int) error { return errDown }}
		w := newWorld(t, db, 30, up, down)
		for range 60 {
			w.after(time.Second)
		}
		rig.Equal(t, "calls in a minute to the source that is down", down.calls, 6)
		for n := 1; n <= 30; n++ {
			b := w.book(n)
			rig.Equal(t, "backing off", b.DetailsChore.Tries > 0, down.asked[b.ISBN])
			rig.Equal(t, "pending", b.DetailsPending(w.clock.Now()), true)
		}
		down.fail = nil
		w.after(20 * time.Second)
		rig.Equal(t, "books asked for once it is back", len(down.asked), 30)
		rig.Equal(t, "calls to the other source", up.calls, 30)
	})
}

func TestABusySourceIsLeftAloneForAsLongAsItAsks(t *testing.T) {
	busy := &source{name: "busy", fail: func(int) error { return &bookapi.BusyError{RetryAfter: time.Hour} }}
	w := newWorld(t, rig.SQLite(t), 5, busy)
	w.after(0)
	busy.fail = nil
	w.after(59 * time.Minute)
	rig.Equal(t, "calls within the hour", busy.calls, 1)
	w.after(time.Minute)
	rig.Equal(t, "calls after it", busy.calls, 6)
}

// coverHost answers with its status, which is 200 for a picture of the given height.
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

// coverWorld has a source for each host, any of which makes a book complete.
func coverWorld(t *testing.T, db rig.Database, books int, hosts ...*coverHost) world {
	var sources []*source
	var trusted []string
	for _, h := range hosts {
		sources = append(sources, &source{name: h.URL, details: book.Details{Title: "T", Authors: []string{"A"}, Description: "D", CoverURL: h.URL}})
		trusted = append(trusted, h.Listener.Addr().String())
	}
	w := newWorld(t, db, books, sources...)
	w.Fetcher = covers.NewFetcher(trusted, "test")
	return w
}

func TestAnUnusableCoverGivesWayToTheNextSources(t *testing.T) {
	first, second, third := newCoverHost(t, 404, 80), newCoverHost(t, 410, 80), newCoverHost(t, 200, 90)
	w := coverWorld(t, rig.SQLite(t), 1, first, second, third)
	w.after(0)
	w.after(48 * time.Hour)
	rig.Equal(t, "has a cover", w.book(1).CoverImage != "", true)
	rig.Equal(t, "requests", first.requests.Load()+second.requests.Load()+third.requests.Load(), 3)
}

func TestARefusedCoverIsAskedForAgainWhileAnotherIsShown(t *testing.T) {
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
		first := newCoverHost(t, 403, 80)
		w := coverWorld(t, db, 1, first, newCoverHost(t, 200, 90))
		w.after(0)
		interim := w.book(1).CoverImage
		first.status.Store(200)
		w.after(30 * time.Second)
		if own := w.book(1).CoverImage; interim == "" || own == interim {
			t.Errorf("the cover was %q, then %q", interim, own)
		}
	})
}

func TestCoversWaitOutTheirHostsPause(t *testing.T) {
	host := newCoverHost(t, 429, 80)
	w := coverWorld(t, rig.SQLite(t), 3, host)
	w.after(0)
	host.status.Store(200)
	w.after(59 * time.Second)
	rig.Equal(t, "requests during the pause", host.requests.Load(), 1)
	w.after(time.Second)
	for n := 1; n <= 3; n++ {
		rig.Equal(t, "has a cover", w.book(n).CoverImage != "", true)
	}
}
