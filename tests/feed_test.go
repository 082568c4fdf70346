package tests

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

const polling = "poll_changes: 15m\npolicy: ttl\nttl: { refresh_after: 30d }\n"

// withLists restarts a new shop with a supplier that has a list and a feed, of five books to a page.
func (s *shop) withLists(supplierYAML, cacheYAML string) *shop {
	s.stop()
	s.supplier.SetLists(func(l *rig.Lists) {
		l.PageSize = 5
		if l.Now().Unix() == 0 {
			l.Now = s.clock.Now
		}
	})
	return s.startServer(settings{"supplier.yaml": s.supplier.SettingsWithLists() + supplierYAML, "cache.yaml": cacheYAML})
}

// withFeed publishes a post of 12 books, and waits for the first poll.
func (s *shop) withFeed() *shop {
	s.publish("Picks", rig.ISBNs(12)...)
	s = s.withLists("", polling)
	s.awaitPoll()
	return s
}

func eachFeedShop(t *testing.T, test func(*testing.T, *shop)) {
	eachShop(t, nil, func(t *testing.T, s *shop) { test(t, s.withFeed()) })
}

// syncState also brings the server's caches up to the state that it returns, which is readable a moment before they hear of it.
func (s *shop) syncState() models.SyncState {
	state, err := s.app.Store.SyncState(s.t.Context())
	rig.Check(s.t, err)
	rig.Check(s.t, s.app.Store.DB().PollChanges(s.t.Context()))
	return state
}

func (s *shop) awaitPoll() {
	s.t.Helper()
	s.clock.Eventually(s.t, "a poll has ended", func() bool { return s.syncState().Feed.LastEnded.Equal(s.clock.Now()) })
}

func (s *shop) poll() {
	s.t.Helper()
	s.clock.Advance(15 * time.Minute)
	s.awaitPoll()
}

// failedPoll waits for the feed's nth failure in a row.
func (s *shop) failedPoll(n int) {
	s.t.Helper()
	s.clock.Advance(15 * time.Minute)
	s.clock.Eventually(s.t, "the poll has failed", func() bool { return s.syncState().Feed.Failures >= n })
}

// reprice changes the first count books, a minute from now.
func (s *shop) reprice(count int, price string) {
	s.clock.Advance(time.Minute)
	for _, isbn := range rig.ISBNs(count) {
		s.supplier.Set(isbn, "price", price)
	}
}

// priced counts the post's books that have a price, without viewing it.
func (s *shop) priced(cents int64) (count int) {
	for _, c := range s.post(1).Books {
		if c.Price.Minor == cents {
			count++
		}
	}
	return count
}

type intercept = func(w http.ResponseWriter, r *http.Request, page map[string]any) bool

func (s *shop) intercept(do intercept) { s.supplier.SetLists(func(l *rig.Lists) { l.Intercept = do }) }

// onceOnALaterPage answers the next request for a page other than the first with do.
func (s *shop) onceOnALaterPage(do http.HandlerFunc) {
	var done atomic.Bool
	s.intercept(func(w http.ResponseWriter, r *http.Request, _ map[string]any) bool {
		if !r.URL.Query().Has("from") || done.Swap(true) {
			return false
		}
		do(w, r)
		return true
	})
}

func TestChangesWithOneTimestampArriveAcrossPagesWithNoCall(t *testing.T) {
	eachFeedShop(t, func(t *testing.T, s *shop) {
		calls, pages := len(s.supplier.Calls()), len(s.supplier.Pages())
		s.reprice(13, "20.00")
		s.poll()
		rig.Equal(t, "books repriced", s.priced(2000), 12)
		rig.Equal(t, "pages", len(s.supplier.Pages())-pages, 3)
		s.poll()
		rig.Equal(t, "pages after a quiet poll", len(s.supplier.Pages())-pages, 4)
		rig.Equal(t, "calls", len(s.supplier.Calls()), calls)
		rig.Equal(t, "rows, without whole_stock", s.rows("books"), 12)
		rig.Equal(t, "pages that are still recorded", s.rows("sync_pages"), 0)
		s.editor().Get("/admin/cache").Is(http.StatusOK, "Last read", "just now")
	})
}

func TestASourceWhoseClockIsAnHourOffLosesNothing(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		changes, replies time.Duration
	}{"behind": {-time.Hour, -time.Hour}, "ahead": {time.Hour, time.Hour}, "behind its own web server": {-time.Hour, 0}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := openShop(t, rig.SQLite(t), nil)
			clock := s.clock // the supplier must not read s, which is replaced below
			s.supplier.SetLists(func(l *rig.Lists) {
				l.Now = func() time.Time { return clock.Now().Add(c.changes) }
				l.Date, l.Stamps = func() time.Time { return clock.Now().Add(c.replies) }, c.changes != c.replies
			})
			s = s.withFeed()
			calls := len(s.supplier.Calls())
			for euros := range int64(4) {
				s.reprice(12, fmt.Sprint(20+euros))
				s.poll()
				// Until the lag is known, a change that is dated before its copy has the book fetched.
				s.clock.Eventually(t, "the books are repriced", func() bool { return s.priced(2000+100*euros) == 12 })
			}
			rig.Equal(t, "there was at most one call", len(s.supplier.Calls()) <= calls+1, true)
			s.poll()
			pages := len(s.supplier.Pages())
			s.poll()
			rig.Equal(t, "pages of a quiet poll", len(s.supplier.Pages())-pages, 1)
		})
	}
}

func TestASourceWhoseClockIsPutBackLosesNothing(t *testing.T) {
	eachFeedShop(t, func(t *testing.T, s *shop) {
		s.reprice(1, "19.00")
		s.poll()
		s.supplier.SetLists(func(l *rig.Lists) { l.Now = func() time.Time { return s.clock.Now().Add(-time.Hour) } })
		s.reprice(12, "20.00")
		s.poll()
		s.clock.Eventually(t, "the books are repriced", func() bool { return s.priced(2000) == 12 })
	})
}

func TestAPollGoesOnFromTheSamePageAfterARestartAndAfterA429(t *testing.T) {
	eachFeedShop(t, func(t *testing.T, s *shop) {
		before, waiting := len(s.supplier.Pages()), make(chan struct{})
		s.onceOnALaterPage(func(_ http.ResponseWriter, r *http.Request) {
			close(waiting)
			<-r.Context().Done()
		})
		s.reprice(12, "20.00")
		s.clock.Advance(15 * time.Minute)
		<-waiting
		s.stop()
		s.onceOnALaterPage(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Retry-After", "0.1")
			w.WriteHeader(http.StatusTooManyRequests)
		})
		s.clock.Advance(time.Minute) // a server that stops slowly leaves its lease to expire
		s = s.startServer(nil)
		s.clock.Eventually(t, "the source is busy", func() bool { return strings.Contains(s.syncState().Feed.Error, "429") })
		rig.Equal(t, "books of the first page", s.priced(2000), 5)
		s.clock.Advance(2 * time.Second)
		s.awaitPoll()
		pages := s.supplier.Pages()[before:]
		rig.Equal(t, "books repriced", s.priced(2000), 12)
		rig.Equal(t, "requests, and different ones", fmt.Sprint(len(pages), len(slices.Compact(pages))), "5 3")
	})
}

func TestAnExpiredCursorBeginsThePollAgain(t *testing.T) {
	eachFeedShop(t, func(t *testing.T, s *shop) {
		s.onceOnALaterPage(rig.Reply(http.StatusGone, `{"error": "cursor expired"}`))
		s.reprice(12, "20.00")
		s.failedPoll(1)
		s.poll()
		rig.Equal(t, "books repriced", s.priced(2000), 12)
		rig.Equal(t, "the error", s.syncState().Feed.Error, "")
	})
}

func TestABadLinkStopsThePollAndLosesNothing(t *testing.T) {
	eachFeedShop(t, func(t *testing.T, s *shop) {
		elsewhere := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("the other host was asked") }))
		defer elsewhere.Close()
		var endless atomic.Int64
		s.reprice(12, "20.00")
		for n, c := range []struct {
			next func() string
			want string
		}{
			{func() string { return elsewhere.URL + "/changes" }, "leads to another host"},
			{func() string { return "/changes?since=2026-03-02T00:00:00Z" }, "go round in a loop"},
			{func() string { return fmt.Sprint("/changes?since=2026-03-02T00:00:00Z&page=", endless.Add(1)) }, "do not end"},
		} {
			s.intercept(func(_ http.ResponseWriter, _ *http.Request, page map[string]any) bool {
				page["next"] = c.next()
				return false
			})
			s.failedPoll(min(n, 1))
			s.clock.Eventually(t, "the poll "+c.want, func() bool { return strings.Contains(s.syncState().Feed.Error, c.want) })
		}
		s.failedPoll(2)
		s.failedPoll(3)
		s.editor().Get("/admin").Is(http.StatusOK, "Changes are not arriving", "do not end")
		rig.Equal(t, "look-ups, which the feed must not stop", len(s.app.Cache.Refresh(t.Context(), rig.ISBNs(1), nil)), 0)
		s.intercept(nil)
		s.poll()
		rig.Equal(t, "books repriced", s.priced(2000), 12)
	})
}

func TestAFeedMayListEveryBookTwice(t *testing.T) {
	eachFeedShop(t, func(t *testing.T, s *shop) {
		const books, pages = 2500, 25
		s.intercept(func(_ http.ResponseWriter, r *http.Request, page map[string]any) bool {
			n, _ := strconv.Atoi(r.FormValue("page"))
			var listed []map[string]any
			for i := range books / pages {
				listed = append(listed, map[string]any{"isbn": rig.ISBN(n%pages*books/pages + i + 1), "price": "20.00", "stock": 1})
			}
			page["books"], page["next"] = listed, nil
			if n+1 < 2*pages {
				page["next"] = fmt.Sprint("/changes?page=", n+1)
			}
			return false
		})
		s.poll()
		rig.Equal(t, "books repriced", s.priced(2000), 12)
	})
}

func TestAChangeThatTheFeedLeavesOutIsCountedAsMissed(t *testing.T) {
	eachFeedShop(t, func(t *testing.T, s *shop) {
		s.reprice(3, "20.00") // fetched before the feed is next read, but then reported
		s.supplier.SetLists(func(l *rig.Lists) { l.Silent = true })
		s.supplier.Set(rig.ISBN(7), "price", "30.00")
		s.supplier.Set(rig.ISBN(8), "stock", 0)
		s.app.Cache.Refresh(t.Context(), rig.ISBNs(12), nil)
		s.poll()
		rig.Equal(t, "reported and missed", fmt.Sprint(s.syncState().Feed.Totals(s.clock.Now())), "3 2")

		s.supplier.Set(rig.ISBN(9), "price", "40.00")
		s.supplier.Set(rig.ISBN(10))
		s.clock.Advance(config.Day)
		s.clock.Eventually(t, "the nightly pass has found a change and a deletion", func() bool { return s.priced(4000) == 1 && s.priced(0) == 1 })
		s.poll()
		rig.Equal(t, "shown as missed", s.editor().Get("/admin/cache").Words("#missed"), "3")
	})
}

func TestAWeekOfDowntimeIsCaughtUp(t *testing.T) {
	t.Parallel()
	for _, keepsAWeek := range []bool{true, false} {
		t.Run(fmt.Sprint("the source keeps a week: ", keepsAWeek), func(t *testing.T) {
			t.Parallel()
			s := openShop(t, rig.SQLite(t), nil).withFeed()
			s.stop()
			s.reprice(12, "20.00")
			clock := s.clock // the supplier must not read s, which is replaced below
			clock.Advance(7 * config.Day)
			s.intercept(func(w http.ResponseWriter, r *http.Request, _ map[string]any) bool {
				since, _ := time.Parse(time.RFC3339, r.FormValue("since"))
				refused := r.URL.Path == "/list" || !keepsAWeek && clock.Now().Sub(since) > 2*config.Day
				if refused {
					w.WriteHeader(http.StatusGone)
				}
				return refused
			})
			calls := len(s.supplier.Calls())
			s = s.startServer(nil)
			if !keepsAWeek {
				s.clock.Eventually(t, "the position is refused", func() bool { return s.syncState().Feed.Failures > 0 })
				s.failedPoll(2)
				s.poll()
			}
			s.clock.Eventually(t, "the books are repriced", func() bool { return s.priced(2000) == 12 })
			rig.Equal(t, "books were fetched", len(s.supplier.Calls()) > calls, !keepsAWeek)
		})
	}
}

func TestTwoServersMakeEachPollOnceAndBothTellTheirOpenPages(t *testing.T) {
	eachFeedShop(t, func(t *testing.T, first *shop) {
		second := first.startServer(nil)
		pages, calls := len(first.supplier.Pages()), len(first.supplier.Calls())
		var open sync.WaitGroup
		for _, s := range []*shop{first, second} {
			seen := s.Get("/posts/picks").Find("[data-seen]").First().AttrOr("data-seen", "")
			open.Go(func() {
				s.Get(fmt.Sprintf("/live?follow&books=%s.%s", rig.ISBN(1), seen)).Is(http.StatusOK, "€20.00")
			})
		}
		first.reprice(12, "20.00")
		first.poll()
		open.Wait()
		second.poll()
		rig.Equal(t, "pages", len(first.supplier.Pages())-pages, 3+1)
		rig.Equal(t, "calls", len(first.supplier.Calls()), calls)
		second.shows("/posts/picks", "€20.00")
	})
}

func TestTheNewerOfAFetchAndAPollWins(t *testing.T) {
	eachFeedShop(t, func(t *testing.T, s *shop) {
		// A slow page must not undo a later fetch.
		calls, read, send := len(s.supplier.Calls()), make(chan struct{}), make(chan struct{})
		s.intercept(func(http.ResponseWriter, *http.Request, map[string]any) bool {
			close(read)
			<-send
			return false
		})
		s.reprice(1, "20.00")
		s.clock.Advance(15 * time.Minute)
		<-read
		s.intercept(nil)
		s.supplier.Set(rig.ISBN(1), "price", "30.00")
		s.app.Cache.Refresh(t.Context(), rig.ISBNs(1), nil)
		release := s.supplier.Hold()
		close(send)
		s.awaitPoll()
		rig.Equal(t, "the fetch's price stays", s.priced(3000), 1)

		// The doubt starts another fetch, which is slow. It must not undo a later poll.
		s.clock.Eventually(t, "the book is being fetched", func() bool { return len(s.supplier.Calls()) == calls+2 })
		s.supplier.Set(rig.ISBN(1), "price", "40.00")
		s.poll()
		s.supplier.Hold()
		release()
		s.clock.Eventually(t, "the slow answer has arrived", func() bool { return s.app.Cache.Idle() || len(s.supplier.Calls()) > calls+2 })
		rig.Equal(t, "the poll's price stays", s.priced(4000), 1)
	})
}

func TestTurningTheFeedOnRefetchesOldCopiesAndKeepsAnOpenPageRight(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.publish("Picks", rig.ISBNs(2)...)
	s = s.withLists("", "policy: ttl\nttl: { refresh_after: 30d }\n")
	s.reprice(1, "20.00")
	s.clock.Advance(5 * config.Day)
	rig.Equal(t, "books that a page waits for", s.Get("/posts/picks").Find("[data-seen]").Length(), 0)
	s.write("cache.yaml", polling)
	s.shows("/posts/picks", "€20.00")

	b := openBrowser(t, s.Base).visit("/posts/picks")
	calls := len(s.supplier.Calls())
	for _, price := range []string{"21.00", "22.00"} {
		s.reprice(1, price)
		s.poll()
		b.sees(".price", price)
	}
	rig.Equal(t, "calls", len(s.supplier.Calls()), calls)
	rig.Equal(t, "console errors", b.console.String(), "")
}

func TestASourceWithoutAFeedRefusesTheSetting(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.write("cache.yaml", "\npoll_changes: 15m\n")
	const reason = "poll_changes needs a source with a feed of changes, but json.changes_url is not set"
	s.run("", "config", "check").fails("cache.yaml:2: " + reason)
	staff := s.editor()
	s.clock.Eventually(t, "the edit is rejected", func() bool { return strings.Contains(staff.Get("/admin/cache").Body, reason) })
	s.run("", "cache", "simulate", "--json").says(`"polls":115`)
	s.write("supplier.yaml", s.supplier.SettingsWithLists())
	s.run("", "config", "check").says("at intervals of 15 minutes")
}
