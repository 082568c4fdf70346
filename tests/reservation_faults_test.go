package tests

import (
	"fmt"
	"net/http"
	"net/url"
	"sync"
	"testing"
	"time"

	"shelftalker/tests/rig"
)

func TestReservationsOfOneBookShareARecentStockCheck(t *testing.T) {
	eachShop(t, settings{"TRUSTED_PROXIES": "127.0.0.1", "cache.yaml": "max_wait: 30s\n"}, func(t *testing.T, s *shop) {
		s.publish("Picks", rig.ISBN(1))
		s.supplier.Set(rig.ISBN(1), "stock", 0)
		calls := len(s.supplier.Calls())
		var visitors sync.WaitGroup
		for n := range 5 {
			visitors.Go(func() {
				client := rig.NewClient(t, s.Base)
				client.Header.Set("X-Forwarded-For", fmt.Sprint("192.0.2.", n))
				for range 4 {
					form := url.Values{"name": {"A. Reader"}, "contact": {fmt.Sprint(n, "@home.example")}}
					client.Post(bookPath(1)+"/reserve", form).Is(http.StatusOK, "Shall we order one")
				}
			})
		}
		visitors.Wait()
		rig.Equal(t, "calls for 20 requests", len(s.supplier.Calls()), calls+1)

		s.supplier.Set(rig.ISBN(1), "stock", 1)
		s.clock.Advance(11 * time.Second)
		s.reserveForm(1).Press("").Is(http.StatusOK, "putting it aside")
	})
}

func TestAReservationSentWhileTheDatabaseIsAwayComesBackFilledIn(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.publish("Picks", rig.ISBN(1))
		form := s.reserveForm(1)
		rig.Check(t, s.app.DB.Exec("ALTER TABLE books RENAME TO away").Error)
		again := form.Press("").Is(http.StatusServiceUnavailable, "send it again", `value="A. Reader"`, `value="reader@home.example"`, "!Details to follow")
		rig.Check(t, s.app.DB.Exec("ALTER TABLE away RENAME TO books").Error)

		s.supplier.Set(rig.ISBN(1), "price", "14.00")
		again.Form("main form").Press("").Is(http.StatusOK, "Your reservation", "Book 1", "€12.50")
	})
}
