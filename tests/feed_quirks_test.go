package tests

import (
	"net/http"
	"testing"
	"time"

	"shelftalker/tests/rig"
)

// withChangesDatedBehind has a feed whose changes are dated earlier than its replies.
func withChangesDatedBehind(t *testing.T, lag time.Duration) *shop {
	s := openShop(t, rig.SQLite(t), nil)
	s.dateChangesBehind(lag)
	return s.withFeed()
}

func (s *shop) dateChangesBehind(lag time.Duration) {
	s.supplier.SetLists(func(l *rig.Lists) {
		l.Now, l.Date, l.Stamps = func() time.Time { return s.clock.Now().Add(-lag) }, s.clock.Now, true
	})
}

// delivers checks that a change of every book arrives with the next poll.
func (s *shop) delivers(euros string, cents int64) {
	s.t.Helper()
	s.reprice(12, euros)
	s.poll()
	s.clock.Eventually(s.t, "every book costs "+euros, func() bool { return s.priced(cents) == 12 })
}

// feedSends adds entries to every page of the feed.
func (s *shop) feedSends(entries ...map[string]any) {
	s.intercept(func(_ http.ResponseWriter, r *http.Request, page map[string]any) bool {
		if r.URL.Path == "/changes" {
			page["books"] = entries
		}
		return false
	})
}

func TestAnEntryFromBeforeThePositionDoesNotHideASlowClock(t *testing.T) {
	t.Parallel()
	s := withChangesDatedBehind(t, time.Hour)
	s.delivers("20.00", 2000)
	for _, early := range []time.Duration{time.Second, 24 * time.Hour} {
		s.feedSends(map[string]any{"isbn": rig.ISBN(20), "price": "12.50", "updated_at": s.syncState().Feed.Since.Add(-early)})
		s.poll()
	}
	s.intercept(nil)
	s.poll()
	s.delivers("21.00", 2100)
}

func TestARefusedPositionDoesNotHideASlowClock(t *testing.T) {
	t.Parallel()
	s := withChangesDatedBehind(t, time.Hour)
	s.delivers("20.00", 2000)
	s.intercept(func(w http.ResponseWriter, _ *http.Request, _ map[string]any) bool {
		w.WriteHeader(http.StatusBadRequest)
		return true
	})
	for n := range 4 {
		s.failedPoll(n + 1)
	}
	s.intercept(nil)
	s.poll()
	s.clock.Eventually(t, "the copies have been fetched again", func() bool { return s.post(1).Books[11].RefreshedAt.Equal(s.clock.Now()) })
	s.clock.Advance(time.Hour)
	s.awaitPoll()
	s.delivers("21.00", 2100)
}

func TestAMissedChangeShowsThatAClockHasFallenBehind(t *testing.T) {
	t.Parallel()
	s := withChangesDatedBehind(t, 0)
	s.delivers("20.00", 2000)
	s.dateChangesBehind(time.Hour)
	s.reprice(12, "21.00")
	s.app.Cache.Refresh(t.Context(), rig.ISBNs(1), nil)
	s.poll()
	s.poll()
	s.clock.Eventually(t, "the other books are repriced", func() bool { return s.priced(2100) == 12 })
	s.delivers("22.00", 2200)
}

func TestAnEntryThatIsOlderOrSaysLessHasItsBookFetched(t *testing.T) {
	t.Parallel()
	s := withChangesDatedBehind(t, 0)
	for name, entry := range map[string]map[string]any{
		"older":    {"price": "8.00", "stock": 3, "updated_at": s.clock.Now().Add(-2 * time.Hour)},
		"no price": {"stock": 2},
		"no stock": {"price": "9.00"},
	} {
		calls, release := len(s.supplier.Calls()), s.supplier.Hold()
		entry["isbn"] = rig.ISBN(1)
		s.feedSends(entry)
		s.poll()
		s.clock.Eventually(t, name+": the book is being fetched", func() bool { return len(s.supplier.Calls()) > calls })
		rig.Equal(t, name, s.post(1).Books[0].Offer, s.post(1).Books[1].Offer)
		release()
		s.clock.Eventually(t, "the fetch has ended", func() bool { return s.post(1).Books[0].RefreshedAt.Equal(s.clock.Now()) })
	}
}

func TestAChangeThatSlipsBetweenTwoPagesArrivesWithTheNextPoll(t *testing.T) {
	eachFeedShop(t, func(t *testing.T, s *shop) {
		s.reprice(12, "20.00")
		// In a feed that is ordered by time, a second change moves book 1 to the end, and book 6 on to the first page.
		s.intercept(func(_ http.ResponseWriter, r *http.Request, page map[string]any) bool {
			if r.FormValue("from") == string(rig.ISBN(6)) {
				page["books"].([]map[string]any)[0]["isbn"] = rig.ISBN(1)
			}
			return false
		})
		s.poll()
		rig.Equal(t, "books repriced", s.priced(2000), 11)
		s.intercept(nil)
		s.poll()
		rig.Equal(t, "books repriced by the next poll", s.priced(2000), 12)
	})
}

func TestANewBookThatChangesTwiceBetweenPollsIsAdded(t *testing.T) {
	eachSyncedShop(t, polling, func(_ *testing.T, s *shop) {
		s.supplier.Set(rig.ISBN(31), "title", "Just in", "price", "7.00", "stock", 1)
		s.feedSends(map[string]any{"isbn": rig.ISBN(31), "price": "5.00", "stock": 1}, map[string]any{"isbn": rig.ISBN(31), "price": "7.00", "stock": 1})
		s.poll()
		s.shows(bookPath(31), "€7.00")
	})
}
