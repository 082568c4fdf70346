package tests

import (
	"bytes"
	"crypto/rand"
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
	"shelftalker/app/images"
	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/database/seeders"
	"shelftalker/internal/sales"
	"shelftalker/lang"
	"shelftalker/tests/rig"
)

const demoBook = "/books/9799999900019"

// demoShop is the demo's data with no refreshes, and a post of all that is awkward to lay out.
func demoShop(t *testing.T, language string) *shop {
	needChromium(t) // before the seconds that seeding takes
	site := seeders.Site()
	first := openShop(t, rig.SQLite(t), settings{
		"MAIL_URL": rig.NewMailServer(t).URL,
		"site.yaml": fmt.Sprintf("language: %s\nname: %q\ntagline: %q\naddress: %q\nemail: %q\nabout: %q\nopening_hours: [%q, %q]\n"+
			"newsletter_url: https://letters.example\nsocial_links: [https://social.example/@shop]\n",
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
	portrait, err := images.Prepare(bytes.NewReader(picture(t, 800, 1000)), 800, 1000)
	rig.Check(t, err)
	cover, err := s.app.Store.SaveImage(t.Context(), portrait.Data)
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
	s.backUpIfDue()
	return [][2]string{
		{"home", "/"}, {"post", "/posts/twelve-books-for-the-long-nights"}, {"awkward", "/posts/awkward"}, {"no-books", "/posts/no-books-yet"},
		{"book", demoBook}, {"long-book", bookPath(90001)}, {"browse", "/tags"}, {"tag", "/tags/gifts"}, {"author", "/authors/charles-dickens"},
		{"search", "/search?q=ghost"}, {"about", "/about"}, {"reserve", demoBook + "/reserve"}, {"status", status},
		{"today", "/admin"}, {"posts", "/admin/posts"}, {"new-post", "/admin/posts/new"}, {"editor", "/admin/posts/11"},
		{"revisions", "/admin/posts/11/revisions/1"}, {"books", "/admin/books"}, {"admin-book", "/admin" + demoBook}, {"new-book", "/admin/books/new"},
		{"reservations", "/admin/reservations"}, {"freshness", "/admin/cache"}, {"what-if", "/admin/cache/what-if"},
		{"staff", "/admin/staff"}, {"colleague", "/admin/staff/1"}, {"account", "/admin/password"}, {"no-stock", "/admin/stock"}, {"backups", "/admin/backups"},
		{"events", "/events"}, {"event", "/events/ghost-stories-by-candlelight-demo"}, {"page", "/pages/school-orders"},
		{"event-editor", "/admin/posts/12"}, {"page-editor", "/admin/posts/15"}, {"cards", "/admin/posts/11/cards?price=1"},
		{"settings", "/admin/settings"}, {"source", "/admin/settings/source"}, {"mail", "/admin/settings/mail"},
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

// orderPages makes orders of every kind and at every stage, and returns the pages that show them. It also fills the browser's basket.
func orderPages(s *shop, b *tab) [][2]string {
	staff := rig.NewClient(s.t, s.Base)
	staff.Post("/admin/login", url.Values{"email": {"demo@shop.example"}, "password": {password}})
	s.supplier.Set(rig.ISBN(2), "stock", 1)
	s.publish("Picks", rig.ISBNs(3)...)
	status := checkOut(fillBasket(s.Client, 1, 1, 2, 90001, 90003), "A. Reader", "a.reader.with.a.long.address@home.example") // lines 2 to 5
	enterOrder(staff, "B. Caller", "020 7946 0000", fmt.Sprintf("3 x %s\nThe blue one about bees\n%s", rig.ISBN(90003), rig.ISBN(3)))
	staff.Get("/admin/reservations/6").Form("form:has([name=note])").Fill("note", "A present: wrap it.").Press("")
	move(staff, "ordered", 5)
	moved := move(staff, "ready", 2, 8).Find("[name=step]").AttrOr("value", "")
	s.supplier.Set(rig.ISBN(2), "stock", 0)
	s.app.Cache.Refresh(s.t.Context(), rig.ISBNs(2), nil)
	for _, n := range []int{1, 90001, 90003} {
		b.visit(bookPath(n)).click(".offer form button").sees(".added.shown", " ")
	}
	const desk = "/admin/reservations"
	return [][2]string{
		{"basket", "/basket"}, {"request", "/request"}, {"no-results", "/search?q=zzzz"}, {"order-status", status.Path}, {"sold-out", bookPath(90003)},
		{"alert-form", bookPath(90003) + "/alert"}, {"alert", s.askToBeTold(90003, "reader@home.example").Path}, {"alert-ended", "/alerts/" + rand.Text()},
		{"desk", desk + "?done=ready&step=" + moved}, {"scan", desk + "?q=" + string(rig.ISBN(90003))}, {"order", desk + "/6"}, {"counter", desk + "/new"},
		{"flood", desk + "/flood"}, {"follow-up", desk + "?status=follow_up"},
		{"desk-skipped", desk + "?done=some-skipped&skipped=5&skipped=7&more=2&step=" + moved},
		{"pick-list", desk + "/pick-list"}, {"slips", desk + "/slips?id=1&id=2&id=6"}, {"to-order", desk + "/to-order"}, {"erase", desk + "/erase?q=reader"},
	}
}

// listingPages adds a used copy with photographs and a pre-order, and returns the pages that show such things.
func listingPages(s *shop) [][2]string {
	staff := rig.NewClient(s.t, s.Base)
	staff.Post("/admin/login", url.Values{"email": {"demo@shop.example"}, "password": {password}})
	entered := enterListing(staff, "isbn", strings.TrimPrefix(demoBook, "/books/"), "condition", "Very good", "signed", "1", "price", "45",
		"remark", "First edition thus. The jacket is a little faded.").Attach("photos", picture(s.t, 900, 1200)).Press("")
	own, _, _ := strings.Cut(entered.Path, "?")
	staff.Get(own).Form("#correction").Attach("photos", picture(s.t, 1200, 900)).Press("")
	s.publish("Launch", rig.ISBN(8))
	staff.Get("/admin"+bookPath(8)).Form("#correction").Fill("release_date", "2026-05-04", "cap", "30", "dedication", "1").Press("")
	status := s.Get(bookPath(8)+"/reserve").Form("main form").
		Fill("name", "C. Keen", "contact", "keen@home.example", "dedication-"+string(rig.ISBN(8)), "For Maya, who read it first").Press("")
	s.catchUp()
	return [][2]string{
		{"listings", demoBook}, {"no-isbn", "/books/2099999900055"}, {"second-hand", "/sections/second-hand"}, {"coming-soon", "/coming-soon"},
		{"preorder", bookPath(8)}, {"preorder-form", bookPath(8) + "/reserve"}, {"preorder-status", status.Path}, {"outside", "/search/outside?q=Book+10"},
		{"section-search", "/search?q=second+hand"}, {"new-listing", "/admin/books/listing"}, {"admin-listing", entered.Path}, {"label", own + "/label?copies=2"},
		{"admin-preorder", "/admin" + bookPath(8)}, {"preorders", "/admin/reservations/pre-orders"},
		{"no-isbn-preview", upload(staff, "Title,Author,Price\nAriel,Sylvia Plath,6.00\n").Path},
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

// tillPages leaves the shop with only a till, whose last file is five days old, and returns the pages that this changes.
func tillPages(s *shop) [][2]string {
	s.stop()
	*s = *s.startServer(settings{"STOCK_TOKEN": "till", "supplier.yaml": "offers: none\n", "cache.yaml": ""})
	stock := newRealStock(madeUpSales(0.05), 84)
	s.importWeeks(stock, 8)
	s.awaitEstimate()
	listings, err := sales.ReadListings(s.app.DB, rig.ISBNs(len(stock.counts)))
	rig.Check(s.t, err)
	doubted := 100 // the supplier never had the books from there on
	for stock.counts[doubted-1] != 1 || listings[rig.ISBN(doubted)].ProbablySold(1, 5*config.Day) == 0 {
		doubted++
	}
	status := s.reserve("Dot", doubted)
	return [][2]string{
		{"till-freshness", "/admin/cache"}, {"till-books", "/admin/books"}, {"till-book", "/admin" + bookPath(doubted)},
		{"till-reserve", bookPath(doubted) + "/reserve"}, {"till-status", status.Path}, {"till-desk", "/admin/reservations?q=dot"},
	}
}

// eachPage visits everyPage, and then the orderPages, the stockPages, the listingPages, the salePages, the tillPages and the syncPages.
func eachPage(s *shop, b *tab, check func(name string)) {
	withOrders := func(s *shop) [][2]string { return orderPages(s, b) }
	for _, pages := range []func(*shop) [][2]string{everyPage, withOrders, stockPages, listingPages, salePages, tillPages, syncPages} {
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
	b.visit("/admin/forgot")
	check("forgot")
	b.visit("/admin/login")
	b.signIn("demo@shop.example").sees("h1", "Today")
	eachPage(s, b, func(name string) {
		rig.Equal(t, name+": layout shift", b.eval("shifted"), "0")
		rig.Equal(t, name+": drawn once whole", b.eval(`document.body.lastElementChild.matches(document.querySelector("[rel=expect]").getAttribute("href"))`), "true")
		check(name)
	})
	b.visit("/books").typeIn("[name=q]", "the w").sees("[role=listbox]", "The W").keys(kb.ArrowDown)
	check("suggestions")
	rig.Equal(t, "console errors", b.console.String(), "")

	b.visit("/basket").typeIn("#name", "Ann\tann@example\r").sees("[role=alert]", "has not gone through")
	check("basket-refused")
	b.visit("/admin/reset/used")
	check("dead-link")
	b.visit("/admin/posts/new").typeIn("#find", "Book 2\r").sees("#report", "Author 2").click(".actions [value=save]").sees("main", "Give the post a title")
	check("problems")
	b.visit("/admin/posts/10").typeIn("#title", "Mine: ")
	editPost(s.signIn("demo@shop.example"), 10).Fill("title", "A colleague’s title").Press("save")
	b.click(".actions [value=save]").sees("#conflict", "Theirs")
	check("conflict")
	b.visit("/admin/staff").typeIn("#email", "new@shop.example\r").sees("main", "Invited")
	b.visit("/admin/staff/2").click("[action$='/link'] button:last-child").sees("pre", "/admin/reset/")
	check("link-to-copy")
	_, link := lastLink(t, b.words("pre"))
	b.visit(link)
	check("choose-password")
	b.visit("/admin/settings/source").click("#test_with").do(chromedp.Clear(chromedp.CSS("#test_with"))).typeIn("#test_with", string(rig.ISBN(1))+"\r").sees(".notice", "Book 1")
	b.eval(`document.querySelectorAll("details").forEach((d) => (d.open = true))`)
	check("source-tested")
	b.visit("/admin/settings/mail").typeIn("#mail_port", "x\r").sees("main", "1 to 65535")
	check("mail-refused")
	b.visit("/nowhere")
	check("not-found")
	empty := openShop(t, rig.SQLite(t), settings{"site.yaml": "language: fr\naccent: \"#ffee00\"\n", "supplier.yaml": ""})
	b.base = empty.Base
	b.visit("/")
	check("empty-shop")
	b.visit("/setup")
	check("setup-refused")
	b.visit(empty.setupPath())
	check("setup")
	b.typeIn("#shop_name", "Mots").typeIn("#email", "a@shop.example").typeIn("#password", password+"\r").sees("h2", "Premiers pas")
	check("first-steps")
}
