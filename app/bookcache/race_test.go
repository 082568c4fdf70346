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
	inWorld(t, func(w *world) {
		servers := []*server{w.server(ttl, blocking), w.server(ttl, blocking)}
		post := servers[0].aged(12)
		w.supplier.setPrice(rig.ISBN(12), 1500)
		var visitors sync.WaitGroup
		for i := range 50 {
			visitors.Go(func() {
				rig.Equal(w, "price", servers[i%2].RefreshBooks(w.Context(), post, false).Books()[11].Price.Minor, 1500)
			})
		}
		visitors.Wait()
		rig.Equal(w, "calls", len(w.supplier.takeCalls()), 1)
	})
}

// lease takes a book as a server would that then stalls or dies.
func (s *server) lease(isbn book.ISBN) models.Lease {
	claim, err := s.store.Claim(s.w.Context(), models.ClaimRequest{Wants: []models.Want{{ISBN: isbn, Force: true}}})
	rig.Check(s.w, err)
	return claim.Leases[0]
}

func TestASlowOldReplyDoesNotReplaceANewerOne(t *testing.T) {
	inWorld(t, func(w *world) {
		s := w.server(ttl)
		post := s.aged(1)
		stalled := s.lease(rig.ISBN(1))
		w.supplier.setPrice(rig.ISBN(1), 1500)
		s.view(post)
		w.pass(models.LeaseLength + time.Second)
		newer := s.reload(post).Books[0]
		rig.Equal(w, "price", newer.Price.Minor, 1500)

		old := book.Book{Offer: book.Offer{Price: book.Money{Minor: 1, Currency: "EUR"}}}
		stalled.Began = w.now().Add(time.Minute) // even from a server whose clock runs ahead
		_, err := s.store.StoreFetched(w.Context(), []models.Fetched{{Lease: stalled, Book: &old}}, false)
		rig.Check(w, err)
		rig.Equal(w, "price after the old reply", s.price(post), 1500)
		rig.Equal(w, "stamp", s.reload(post).Books[0].RefreshedAt, newer.RefreshedAt)
	})
}

func TestANoticeOutlivesItsServerAndAKilledLeaseHolder(t *testing.T) {
	inWorld(t, func(w *world) {
		first := w.server()
		post := first.publish(rig.ISBN(1))
		first.stop()
		w.supplier.setPrice(rig.ISBN(1), 1500)
		first.notify(rig.ISBN(1))
		first.lease(rig.ISBN(1))

		second := w.server()
		w.pass(models.LeaseLength - time.Second)
		rig.Equal(w, "calls while the lease stands", len(w.supplier.takeCalls()), 0)
		w.pass(3 * time.Second)
		rig.Equal(w, "price", second.price(post), 1500)
	})
}

func TestANoticeDuringAFetchCausesAnother(t *testing.T) {
	inWorld(t, func(w *world) {
		s := w.server(ttl)
		post := s.aged(1)
		s.view(post)
		w.pass(200 * time.Millisecond)
		w.supplier.setPrice(rig.ISBN(1), 1500)
		for range 20 {
			s.notify(rig.ISBN(1), rig.ISBN(999))
		}
		w.pass(10 * time.Second)
		rig.Equal(w, "price", s.price(post), 1500)
		rig.Equal(w, "calls", len(w.supplier.takeCalls()), 2)
	})
}

func TestABookThatChangesFasterThanTheSupplierAnswersStillMoves(t *testing.T) {
	inWorld(t, func(w *world) {
		s := w.server()
		post := s.publish(rig.ISBN(1))
		for price := range int64(30) {
			w.supplier.setPrice(rig.ISBN(1), 2000+price)
			s.notify(rig.ISBN(1))
			w.pass(100 * time.Millisecond)
		}
		if price := s.price(post); price < 2020 {
			w.Errorf("after three seconds of changes the price is %d", price)
		}
		w.pass(time.Second)
		rig.Equal(w, "last price", s.price(post), 2029)
	})
}

func TestAForcedRefreshDoesNotSettleForAFetchThatHadBegun(t *testing.T) {
	inWorld(t, func(w *world) {
		s := w.server(ttl)
		post := s.aged(1)
		s.view(post)
		w.pass(200 * time.Millisecond)
		w.supplier.setPrice(rig.ISBN(1), 1500)
		rig.Equal(w, "price", s.RefreshBooks(w.Context(), post, true).Books()[0].Price.Minor, 1500)
		rig.Equal(w, "calls at once", w.supplier.most, 1)
	})
}

func TestTheFetchGoesOnWhenTheFirstWaiterLeaves(t *testing.T) {
	inWorld(t, func(w *world) {
		s := w.server(ttl, blocking)
		post := s.aged(1)
		w.supplier.setPrice(rig.ISBN(1), 1500)
		impatient, leave := context.WithTimeout(w.Context(), 100*time.Millisecond)
		defer leave()
		rig.Equal(w, "first wait", took(func() { s.RefreshBooks(impatient, post, false) }), 100*time.Millisecond)
		rig.Equal(w, "second visitor's price", s.view(post)[0].Price.Minor, 1500)
		rig.Equal(w, "calls", len(w.supplier.takeCalls()), 1)
	})
}

func TestAFetchThatHangsKeepsItsLeaseAndThenGivesWay(t *testing.T) {
	inWorld(t, func(w *world) {
		s, other := w.server(ttl), w.server(ttl)
		post := s.aged(1)
		w.supplier.set(func(s *supplier) { s.latency = time.Hour })
		s.view(post)
		w.pass(3 * models.LeaseLength)
		other.view(post)
		w.pass(time.Second)
		rig.Equal(w, "calls while it hangs", len(w.supplier.takeCalls()), 1)

		w.supplier.set(func(s *supplier) { s.latency, s.prices[rig.ISBN(1)] = time.Millisecond, 1500 })
		w.pass(20 * time.Second)
		rig.Equal(w, "stamp after the time-out", s.reload(post).Books[0].RefreshedAt, post.Books[0].RefreshedAt)
		s.view(post)
		w.pass(time.Second)
		rig.Equal(w, "price", s.price(post), 1500)
	})
}

func TestASupplierSlowerThanTheRefreshIntervalIsNotPiledUpon(t *testing.T) {
	inWorld(t, func(w *world) {
		s := w.server(ttl, func(o *bookcache.Options) {
			o.Settings.TTL.RefreshAfter, o.Settings.ExpireAfter = config.Duration(time.Second), config.Duration(3*time.Second)
			o.Settings.MaxWait = 0
		})
		post := s.publish(rig.ISBN(1))
		w.supplier.set(func(s *supplier) { s.latency, s.prices[rig.ISBN(1)] = 4*time.Second, 1500 })
		for range 24 {
			s.view(post)
			w.pass(500 * time.Millisecond)
		}
		rig.Equal(w, "calls at once", w.supplier.most, 1)
		rig.Equal(w, "calls", len(w.supplier.takeCalls()), 3)
		rig.Equal(w, "price", s.price(post), 1500)
		rig.Equal(w, "warned", w.log.Has("exceeds the window"), true)
	})
}

func TestARefreshUndoesNeitherAnEditNorADelete(t *testing.T) {
	inWorld(t, func(w *world) {
		s := w.server(ttl)
		doomed := s.publish(rig.ISBN(1))
		post := s.aged(2)
		w.supplier.setPrice(rig.ISBN(1), 1500)
		s.view(post)
		w.pass(200 * time.Millisecond)

		edit := models.Edit{Token: post.Token, Version: post.Version, Content: post.Content()}
		edit.Picks = []models.Pick{{ISBN: rig.ISBN(1), Note: "Edited meanwhile"}}
		_, err := s.store.SavePost(w.Context(), edit)
		rig.Check(w, err)
		rig.Check(w, s.store.CorrectBook(w.Context(), rig.ISBN(1), models.Correction{Details: book.Details{Title: "Corrected"}}))
		rig.Check(w, s.store.TrashPost(w.Context(), doomed.ID))
		rig.Check(w, s.store.DeletePost(w.Context(), doomed.ID))
		w.pass(time.Second)

		books := s.reload(post).Books
		rig.Equal(w, "books", len(books), 1)
		rig.Equal(w, "note, title and price", [3]any{books[0].Note, books[0].Title, books[0].Price.Minor}, [3]any{"Edited meanwhile", "Corrected", int64(1500)})
		_, err = s.store.Post(w.Context(), doomed.ID)
		rig.Equal(w, "the deleted post", err, models.ErrNotFound)
	})
}
