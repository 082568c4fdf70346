package tests

import (
	"net/http"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/tests/rig"
)

func (s *shop) askToBeTold(n int, address string) *rig.Page {
	s.t.Helper()
	return s.Get(s.Get(bookPath(n)).Find(".alert-link").AttrOr("href", "/no-link")).Form("main form").Fill("contact", address).Press("")
}

func TestOneMailWhenABookIsBackByAnyRoute(t *testing.T) {
	t.Parallel()
	sellOutAtSource := func(s *mailShop) { s.supplier.Set(rig.ISBN(2), "stock", 0); s.publish("More", rig.ISBN(2)) }
	for name, route := range map[string]struct{ sellOut, restock func(*mailShop) }{
		"a fetch without a view": {
			sellOutAtSource,
			func(s *mailShop) { s.supplier.Set(rig.ISBN(2), "stock", 1); s.clock.Advance(config.Day + time.Minute) },
		},
		"a notice": {sellOutAtSource, func(s *mailShop) {
			s.supplier.Set(rig.ISBN(2), "stock", 1)
			header, body := rig.SignedNotice(s.t, s.clock.Now(), rig.ISBN(2))
			s.Send(http.MethodPost, "/webhooks/books", header, body)
		}},
		"the feed": {
			func(s *mailShop) { sellOutAtSource(s); s.shop = s.withLists("", polling); s.awaitPoll() },
			func(s *mailShop) { s.supplier.Set(rig.ISBN(2), "stock", 1); s.poll() },
		},
		"an import": {func(s *mailShop) { s.stock(till(1, 0)) }, func(s *mailShop) { s.stock(till(1, 1)) }},
		"a cancellation": {
			func(s *mailShop) { s.stock(till(1, 1)); s.reserve("Di", 2) },
			func(s *mailShop) { move(s.staff, "cancelled", 2); s.settle() },
		},
		"staff": {
			func(s *mailShop) { s.putStock("", till(1, 0)) },
			func(s *mailShop) { s.staff.Get("/admin"+bookPath(2)).Form("form.panel").Fill("count", "1").Press("") },
		},
	} {
		t.Run(name, func(t *testing.T) {
			eachMailShop(t, func(t *testing.T, s *mailShop) {
				route.sellOut(s)
				s.askToBeTold(2, "020 7946 0000").Is(http.StatusUnprocessableEntity, "Give one e-mail address")
				first, second := s.askToBeTold(2, "ann@home.example").Is(http.StatusOK, "ann@home.example once"), s.askToBeTold(2, "Ann@home.example")
				rig.Equal(t, "the second link is the first", second.Path == first.Path, false)
				s.askToBeTold(2, "bob@home.example").Form("main form").Press("").Is(http.StatusOK, "No e-mail is waiting")
				s.settle()
				rig.Equal(t, "mails before it is back", s.subjects("ann@home.example"), "")

				route.restock(s)
				s.shows(second.Path, "its address is erased")
				s.settle()
				rig.Equal(t, "mails", s.mail.Count("ann@home.example")+s.mail.Count("Ann@home.example")+s.mail.Count("bob@home.example"), 1)
				rig.Equal(t, "the link to the book", s.mail.Has(s.Base+bookPath(2)), true)
				s.isNowhere("ann@", "bob@")
				rig.Equal(t, "the form for a book in stock", s.Get(bookPath(2)+"/alert").Path, bookPath(2))
			})
		})
	}
}

func TestABookThatSellsOutBeforeItsMailGoesIsWaitedForAgain(t *testing.T) {
	t.Parallel()
	s := openMailShop(t, rig.SQLite(t))
	s.stock(till(1, 0))
	s.askToBeTold(2, "ann@home.example")
	s.holdUpMail()
	s.stock(till(1, 1))
	s.waitForOutbox(1)
	s.stock(till(1, 0))
	s.mail.Fail(rig.MailFault{})
	s.clock.Advance(time.Hour)
	s.settle()
	rig.Equal(t, "mails", s.subjects("ann@home.example"), "")
	s.stock(till(1, 1))
	s.settle()
	rig.Equal(t, "mails", s.subjects("ann@home.example"), "“Title 2” is back")
}

func TestWithoutAMailServerNoMailIsPromised(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		s.stock(till(0))
		s.Get(bookPath(1)).Is(http.StatusOK, "!Tell me when")
		s.Get(bookPath(1) + "/alert").Is(http.StatusNotFound)
		s.reserve("Ann", 1).Is(http.StatusOK, "This page will show", "!e-mail")
		staff := s.editor()
		staff.Get("/admin/reservations").Is(http.StatusOK, "no mail server is set up")
		move(staff, "ready", 1).Is(http.StatusOK, "ring or write to", "ann@home.example")
	})
}
