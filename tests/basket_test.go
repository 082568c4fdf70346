package tests

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"testing"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func TestABasketBecomesOneOrder(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		s.supplier.Set(rig.ISBN(2), "stock", 0)
		s.supplier.Set(rig.ISBN(3), "stock", nil)
		s.publish("Picks", rig.ISBNs(4)...)
		ann := s.visitor()
		for _, path := range []string{"/posts/picks", "/basket", "/request", bookPath(1) + "/reserve"} {
			rig.Equal(t, "a cookie from "+path, ann.Get(path).Is(http.StatusOK).Header.Get("Set-Cookie"), "")
		}
		ann.Get("/posts/picks").Form(".offer form").Press("").Is(http.StatusOK, "Added to your basket")
		basket := fillBasket(ann, 1, 2, 3, 4).Is(http.StatusOK, "2 copies are on the shelf", "We will order 1 copy", "check the stock for 1 copy", "€62.50")
		rig.Equal(t, "the post with a basket", ann.Get("/posts/picks").Body, s.Get("/posts/picks").Body)
		s.stockIs(1, "3 in stock")

		basket = basket.Form("main form").Fill("name", "Ann").Press(string(rig.ISBN(4))).Is(http.StatusOK, "!Book 4", `value="Ann"`, "!Give one e-mail")
		for _, typed := range []string{"100", "-1", "two", "1.5"} {
			basket.Form("main form").Fill(quantityOf(1), typed).Press("true").Is(http.StatusUnprocessableEntity, "from 1 to 99", `value="`+typed+`"`)
		}
		basket.Form("main form").Press("").Is(http.StatusUnprocessableEntity, "Give one e-mail", `value="Ann"`)

		// She asks for more than the shelf has, and is told before anything is ordered.
		basket = basket.Form("main form").Fill(quantityOf(1), "5", "contact", "020 7946 0000").Press("").
			Is(http.StatusOK, "Nothing is reserved or ordered yet", "3 copies are on the shelf", "We will order 2 copies")
		s.stockIs(1, "3 in stock")
		fillBasket(ann, 4) // in another tab
		form := basket.Form("main form")
		address, err := url.Parse(s.Base + "/basket")
		rig.Check(t, err)
		beforeTheOrder := ann.Jar.Cookies(address)
		var clicks sync.WaitGroup
		for range 2 {
			clicks.Go(func() {
				status := form.Press("").Is(http.StatusOK, "Reference R-1", "020 7946 0000", "We will ring you", "Where to collect", "!e-mail you")
				rig.Equal(t, "the lines", kinds(status), "shelf order order confirm")
			})
		}
		clicks.Wait()
		beforeTheOrder[0].Path = address.Path
		ann.Jar.SetCookies(address, beforeTheOrder) // a click that left before the first reply came
		status := form.Press("")
		rig.Equal(t, "the desk", kinds(s.editor().Get("/admin/reservations")), "shelf order order confirm")
		s.stockIs(1, "Sold out")
		ann.Get("/basket").Is(http.StatusOK, "Book 4", "!Book 1")

		status = status.Form(".order-line form").Press("1").Is(http.StatusOK, "Cancelled", "We will order it")
		s.stockIs(1, "3 in stock")
		other := s.reserve("Bob", 4)
		ann.Post(status.Path+"/cancel", url.Values{"line": {"5"}})
		s.Get(other.Path).Is(http.StatusOK, "putting it aside")
		status.Form("main .stack > form").Press("").Is(http.StatusOK, "This reservation is cancelled")
	})
}

func TestABasketSentWithOnlyANameAndAContactIsOrderedOnce(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		s.stock(till(2, 2))
		ann := s.visitor()
		fillBasket(ann, 1, 2)
		address, err := url.Parse(s.Base + "/basket")
		rig.Check(t, err)
		cookies, form := ann.Jar.Cookies(address), url.Values{"name": {"Ann"}, "contact": {"ann@home.example"}}
		first := ann.Post("/basket", form)
		rig.Equal(t, "the lines", kinds(first), "shelf shelf")
		rig.Equal(t, "cookies left", len(ann.Jar.Cookies(address)), 0)

		cookies[0].Path = "/basket"
		ann.Jar.SetCookies(address, cookies) // as if the reply had been lost
		rig.Equal(t, "the second try", ann.Post("/basket", form).Path, first.Path)
		rig.Equal(t, "the next order", kinds(checkOut(fillBasket(ann, 2), "Ann", "ann@home.example")), "shelf")
		s.stockIs(1, "1 in stock")
		ann.Post("/basket", form).Is(http.StatusOK, "Your basket is empty")
	})
}

func TestABasketHasLimitsAndOnlyPublicBooks(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		s.stock(rig.Till(1, 51, "5"))
		s.save(models.Content{Title: "A draft", Picks: picks(rig.ISBN(60))})
		ann := s.visitor()
		fillBasket(ann, 60).Is(http.StatusNotFound)
		ann.Post("/basket", url.Values{"isbn": {"nonsense"}}).Is(http.StatusNotFound)
		ann.Post("/basket", url.Values{"isbn": {string(rig.ISBN(1))}, "quantity": {"100"}}).Is(http.StatusUnprocessableEntity, "from 1 to 99")
		for n := range 50 {
			fillBasket(ann, n+1).Is(http.StatusOK)
		}
		full := fillBasket(ann, 51).Is(http.StatusUnprocessableEntity, "up to 50 different books")

		form := full.Form("main form").Fill("name", "Ann", "contact", "ann@home.example")
		rig.Check(t, s.app.DB.Exec("ALTER TABLE reservations RENAME TO away").Error)
		again := form.Press("").Is(http.StatusServiceUnavailable, "send it again", `value="Ann"`, "Title 50")
		rig.Check(t, s.app.DB.Exec("ALTER TABLE away RENAME TO reservations").Error)
		rig.Equal(t, "lines", again.Form("main form").Press("").Find("[data-kind]").Length(), 50)

		off := s.startServer(settings{"site.yaml": "reservations: { enabled: false }\n"})
		off.Get(bookPath(1)).Is(http.StatusOK, "!/basket", "!/request")
		for _, path := range []string{"/basket", "/request", bookPath(1) + "/alert"} {
			off.Get(path).Is(http.StatusNotFound)
			off.Post(path, nil).Is(http.StatusNotFound)
		}
	})
}

func TestAnyBookCanBeAskedFor(t *testing.T) {
	eachMailShop(t, func(t *testing.T, s *mailShop) {
		link := s.Get("/search?q=the+blue+<one>").Find("main a[href^='/request']").AttrOr("href", "")
		ask := func(book string) *rig.Page {
			return s.Get(link).Is(http.StatusOK, `value="the blue &lt;one&gt;"`).Form("main form").Fill("book", book, "name", "Ann", "contact", "ann@home.example").Press("")
		}
		ask("").Is(http.StatusUnprocessableEntity, "Give an ISBN, or describe")
		ask("978-0-14-143951-9").Is(http.StatusUnprocessableEntity, "check digit", `value="Ann"`)
		ask(strings.Repeat("é", 501)).Is(http.StatusUnprocessableEntity, "up to 500 characters")

		inWords := ask("Cheap pills at spam.example").Is(http.StatusOK, "Cheap pills", "will look for it", "We will e-mail you")
		s.supplier.Set(rig.ISBN(3), "stock", 0)
		rig.Equal(t, "kinds", kinds(inWords)+" "+kinds(ask(string(rig.ISBN(2))).Is(http.StatusOK, "Book 2"))+" "+kinds(ask(string(rig.ISBN(3))))+" "+
			kinds(ask(string(rig.ISBN(99))).Is(http.StatusOK, "ISBN "+string(rig.ISBN(99)))), "confirm shelf order confirm")
		s.Get(bookPath(2)).Is(http.StatusNotFound)

		s.staff.Get("/admin/reservations/2").Form("form:has([name=isbn])").Fill("isbn", "123").Press("").Is(http.StatusUnprocessableEntity, "not an ISBN").
			Form("form:has([name=isbn])").Fill("isbn", string(rig.ISBN(4))).Press("").Is(http.StatusOK, "ISBN entered")
		s.shows(inWords.Path, "Book 4")
		move(s.staff, "ready", 2)
		s.settle()
		rig.Equal(t, "mails", len(s.mail.Subjects("ann@home.example")), 5)
		rig.Equal(t, "the visitor's words in a mail", s.mail.Has("pills") || s.mail.Has("Ann"), false)
		rig.Equal(t, "mails with the title of a book that is not on the site", strings.Count(s.mail.String(), "Book 3"), 1) // the shop's
	})
}

func TestTheFormsAreLimitedByRecipientAndForTheWholeShop(t *testing.T) {
	t.Parallel()
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
		given := settings{"MAIL_URL": rig.NewMailServer(t).URL, "site.yaml": "email: desk@shop.example\nreservations: { requests_per_day: 22 }\n", "TRUSTED_PROXIES": "127.0.0.1"}
		s := openShop(t, db, given)
		s.stock(till(0, 90))
		send := func(n int, contact string) *rig.Page {
			visitor, form := s.visitor(), url.Values{"name": {"Ann"}, "contact": {contact}, "book": {"Any"}}
			fillBasket(visitor, 2)
			return visitor.Post([]string{"/request", "/basket", bookPath(2) + "/reserve", bookPath(1) + "/alert"}[n], form)
		}
		for n := range 10 {
			send(n%4, fmt.Sprintf("%s+%d@gmail.com", []string{"A.nn", "an.n"}[n%2], n)).Is(http.StatusOK)
			send(n%3, []string{"+44 20 7946 0000", "(020) 7946-0000"}[n%2]).Is(http.StatusOK)
		}
		for n := range 4 {
			send(n, "ann@googlemail.com").Is(http.StatusTooManyRequests, "a lot of requests", "ann@googlemail.com")
		}
		send(0, "02079460000").Is(http.StatusTooManyRequests)

		send(0, "bob@home.example").Is(http.StatusOK)
		send(0, "cy@home.example").Is(http.StatusOK)
		send(0, "di@home.example").Is(http.StatusTooManyRequests, "more requests online today")
		staff := s.editor()
		staff.Get("/admin").Is(http.StatusOK, "stopped taking reservations")
		staff.Get("/admin/reservations/new").Form("main form").Fill("books", "Any", "name", "Di").Press("").Is(http.StatusOK, "Saved")
	})
}

func TestAFormThatIsEditedAndSentAgainIsNotDropped(t *testing.T) {
	t.Parallel()
	s := openMailShop(t, rig.SQLite(t))
	s.stock(till(9, 0))
	for name, edit := range map[string]struct {
		page         *rig.Page
		field, value string
	}{
		"request": {s.Get("/request?q=first"), "book", "second"}, "one book": {s.Get(bookPath(1) + "/reserve"), "contact", "right@home.example"},
		"basket": {fillBasket(s.Client, 1), quantityOf(1), "2"}, "alert": {s.Get(bookPath(2) + "/alert"), "contact", "right@home.example"},
	} {
		form := edit.page.Form("main form").Fill("contact", "wrong@home.example")
		form.Fields.Set("name", "Ann")
		first := form.Press("").Path
		second := form.Fill(edit.field, edit.value).Press("").Is(http.StatusConflict, "had been sent before", first).Form("main form").Press("").Is(http.StatusOK)
		rig.Equal(t, name+" makes a second request", second.Path != first && len(second.Path) == len(first), true)
	}
	form := s.staff.Get("/admin/reservations/new").Form("main form").Fill("name", "Ann", "books", "first")
	form.Press("")
	form.Fill("books", "second").Press("").Is(http.StatusUnprocessableEntity, "had been sent before").Form("main form").Press("").Is(http.StatusOK, "Saved", "second")
	form.Fill("name", "Bob", "books", "first").Press("").Is(http.StatusUnprocessableEntity, "had been sent before") // with no contact, only the name differs
}
