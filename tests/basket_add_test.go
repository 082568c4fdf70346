package tests

import (
	"net/http"
	"net/url"
	"testing"

	"shelftalker/tests/rig"
)

func TestAddingToTheBasketLeadsBackToTheSamePlace(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		s.publish("Picks", rig.ISBNs(3)...)
		ann := s.visitor()
		ann.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
		one := string(rig.ISBN(1))
		for _, c := range []struct{ referer, back, want string }{
			{"", "", "/basket"},
			{"", "/posts/picks", "/posts/picks#add-" + one},
			{s.Base + "/search?q=a+b&page=2", "", "/search?q=a+b&page=2#add-" + one},
			{s.Base + "/events/reading", "/basket", "/basket"},
			{"https://elsewhere.example/trap", "", "/basket"},
			{s.Base + "//elsewhere.example", "", "/basket"},
			{"", "//elsewhere.example", "/basket"},
			{"", `/\elsewhere.example`, "/basket"},
		} {
			ann.Header.Set("Referer", c.referer)
			rig.Equal(t, c.referer+" "+c.back, ann.Post("/basket", url.Values{"isbn": {one}, "back": {c.back}}).Header.Get("Location"), c.want)
		}

		bob := s.visitor()
		rig.Equal(t, "a reader's count", bob.Get("/basket/count.css").Body+bob.Get("/basket/count.css").Header.Get("Set-Cookie"), "")
		post := bob.Get("/posts/picks")
		rig.Equal(t, "the page after adding all", post.Form("#add-all").Press("").Body, post.Body)
		rig.Equal(t, "the count", bob.Get("/basket/count.css").Body, `[data-basket]::after{content:" (3)"}`)
		cookiesOfPosts := func() (text string) {
			for _, cookie := range bob.Jar.Cookies(&url.URL{Scheme: "http", Host: s.Base[len("http://"):], Path: "/posts/picks"}) {
				text += cookie.String()
			}
			return text
		}
		rig.Equal(t, "the cookies that a post gets", cookiesOfPosts(), "shelftalker_count=3")

		bob.Post("/basket", url.Values{"isbn": {one, string(rig.ISBN(2))}, "quantity": {"1", "99"}}).Is(http.StatusUnprocessableEntity, "from 1 to 99")
		bob.Post("/basket", url.Values{"isbn": {string(rig.ISBN(77)), one}}).Is(http.StatusOK, "2 copies are on the shelf")
		checkOut(bob.Get("/basket"), "Bob", "bob@home.example").Is(http.StatusOK, "R-1")
		rig.Equal(t, "those once it is ordered", cookiesOfPosts(), "")
	})
}
