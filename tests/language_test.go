package tests

import (
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/PuerkitoBio/goquery"
	"golang.org/x/net/html"

	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/lang"
	"shelftalker/routes"
	"shelftalker/tests/rig"
)

// pagesIn returns every page of a shop in one language, with things going wrong wherever they can.
// The shop's own data is numbers and "Zz", so that any other word on a page is the product's.
func pagesIn(t *testing.T, language string) (pages []*rig.Page, mail string) {
	server := rig.NewMailServer(t)
	s := openShop(t, rig.SQLite(t), settings{
		"site.yaml": fmt.Sprintf("language: %s\nname: Zz\nabout: Zz\nemail: zz@zz.example\naddress: Zz\nopening_hours: [Zz]\n", language), "MAIL_URL": server.URL,
		"STOCK_TOKEN": "till",
	})
	pages = append(pages, s.Get(s.setupPath()), s.Post(s.setupPath(), nil), s.Get("/setup"), s.Get("/admin/login"))
	for _, isbn := range rig.ISBNs(9) {
		s.supplier.Set(isbn, "title", "Zz", "authors", []string{"Zz"}, "description", "Zz", "publisher", "Zz")
	}
	content := models.Content{Title: "Zz", Byline: "Zz", Tags: []string{"Zz"}, PublishedAt: new(s.clock.Now())}
	for _, isbn := range append(rig.ISBNs(5), rig.ISBN(99)) {
		content.Picks = append(content.Picks, models.Pick{ISBN: isbn})
	}
	post := s.save(content)
	s.clock.Advance(config.Day / 2)
	s.supplier.Set(rig.ISBN(2), "price", "999.00", "stock", 0)
	s.supplier.Set(rig.ISBN(3), "price", "-1")
	s.supplier.Set(rig.ISBN(4))
	s.app.Cache.Refresh(t.Context(), rig.ISBNs(5), nil)
	s.write("cache.yaml", "max_wait: 99h\n")
	s.clock.Eventually(t, "the edit is rejected", func() bool { return s.log.Has("max_wait") })

	s.addUser("zz@zz.example", models.Admin)
	staff := rig.NewClient(t, s.Base)
	signIn := staff.Get("/admin/login").Form("main form").Fill("email", "zz@zz.example", "password", "wrong password").Press("")
	signIn.Form("main form").Fill("password", password).Press("")
	reserve := func() *rig.Form { return s.Get(bookPath(1) + "/reserve").Form("main form") }
	pages = append(pages, signIn, reserve().Press(""), reserve().Fill("name", "Zz", "contact", "zz@zz.example").Press(""))

	pages = append(pages, fillBasket(s.Client, 1, 2, 99), s.Get("/request").Form("main form").Fill("book", "9780141439519", "quantity", "0").Press(""),
		s.Get(bookPath(2)+"/alert"), s.askToBeTold(2, "yy@zz.example"), s.Get("/alerts/"+strings.Repeat("A", 26)),
		enterOrder(staff, "", "Zz", "0 x Zz"), enterOrder(staff, "Zz", "0123456789", "2 x Zz\n"+string(rig.ISBN(2))), move(staff, "cancelled", 3),
		staff.Get("/admin/reservations/slips?id=1&id=2"), staff.Get("/admin/reservations/erase?q=zz"), staff.Get("/admin/reservations/flood"),
		staff.Get("/admin/reservations?q="+string(rig.ISBN(2))))

	link := staff.Post("/admin/staff/1/link", nil)
	_, path := lastLink(t, link.Body)
	pages = append(pages, staff.Post("/admin/backups", nil), link, s.Post(path, nil), s.Get("/admin/reset/used"), s.Post("/admin/forgot", nil), s.Post("/admin/forgot", url.Values{"email": {"zz@zz.example"}}))

	till := "ISBN;Titre;Auteur;Rayon;VK;Stock\n" + string(rig.ISBN(7)) + ";Zz\xe9;Zz;Zz;1;1\n" + string(rig.ISBN(8)) + ";Zz;Zz;Zz;Zz;1\n1;Zz;;;;\n"
	preview := upload(staff, till+string(rig.ISBN(9))+";Zz;Zz;Zz;1;0\n")
	pages = append(pages, preview, awaitImport(t, staff, preview.Form("#preview").Press("import")), upload(staff, "ISBN;Zz\n"+string(rig.ISBN(7))+";1\n"), upload(staff, ""))
	s.catchUp()
	s.Send(http.MethodPut, "/stock", http.Header{"Authorization": {"Bearer till"}}, []byte(till+"97")).Is(http.StatusUnprocessableEntity)
	fill := strings.NewReplacer(":id", "1", ":version", "1", ":isbn", string(rig.ISBN(3)))
	for _, route := range routes.Staff(routes.Controllers{}) {
		if route.Method == http.MethodGet && !strings.HasSuffix(route.Path, ".csv") && !strings.HasSuffix(route.Path, ":file") && !strings.Contains(route.Path, "guests") {
			pages = append(pages, staff.Get(fill.Replace(route.Path)).Is(http.StatusOK))
		}
	}
	for _, path := range []string{
		"/", "/posts/zz", "/preview/" + post.Token, bookPath(1), bookPath(99), "/tags", "/tags/zz", "/authors/zz", "/booksellers/zz", "/search?q=zz",
		"/search?q=yy", "/about", "/nowhere", "/admin/books?show=vanished", "/admin" + bookPath(1), "/admin" + bookPath(4), "/admin/posts?done=saved",
		"/books", "/sections/zz", bookPath(7), "/admin" + bookPath(7), "/search?q=zzz",
	} {
		pages = append(pages, staff.Get(path))
	}
	long, stale := strings.Repeat("9", 600), editPost(staff, post.ID).Fill("intro", "Yy")
	s.supplier.Fail(rig.Reply(http.StatusOK, "<html></html>"))
	pages = append(pages,
		editPost(staff, post.ID).Fill("title", "", "tags", "++", "byline", long).Attach("picture", []byte("Zz")).Press("save"),
		editPost(staff, post.ID).Fill("paste", "EAN;Zz;Notes\n9780141439519;1;Zz\n"+string(rig.ISBN(6))+";1;Zz\n", "find", "Zz").Press("find"),
		editPost(staff, post.ID).Attach("list", []byte("%PDF-1.7")).Press("find"),
		staff.Get("/admin/posts/new").Form("#editor").Fill("title", "Zz", "slug", "zz", "publish_day", "2020-01-01").Press("schedule"),
		editPost(staff, post.ID).Fill("intro", "Zz").Press("save"), stale.Press("save"),
		staff.Get("/admin/books/new").Form("main form").Fill("isbn", "123", "price", "1.2.3,4,5", "authors", long).Press(""),
		staff.Get("/admin/staff").Form("main form").Fill("email", "zz@zz.example", "password", password).Press(""),
		staff.Get("/admin/staff/1").Form("main form").Fill("role", "editor").Press(""),
		staff.Get("/admin/password").Form("main form").Press(""),
		staff.Get("/admin/reservations").Form(".list form").Press("ready"),
		newEvent(staff, "Zz", "2026-04-01", "", "").Fill("event_booking_url", "Zz").Attach("new_picture", []byte("Zz")).Press("publish"),
		newEvent(staff, "Zz 1", "2026-04-01", "10:00", "11:00").Fill("event_booking_url", "https://zz.example").Press("publish"),
		newEvent(staff, "Zz 2", "2026-01-01", "10:00", "11:00").Fill("event_end_day", "2026-01-02", "event_cancelled", "1").Press("publish"),
		staff.Get("/admin/posts/new?kind=page").Form("#editor").Fill("title", "Zz 3").Press("publish"), staff.Post("/admin/posts/1/copy", nil),
		s.Get("/"), s.Get("/events"), s.Get("/events/zz-1"), s.Get("/events/zz-2"), s.Get("/pages/zz-3"), staff.Get("/admin/posts"),
		settingsForm(staff, "", "shop_name", "", "time_zone", "Zz", "phone", long).Press("save"),
		settingsForm(staff, "/source", "json_url", "Zz", "timeout", "0").Press("save"), settingsForm(staff, "/source").Press("test"),
		settingsForm(staff, "/mail", "test_with", "yy@zz.example").Press("test"), s.Get("/setup"),
		s.Post("/admin/posts", url.Values{"title": {"Zz"}}),
	)
	pages = append(pages, listingPagesIn(s, staff)...)
	pages = append(pages, salePagesIn(s, staff)...)
	s.clock.Advance(time.Minute) // past the time for undoing
	s.clock.Eventually(t, "the mails are sent", func() bool { return server.Count("zz@zz.example") >= 4 && server.Count("xx@zz.example") >= 3 })
	return append(pages, tillPagesIn(s)...), server.String()
}

// tillPagesIn is the part of pagesIn in which the shop has only a till.
func tillPagesIn(s *shop) []*rig.Page {
	s.stop()
	s = s.startServer(settings{"supplier.yaml": "offers: none\n", "cache.yaml": ""})
	for _, count := range []string{"9", "6", "1"} {
		s.clock.Advance(3 * config.Day)
		s.putFreshStock("?force=1", "ISBN,Title,Price,Quantity\n"+string(rig.ISBN(7))+",Zz,1,"+count+"\n").Is(http.StatusOK)
	}
	s.clock.Advance(config.Day)
	staff := rig.NewClient(s.t, s.Base)
	staff.Post("/admin/login", url.Values{"email": {"zz@zz.example"}, "password": {password}})
	return []*rig.Page{staff.Get("/admin/cache").Is(http.StatusOK, "id=\"checks\""), staff.Get("/admin" + bookPath(7))}
}

// listingPagesIn is the part of pagesIn that has used copies and pre-orders.
func listingPagesIn(s *shop, staff *rig.Client) []*rig.Page {
	isbn := string(rig.ISBN(1))
	pages := []*rig.Page{
		enterListing(staff, "count", "0").Attach("photos", []byte("Zz")).Press(""),
		enterListing(staff, "isbn", isbn, "condition", "Very good", "signed", "1", "price", "1").Attach("photos", picture(s.t, 90, 90)).Press(""),
		staff.Get("/admin"+bookPath(1)).Form("#correction").Fill("release_date", "Zz", "cap", "0").Press(""),
		staff.Get("/admin"+bookPath(1)).Form("#correction").Fill("release_date", "2027-01-01", "cap", "9", "dedication", "1", "format", "pbk").Press(""),
		s.Get(bookPath(1) + "/reserve"), enterOrder(staff, "Zz", "", isbn), upload(staff, "Titre;VK\nZz;1\n"),
	}
	s.catchUp()
	for _, path := range []string{bookPath(1), "/coming-soon", "/posts/zz", "/search?q=zz", "/search/outside?q=zz", "/admin/reservations/pre-orders"} {
		pages = append(pages, staff.Get(path))
	}
	return pages
}

// isCode reports whether an element's text is the same in every language: a currency, a language's own name, or a key in a supplier's reply.
func isCode(element *html.Node) bool {
	return goquery.NewDocumentFromNode(element).Is("#currency option, #language option, [name=country] option, [for^=json_fields_]")
}

// textsOf returns each piece of text that a page shows or has read aloud.
func textsOf(page *rig.Page) (texts []string) {
	for node := range page.Nodes[0].Descendants() {
		if node.Type == html.TextNode && !slices.Contains([]string{"script", "noscript", "textarea", "pre"}, node.Parent.Data) && !isCode(node.Parent) {
			texts = append(texts, strings.TrimSpace(node.Data))
		}
		for _, attribute := range node.Attr {
			if slices.Contains([]string{"aria-label", "title", "placeholder", "alt"}, attribute.Key) {
				texts = append(texts, attribute.Val)
			}
		}
	}
	return texts
}

func TestNoEnglishIsLeftInATranslatedShop(t *testing.T) {
	t.Parallel()
	englishWord := regexp.MustCompile(`(?i)(^|[\s(])(the|and|is|are|of|to|not|with|has|have|this|that|your|for|from|books?|days?|ago|try)($|[\s,.:;)])`)
	notWords := regexp.MustCompile(`Zz|ISBN|UTC|Titre|Auteur|Rayon|Stock|\S+@\S+|http\S+`)
	word := regexp.MustCompile(`\pL{3,}`)
	inEnglish := map[string]bool{}
	english, _ := pagesIn(t, "en")
	for _, page := range english {
		for _, text := range textsOf(page) {
			inEnglish[text] = true
		}
	}

	for _, language := range slices.DeleteFunc(lang.Languages(), func(code string) bool { return code == "en" }) {
		locale, err := lang.New(language, nil)
		rig.Check(t, err)
		translations := fmt.Sprint(locale.Group(""))
		pages, mail := pagesIn(t, language)
		for _, page := range pages {
			if root := page.Find("html"); page.Find("title").Length() > 0 && root.AttrOr("lang", "") != language {
				t.Errorf("%s: %s does not state its language", language, page.Path)
			}
			for _, text := range textsOf(page) {
				// A text may be the same as in English if the language's own file has its words, as German has "Status".
				foreign := slices.ContainsFunc(word.FindAllString(notWords.ReplaceAllString(text, ""), -1), func(w string) bool { return !strings.Contains(translations, w) })
				if inEnglish[text] && foreign || englishWord.MatchString(text) || strings.Contains(text, "<no value>") {
					t.Errorf("%s: %s says %q", language, page.Path, text)
				}
			}
		}
		if found := englishWord.FindString(strings.ReplaceAll(strings.ReplaceAll(mail, "To:", ""), "From:", "")); found != "" {
			t.Errorf("%s: the mails have %q: %s", language, found, mail)
		}
	}
}
