package tests

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/models"
	"shelftalker/routes"
	"shelftalker/tests/rig"
)

func TestEveryRouteRefusesAPostFromAnotherSite(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		admin := s.staff("admin@shop.example", models.Admin)
		for _, route := range s.app.Router.Routes() {
			if route.Method == http.MethodPost {
				admin.Send(route.Method, route.Path, http.Header{"Sec-Fetch-Site": {"cross-site"}}, nil).Is(http.StatusForbidden)
				admin.Send(route.Method, route.Path, http.Header{"Origin": {"https://elsewhere.example"}}, nil).Is(http.StatusForbidden)
			}
		}
	})
}

func TestEveryAdminRouteAdmitsOnlyTheRoleThatTheTableStates(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff := map[models.Role]*rig.Client{models.Admin: s.staff("admin@shop.example", models.Admin), models.Editor: s.editor()}
		post := s.publish("Picks", rig.ISBN(1))
		s.reserveForm(1).Press("")
		s.stock(rig.Till(2, 3, "5")) // for import 1; undone, so that nothing goes on in the background
		s.run("", "stock", "undo").says("Undid")
		s.catchUp()
		s.backUpIfDue()
		newEvent(staff[models.Editor], "Reading", "2026-04-01", "", "").Press("save")
		fill := strings.NewReplacer("guests/:id", "guests/2", ":id", "1", ":version", "1", ":isbn", string(rig.ISBN(1)), ":file", s.backups()[0].Name)
		form := http.Header{"Content-Type": {"application/x-www-form-urlencoded"}}

		listed := map[string]bool{}
		for _, route := range routes.Staff(routes.Controllers{}) {
			listed[route.Method+" "+route.Path] = true
			path, before := fill.Replace(route.Path), fmt.Sprint(s.post(post.ID))
			rig.Equal(t, "a guest at "+path+" sees", s.Send(route.Method, path, form, []byte("title=Theirs")).Words("h1"), "Sign in")
			rig.Equal(t, "the post after a guest at "+path, fmt.Sprint(s.post(post.ID)), before)
			if route.Role == models.Admin {
				staff[models.Editor].Send(route.Method, path, form, nil).Is(http.StatusForbidden)
			} else if strings.HasPrefix(path, "/admin/staff") || strings.HasPrefix(path, "/admin/backups") {
				t.Errorf("%s manages accounts or backups, and is open to editors", path)
			}

			switch allowed := staff[route.Role]; {
			case allowed == nil:
				t.Errorf("%s states no role", path)
			case route.Method == http.MethodGet:
				allowed.Get(path).Is(http.StatusOK, "!/admin/login")
			case path != "/admin/logout" && !strings.HasSuffix(path, "/delete"): // which would spoil the rest of the walk
				page := allowed.Send(route.Method, path, form, nil)
				if page.Status >= 500 || page.Status == http.StatusForbidden || page.Words("h1") == "Sign in" {
					t.Errorf("an %s at %s got %d, %s", route.Role, path, page.Status, page.Words("h1"))
				}
			}
		}

		for _, route := range s.app.Router.Routes() {
			signsIn := slices.Contains([]string{"/admin/login", "/admin/forgot", "/admin/reset/:token"}, route.Path)
			inAdmin := strings.HasPrefix(route.Path, "/admin") && !signsIn && route.Method != echo.RouteNotFound
			if inAdmin && !listed[route.Method+" "+route.Path] {
				t.Errorf("%s %s is not in routes.Staff, so it has no stated role", route.Method, route.Path)
			}
		}
		if len(listed) < 28 {
			t.Errorf("only %d admin routes were walked", len(listed))
		}
	})
}

func (s *shop) guess(from, email, password string) *rig.Page {
	client := rig.NewClient(s.t, s.Base)
	client.Header.Set("X-Forwarded-For", "203.0.113.250, "+from)
	return client.Post("/admin/login", url.Values{"email": {email}, "password": {password}})
}

func TestGuessingIsLimitedByAccountAcrossServersWithoutTellingWhichExist(t *testing.T) {
	eachShop(t, settings{"TRUSTED_PROXIES": "127.0.0.1"}, func(t *testing.T, s *shop) {
		s.addUser("real@shop.example", models.Admin)
		servers := []*shop{s, s.startServer(nil)}
		for try := range 9 {
			from, status := fmt.Sprint("192.0.2.", try), http.StatusUnprocessableEntity
			if try == 8 {
				status = http.StatusTooManyRequests
			}
			known := servers[try%2].guess(from, "Real@shop.example", "wrong password").Is(status)
			unknown := servers[try%2].guess(from, "fake@shop.example", "wrong password").Is(status)
			rig.Equal(t, "the answer for an account that does not exist", unknown.Words("main"), known.Words("main"))
		}
		s.guess("192.0.2.99", "real@shop.example", password).Is(http.StatusTooManyRequests)
		s.clock.Advance(16 * time.Minute)
		s.guess("192.0.2.99", "real@shop.example", password).Is(http.StatusOK, "Needs attention")
	})
}

func TestGuessingIsLimitedByAddressWhateverAnUntrustedHeaderSays(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.addUser("real@shop.example", models.Admin)
		for range 10 {
			s.signIn("real@shop.example") // honest sign-ins are not counted
		}
		for try := range 40 {
			s.guess(fmt.Sprint("192.0.2.", try), fmt.Sprint(try, "@shop.example"), "wrong").Is(http.StatusUnprocessableEntity)
		}
		refused := s.guess("192.0.2.99", "new@shop.example", "wrong password").Is(http.StatusTooManyRequests)
		rig.Equal(t, "Retry-After", refused.Header.Get("Retry-After"), "901")
	})
}

func TestTheSessionCookieAndWhereASignInLeads(t *testing.T) {
	eachShop(t, settings{"APP_URL": "https://books.example"}, func(t *testing.T, s *shop) {
		s.addUser("real@shop.example", models.Admin)
		s.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
		for next, want := range map[string]string{
			"/admin/books?show=failing": "/admin/books?show=failing", "https://elsewhere.example/admin/": "/admin",
			"//elsewhere.example": "/admin", "/admin/..//elsewhere.example": "/admin", "": "/admin",
		} {
			page := s.Post("/admin/login", url.Values{"email": {"real@shop.example"}, "password": {password}, "next": {next}})
			rig.Equal(t, "after next="+next, page.Header.Get("Location"), want)
			cookie, err := http.ParseSetCookie(page.Header.Get("Set-Cookie"))
			rig.Check(t, err)
			rig.Equal(t, "HttpOnly, Secure and SameSite", cookie.HttpOnly && cookie.Secure && cookie.SameSite == http.SameSiteLaxMode, true)
			var stored int64
			rig.Check(t, s.app.DB.Table("sessions").Where("token_hash = ?", cookie.Value).Count(&stored).Error)
			rig.Equal(t, "tokens stored in the clear", stored, 0)
		}
		rig.Equal(t, "a final slash", s.Get("//elsewhere.example/").Header.Get("Location"), "/elsewhere.example")
	})
}
