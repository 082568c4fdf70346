package tests

import (
	"net/http"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/tests/rig"
)

func (s *shop) reserveForm(n int) *rig.Form {
	return s.Get(bookPath(n)+"/reserve").Form("main form").Fill("name", "A. Reader", "contact", "reader@home.example")
}

func TestReservingChecksStockAtOnce(t *testing.T) {
	eachShop(t, settings{"cache.yaml": "max_wait: 30s\n"}, func(t *testing.T, s *shop) {
		s.publish("Picks", rig.ISBNs(3)...)
		staff := s.editor()

		form := s.reserveForm(1)
		s.supplier.Set(rig.ISBN(1), "price", "14.00")
		var clicks sync.WaitGroup
		for range 2 {
			clicks.Go(func() { form.Press("").Is(http.StatusOK, "putting it aside", "€12.50", "€14.00") })
		}
		clicks.Wait()

		form = s.reserveForm(2).Fill("contact", "+44 (0)20 7946-0000")
		s.supplier.Set(rig.ISBN(2), "stock", 0)
		form.Press("").Is(http.StatusOK, "Shall we order one", "A. Reader").Form("main form").Press("").Is(http.StatusOK, "We will order it")

		form = s.reserveForm(3).Fill("seen", "EUR.1.00")
		s.supplier.Fail(rig.Reply(http.StatusBadGateway, ""))
		status := form.Press("").Is(http.StatusOK, "A bookseller will look", "€12.50")

		queue := staff.Get("/admin/reservations").Is(http.StatusOK, "saw <strong>€12.50", "reader@home.example", "7946-0000", "tell them yourself")
		rig.Equal(t, "the queue", queue.Words(".badge"), "Held on the shelf|To be ordered|To be confirmed")
		status.Form("main form").Press("").Is(http.StatusOK, "is cancelled")
		queue.Form("[action$='/3']").Press("ready").Is(http.StatusOK, "had just been closed")
		staff.Get("/admin/reservations?status=cancelled").Form(".list form").Press("new").Is(http.StatusOK, "open again")
		queue.Form("[action$='/1']").Press("ready").Is(http.StatusOK, "Marked as ready", "!Book 1")
		staff.Get("/admin/reservations?status=ready").Form(".list form").Press("collected")

		for _, step := range []struct {
			wait time.Duration
			want string
		}{{29 * config.Day, "A. Reader"}, {config.Day, "!A. Reader"}} {
			s.clock.Advance(step.wait)
			rig.Check(t, s.app.Store.Prune(t.Context(), 30*config.Day))
			staff = s.signIn("editor@shop.example")
			staff.Get("/admin/reservations?status=collected").Is(http.StatusOK, "Book 1", step.want)
		}
		staff.Get("/admin/reservations").Is(http.StatusOK, "A. Reader")
		rig.Equal(t, "details in the log", s.log.Has("Reader") || s.log.Has("home.example"), false)
	})
}

func TestTheReservationFormIsCheckedAndLimited(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		s.publish("Picks", rig.ISBN(1))
		for _, contact := range []string{"", "reader", "a@b.example, c@d.example", "a@b.example\r\nBcc: c@d.example", "Buy now a@b.example", "12"} {
			s.reserveForm(1).Fill("name", "", "contact", contact).Press("").Is(http.StatusUnprocessableEntity, "Give your name", "Give one e-mail")
		}
		s.Post(bookPath(1)+"/reserve", url.Values{"name": {strings.Repeat("n", 20_000)}}).Is(http.StatusRequestEntityTooLarge)
		for range 10 {
			s.reserveForm(1).Press("").Is(http.StatusOK)
		}
		s.reserveForm(1).Press("").Is(http.StatusTooManyRequests, "A. Reader")

		off := s.startServer(settings{"site.yaml": "reservations: { enabled: false }\n"})
		off.Get("/posts/picks").Is(http.StatusOK, "!/reserve")
		off.Post(bookPath(1)+"/reserve", nil).Is(http.StatusNotFound)
	})
}
