package bookcache_test

import (
	"context"
	"sync"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

func TestFiftyVisitorsOnTwoServersMakeOneCall(t *testing.T) {
	withFixture(t, func(f *fixture) {
		servers := []*server{f.startServer(ttl, blocking), f.startServer(ttl, blocking)}
		post := servers[0].publishStale(12)
		f.supplier.setPrice(rig.ISBN(12), 1500)
		var visitors sync.WaitGroup
		for i := range 50 {
			visitors.Go(func() {
				rig.Equal(f, "price", servers[i%2].RefreshBooks(f.Context(), post, false).Books()[11].Price.Minor, 1500)
			})
		}
		visitors.Wait()
		rig.Equal(f, "calls", len(f.supplier.takeCalls()), 1)
	})
}

// lease leases a book and never fetches it, like a server that stalls or crashes.
func (s *server) lease(isbn book.ISBN) models.Lease {
	result, err := s.store.AcquireLeases(s.f.Context(), models.LeaseRequest{Wants: []models.FetchRequest{{ISBN: isbn, Force: true}}})
	rig.Check(s.f, err)
	return result.Leases[0]
}

func TestASlowOldReplyDoesNotReplaceANewerOne(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer(ttl)
		post := s.publishStale(1)
		stalled := s.lease(rig.ISBN(1))
		f.supplier.setPrice(rig.ISBN(1), 1500)
		s.view(post)
		f.runFor(models.LeaseLength + time.Second)
		newer := s.reload(post).Books[0]
		rig.Equal(f, "price", newer.Price.Minor, 1500)

		old := book.Book{Offer: book.Offer{Price: book.Money{Minor: 1, Currency: "EUR"}}}
		stalled.Began = f.now().Add(time.Minute) // even from a server whose clock runs ahead
		_, err := s.store.StoreFetched(f.Context(), []models.Fetched{{Lease: stalled, Book: &old}}, false)
		rig.Check(f, err)
		rig.Equal(f, "price after the old reply", s.price(post), 1500)
		rig.Equal(f, "RefreshedAt", s.reload(post).Books[0].RefreshedAt, newer.RefreshedAt)
	})
}

func TestANoticeSurvivesARestartAndAnAbandonedLease(t *testing.T) {
	withFixture(t, func(f *fixture) {
		first := f.startServer()
		post := first.publish(rig.ISBN(1))
		first.stop()
		f.supplier.setPrice(rig.ISBN(1), 1500)
		first.notify(rig.ISBN(1))
		first.lease(rig.ISBN(1))

		second := f.startServer()
		f.runFor(models.LeaseLength - time.Second)
		rig.Equal(f, "calls while the lease stands", len(f.supplier.takeCalls()), 0)
		f.runFor(3 * time.Second)
		rig.Equal(f, "price", second.price(post), 1500)
	})
}

func TestANoticeDuringAFetchCausesAnother(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer(ttl)
		post := s.publishStale(1)
		s.view(post)
		f.runFor(200 * time.Millisecond)
		f.supplier.setPrice(rig.ISBN(1), 1500)
		for range 20 {
			s.notify(rig.ISBN(1), rig.ISBN(999))
		}
		f.runFor(10 * time.Second)
		rig.Equal(f, "price", s.price(post), 1500)
		rig.Equal(f, "calls", len(f.supplier.takeCalls()), 2)
	})
}

func TestABookThatChangesDuringEveryFetchIsStillUpdated(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer()
		post := s.publish(rig.ISBN(1))
		for price := range int64(30) {
			f.supplier.setPrice(rig.ISBN(1), 2000+price)
			s.notify(rig.ISBN(1))
			f.runFor(100 * time.Millisecond)
		}
		if price := s.price(post); price < 2020 {
			f.Errorf("after three seconds of changes the price is %d", price)
		}
		f.runFor(time.Second)
		rig.Equal(f, "last price", s.price(post), 2029)
	})
}

func TestAForcedRefreshDoesNotReuseARunningFetch(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer(ttl)
		post := s.publishStale(1)
		s.view(post)
		f.runFor(200 * time.Millisecond)
		f.supplier.setPrice(rig.ISBN(1), 1500)
		rig.Equal(f, "price", s.RefreshBooks(f.Context(), post, true).Books()[0].Price.Minor, 1500)
		rig.Equal(f, "calls at once", f.supplier.maxRunning, 1)
	})
}

func TestTheFetchGoesOnWhenTheFirstWaiterLeaves(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer(ttl, blocking)
		post := s.publishStale(1)
		f.supplier.setPrice(rig.ISBN(1), 1500)
		impatient, leave := context.WithTimeout(f.Context(), 100*time.Millisecond)
		defer leave()
		rig.Equal(f, "first wait", elapsed(func() { s.RefreshBooks(impatient, post, false) }), 100*time.Millisecond)
		rig.Equal(f, "second visitor's price", s.view(post)[0].Price.Minor, 1500)
		rig.Equal(f, "calls", len(f.supplier.takeCalls()), 1)
	})
}

func TestAHungFetchKeepsItsLeaseUntilItTimesOut(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s, other := f.startServer(ttl), f.startServer(ttl)
		post := s.publishStale(1)
		f.supplier.set(func(s *fakeSupplier) { s.latency = time.Hour })
		s.view(post)
		f.runFor(3 * models.LeaseLength)
		other.view(post)
		f.runFor(time.Second)
		rig.Equal(f, "calls while it hangs", len(f.supplier.takeCalls()), 1)

		f.supplier.set(func(s *fakeSupplier) { s.latency, s.prices[rig.ISBN(1)] = time.Millisecond, 1500 })
		f.runFor(20 * time.Second)
		rig.Equal(f, "RefreshedAt after the time-out", s.reload(post).Books[0].RefreshedAt, post.Books[0].RefreshedAt)
		s.view(post)
		f.runFor(time.Second)
		rig.Equal(f, "price", s.price(post), 1500)
	})
}

func TestCallsToASlowSupplierDoNotOverlap(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer(ttl, func(o *bookcache.Options) {
			o.Settings.TTL.RefreshAfter, o.Settings.ExpireAfter = config.Duration(time.Second), config.Duration(3*time.Second)
			o.Settings.MaxWait = 0
		})
		post := s.publish(rig.ISBN(1))
		f.supplier.set(func(s *fakeSupplier) { s.latency, s.prices[rig.ISBN(1)] = 4*time.Second, 1500 })
		for range 24 {
			s.view(post)
			f.runFor(500 * time.Millisecond)
		}
		rig.Equal(f, "calls at once", f.supplier.maxRunning, 1)
		rig.Equal(f, "calls", len(f.supplier.takeCalls()), 3)
		rig.Equal(f, "price", s.price(post), 1500)
		rig.Equal(f, "warned", f.log.Has("exceeds the window"), true)
	})
}

func TestARefreshUndoesNeitherAnEditNorADelete(t *testing.T) {
	withFixture(t, func(f *fixture) {
		s := f.startServer(ttl)
		deleted := s.publish(rig.ISBN(1))
		post := s.publishStale(2)
		f.supplier.setPrice(rig.ISBN(1), 1500)
		s.view(post)
		f.runFor(200 * time.Millisecond)

		edit := models.Edit{Token: post.Token, Version: post.Version, Content: post.Content()}
		edit.Picks = []models.Pick{{ISBN: rig.ISBN(1), Note: "Edited meanwhile"}}
		_, err := s.store.SavePost(f.Context(), edit)
		rig.Check(f, err)
		rig.Check(f, s.store.CorrectBook(f.Context(), rig.ISBN(1), models.Correction{Details: book.Details{Title: "Corrected"}}))
		rig.Check(f, s.store.TrashPost(f.Context(), deleted.ID))
		rig.Check(f, s.store.DeletePost(f.Context(), deleted.ID))
		f.runFor(time.Second)

		books := s.reload(post).Books
		rig.Equal(f, "books", len(books), 1)
		rig.Equal(f, "note, title and price", [3]any{books[0].Note, books[0].Title, books[0].Price.Minor}, [3]any{"Edited meanwhile", "Corrected", int64(1500)})
		_, err = s.store.Post(f.Context(), deleted.ID)
		rig.Equal(f, "the deleted post", err, models.ErrNotFound)
	})
}
