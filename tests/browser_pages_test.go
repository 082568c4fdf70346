package tests

import (
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/database/seeders"
	"shelftalker/lang"
	"shelftalker/tests/rig"
)

const demoBook = "/books/9799999900019"

// demoShop is the demo's data with no refreshes, and a post of all that is awkward to lay out.
func demoShop(t *testing.T, language string) *shop {
	site := seeders.Site()
	first := openShop(t, rig.SQLite(t), settings{
		"site.yaml": fmt.Sprintf("language: %s\nname: %q\ntagline: %q\naddress: %q\nemail: %q\nabout: %q\nopening_hours: [%q, %q]\n",
			language, site.Name, site.Tagline, site.Address, site.Email, site.About, site.OpeningHours[0], site.OpeningHours[1]),
	})
	demo, err := seeders.NewDemo()
	rig.Check(t, err)
	rig.Check(t, demo.Seed(t.Context(), first.app.DB, first.clock.Now()))
	rig.Check(t, first.app.Store.ClearSynced(t.Context())) // the pages of a whole stock come later
	first.stop()
	first.roll = func() float64 { return 0.99 }
	s := first.startServer(nil)

	odd := []book.ISBN{rig.ISBN(90001), rig.ISBN(90002), rig.ISBN(90003), rig.ISBN(90004)}
	s.supplier.Set(odd[0], "title", strings.Repeat("A title that goes on ", 12)+strings.Repeat("x", 60), "price", "12345.00", "stock", 1200)
	s.supplier.Set(odd[1], "title", "ألف ليلة وليلة (1)", "authors", []string{"مجهول"}, "stock", "on order")
	s.supplier.Set(odd[2], "title", "A photographed cover", "authors", []string{"One", "Two", "Three"}, "price", "8.00", "stock", 0)
	cover, err := s.app.Store.SaveImage(t.Context(), picture(t, 400, 500))
	rig.Check(t, err)
	rig.Check(t, s.app.Store.CorrectBook(t.Context(), odd[2], models.Correction{Cover: cover}))
	s.save(models.Content{
		Title: "Awkward " + strings.Repeat("and long ", 10), Slug: "awkward", Intro: "# A heading\n\n- a list\n\n> and a [link](/tags)", HeaderImage: cover,
		Picks: picks(odd...), PublishedAt: new(s.clock.Now().Add(-2000 * time.Hour)),
	})
	s.save(models.Content{Title: "No books yet", PublishedAt: new(s.clock.Now().Add(-2000 * time.Hour))})
	s.addUser("demo@shop.example", models.Admin)
	return s
}

// everyPage returns the name and path of one page of each kind in a demoShop.
func everyPage(s *shop) [][2]string {
	status := s.reserveForm(90002).Press("").Path
	return [][2]string{
		{"home", "/"}, {"post", "/posts/twelve-books-for-the-long-nights"}, {"awkward", "/posts/awkward"}, {"no-books", "/posts/no-books-yet"},
		{"book", demoBook}, {"long-book", bookPath(90001)}, {"browse", "/tags"}, {"tag", "/tags/gifts"}, {"author", "/authors/charles-dickens"},
		{"search", "/search?q=ghost"}, {"about", "/about"}, {"reserve", demoBook + "/reserve"}, {"status", status},
		{"today", "/admin"}, {"posts", "/admin/posts"}, {"new-post", "/admin/posts/new"}, {"editor", "/admin/posts/11"},
		{"revisions", "/admin/posts/11/revisions/1"}, {"books", "/admin/books"}, {"admin-book", "/admin" + demoBook}, {"new-book", "/admin/books/new"},
		{"reservations", "/admin/reservations"}, {"freshness", "/admin/cache"}, {"what-if", "/admin/cache/what-if"},
		{"staff", "/admin/staff"}, {"colleague", "/admin/staff/1"}, {"account", "/admin/password"}, {"no-stock", "/admin/stock"},
	}
}

// stockPages imports the demo's till file, and returns the pages that this adds or changes.
func stockPages(s *shop) [][2]string {
	demo, err := seeders.NewDemo()
	rig.Check(s.t, err)
	staff := rig.NewClient(s.t, s.Base)
	staff.Post("/admin/login", url.Values{"email": {"demo@shop.example"}, "password": {password}})
	file := string(demo.TillFile())
	done := awaitImport(s.t, staff, upload(staff, file).Form("#preview").Press("import"))
	s.run("", "stock", "import", "-").fails("empty")
	s.catchUp()
	running := &models.StockImport{Status: models.ImportPreparing, Via: models.ViaFolder, FileName: "stock.csv"}
	_, err = s.app.Store.AddImport(s.t.Context(), running)
	rig.Check(s.t, err)
	return [][2]string{
		{"progress", fmt.Sprint("/admin/stock/", running.ID)}, {"stock-home", "/"}, {"all-books", "/books"}, {"section", "/sections/children?sort=price&in_stock=1"}, {"stocked-book", "/books/9799999910018"},
		{"stock-search", "/search?q=dikens"}, {"stock", "/admin/stock"}, {"import", done.Path}, {"preview", upload(staff, file).Path},
		{"refused", upload(staff, file[:len(file)/2]).Path},
		{"columns", upload(staff, strings.Replace(file, "Cost price", "Price", 1)).Path},
	}
}

// syncPages turns the feed and whole_stock on, and returns the pages that this changes. Both then fail, to show that too.
func syncPages(s *shop) [][2]string {
	s.supplier.Set(rig.ISBN(7), "price", "free")
	*s = *s.withLists(wholeStock+"details: [bnf]\nbnf: { url: "+s.supplier.URL+"/sru }\n", polling)
	s.awaitPass()
	rig.Check(s.t, s.app.Store.StoreDetails(s.t.Context(), map[book.ISBN]models.LookedUp{
		rig.ISBN(1): {Details: book.Details{Year: 2019, BnF: &book.Credit{URL: "https://catalogue.example/", Updated: s.clock.Now()}}},
	}))
	s.intercept(func(w http.ResponseWriter, r *http.Request, page map[string]any) bool {
		page["total"] = 30
		fails := r.URL.Path == "/changes" || r.URL.Query().Has("from")
		if fails {
			w.WriteHeader(http.StatusBadGateway)
		}
		return fails
	})
	rig.Check(s.t, s.app.Sync.WantPass(s.t.Context()))
	for failures := range 3 {
		s.failedPoll(failures + 1)
	}
	return [][2]string{
		{"sync-freshness", "/admin/cache"}, {"sync-what-if", "/admin/cache/what-if"}, {"sync-stock", "/admin/stock"}, {"sync-today", "/admin"}, {"credited-book", bookPath(1)},
	}
}

// eachPage visits everyPage, then the stockPages, and then the syncPages.
func eachPage(s *shop, b *tab, check func(name string)) {
	for _, pages := range []func(*shop) [][2]string{everyPage, stockPages, syncPages} {
		for _, page := range pages(s) {
			b.base = s.Base
			b.visit(page[1])
			check(page[0])
		}
	}
}

// checkFit fails if the page scrolls sideways. It also saves a screenshot, if SCREENSHOTS names a folder.
func checkFit(b *tab, name string) {
	b.t.Helper()
	rig.Equal(b.t, name+": wider than the screen by", b.eval("document.documentElement.scrollWidth - document.documentElement.clientWidth"), "0")
	if folder := os.Getenv("SCREENSHOTS"); folder != "" {
		image, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
		rig.Check(b.t, err)
		rig.Check(b.t, os.WriteFile(filepath.Join(folder, name+".png"), image, 0o600))
	}
}

// Translations have longer words than English.
func TestEveryPageFitsInEveryTranslation(t *testing.T) {
	t.Parallel()
	for _, language := range slices.DeleteFunc(lang.Languages(), func(code string) bool { return code == "en" }) {
		t.Run(language, func(t *testing.T) {
			s := demoShop(t, language)
			b := openBrowser(t, s.Base).scheme("light")
			locale, err := lang.New(language, time.UTC)
			rig.Check(t, err)
			b.visit("/admin/login").typeIn("#email", "demo@shop.example").typeIn("#password", password+"\r").sees("h1", locale.T("admin.today"))
			eachPage(s, b, func(name string) {
				for _, width := range []int64{320, 1280} {
					checkFit(b.sized(width, 860), fmt.Sprintf("%s-%s-%d", name, language, width))
				}
			})
		})
	}
}

func TestEveryPageIsAccessibleAndFits(t *testing.T) {
	t.Parallel()
	axe, err := os.ReadFile("../node_modules/axe-core/axe.min.js")
	if err != nil {
		rig.Skip(t, `the accessibility checks, because axe-core is missing; "npm install" fetches it`)
	}
	s := demoShop(t, "en")
	b := openBrowser(t, s.Base)
	check := func(name string) {
		_, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](string(axe)+";true"))
		rig.Check(t, err)
		for _, look := range []struct {
			scheme string
			width  int64
		}{{"light", 1280}, {"dark", 320}, {"light", 390}} {
			b.scheme(look.scheme).sized(look.width, 860)
			where := fmt.Sprintf("%s-%s-%d", name, look.scheme, look.width)
			checkFit(b, where)
			rig.Equal(t, where+": violations", b.eval(`axe.run({runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"], resultTypes: ["violations"]})
				.then((r) => r.violations.map((v) => v.id + " " + v.nodes[0].target + " " + v.nodes[0].failureSummary).join("\n"))`), "")
		}
	}

	b.visit("/admin/login")
	check("sign-in")
	b.signIn("demo@shop.example").sees("h1", "Today")
	eachPage(s, b, func(name string) {
		rig.Equal(t, name+": layout shift", b.eval("shifted"), "0")
		check(name)
	})
	b.visit("/books").typeIn("[name=q]", "the w").sees("[role=listbox]", "The W").keys(kb.ArrowDown)
	check("suggestions")
	rig.Equal(t, "console errors", b.console.String(), "")

	b.visit("/admin/posts/new").typeIn("#find", "Book 2\r").sees("#report", "Author 2").click(".actions [value=save]").sees("main", "Give the post a title")
	check("problems")
	b.visit("/admin/posts/10").typeIn("#title", "Mine: ")
	editPost(s.signIn("demo@shop.example"), 10).Fill("intro", "A colleague’s introduction.").Press("save")
	b.click(".actions [value=save]").sees("#conflict", "Theirs")
	check("conflict")
	b.visit("/nowhere")
	check("not-found")
	b.base = openShop(t, rig.SQLite(t), settings{"site.yaml": "language: fr\naccent: \"#ffee00\"\n"}).Base
	b.visit("/")
	check("empty-shop")
}
