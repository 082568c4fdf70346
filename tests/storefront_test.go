package tests

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func TestVisitorsPages(t *testing.T) {
	site := "name: Quill & Quire\nabout: We *love* books.\nopening_hours: [Daily 9 to 6]\ntime_zone: Europe/Paris\nbuy_url: https://buy.example/{isbn}\n"
	eachShop(t, settings{"site.yaml": site}, func(t *testing.T, s *shop) {
		s.supplier.Set(rig.ISBN(2), "stock", 0)
		s.supplier.Set(rig.ISBN(3), "title", "<script>alert(1)</script>", "authors", []string{"Émile Zola"})
		s.publish("Earlier", rig.ISBN(1))
		s.save(models.Content{
			Title: "Winter reading", Intro: "Some **warm** words.", Byline: "Front desk", Tags: []string{"Ghost stories", "日本"},
			Picks: picks(rig.ISBNs(3)...), PublishedAt: new(s.clock.Now()),
		})
		for path, want := range map[string][]string{
			"/": {"Quill &amp; Quire", "Winter reading", "Some warm words.", "Earlier", "Daily 9 to 6"},
			"/posts/winter-reading": {
				"<strong>warm</strong>", "Book 1", "Author 1", "Note 1", "€12.50", "3 in stock", "Sold out", "Checked 2 Mar 2026, 10:00",
				"https://buy.example/" + string(rig.ISBN(1)), "/posts/earlier", "!<script>alert", "!live-",
				`<link rel="canonical" href="` + s.Base + `/posts/winter-reading">`, `property="og:title" content="Winter reading"`,
			},
			"/posts/winter-reading/?utm_source=x": {"Note 1"},
			bookPath(1):                           {"A book that is worth reading.", "Winter reading", "Earlier", "€12.50"},
			"/tags":                               {"Ghost stories", "Front desk"},
			"/tags/ghost-stories":                 {"Winter reading", "!Earlier"},
			"/tags/Ghost%20Stories":               {"Winter reading"},
			"/tags/日-本":                           {"Winter reading"},
			"/authors/emile-zola":                 {"Émile Zola", "Note 3", "€12.50", "!Book 1"},
			"/booksellers/front-desk":             {"Winter reading", "!Earlier"},
			"/about":                              {"We <em>love</em> books."},
			"/robots.txt":                         {"Disallow: /admin", "Sitemap: " + s.Base + "/sitemap.xml"},
			"/sitemap.xml":                        {"/posts/winter-reading", bookPath(3), "/tags/ghost-stories"},
			"/feed.xml":                           {"<title>Winter reading</title>", "Note 1", "!12.50"},
			"/healthz":                            {`"database":"ok"`},
			"/posts/nothing":                      nil, "/posts/%ff": nil, "/tags/nothing": nil, "/authors/nobody": nil, bookPath(9): nil,
			"/books/123": nil, "/?page=2": nil, "/?page=x": nil, "/metrics": nil, "/nowhere": nil, "/images/x.jpg": nil, "/assets/x.css": nil,
		} {
			page := s.Get(path)
			if want == nil {
				page.Is(http.StatusNotFound, "Not on our shelves")
			} else {
				page.Is(http.StatusOK, want...)
			}
			rig.Equal(t, path+" sets a cookie", page.Header.Get("Set-Cookie"), "")
			rig.Equal(t, path+" has a policy", strings.HasPrefix(page.Header.Get("Content-Security-Policy"), "default-src 'none'"), true)
			if strings.HasSuffix(path, ".xml") {
				rig.Check(t, xml.Unmarshal([]byte(page.Body), &struct{}{}))
			}
		}
		rig.Equal(t, "an ISBN with hyphens leads to", s.Get("/books/979-"+string(rig.ISBN(1))[3:]).Path, bookPath(1))
	})
}

func TestTheFrontPageIsPaged(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.Get("/").Is(http.StatusOK, "The shelves are being filled")
		for n := range 12 {
			s.clock.Advance(time.Hour)
			s.publish(fmt.Sprint("Post ", n+1))
		}
		rig.Equal(t, "featured", s.Get("/").Is(http.StatusOK, `href="/?page=2"`).Words(".featured h2"), "Post 12")
		rig.Equal(t, "second page", s.Get("/?page=2").Is(http.StatusOK, "!page=3").Words(".card h3"), "Post 2|Post 1")
		s.Get("/posts/post-1").Is(http.StatusOK, "still being chosen")
	})
}

func TestOnlyPublishedPostsAppearAnywhereAndScheduledOnesOnTime(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		hidden := func(title string, n int, at *time.Time) *models.Post {
			return s.save(models.Content{
				Title: title, Byline: "Desk", Tags: []string{"shared"}, Picks: picks(rig.ISBN(1), rig.ISBN(n)), PublishedAt: at,
			})
		}
		hidden("Open", 1, new(s.clock.Now()))
		draft := hidden("Secret draft", 2, nil)
		hidden("Secret scheduled", 3, new(s.clock.Now().Add(time.Hour)))
		trashed := hidden("Secret trashed", 4, new(s.clock.Now()))
		rig.Check(t, s.app.Store.TrashPost(t.Context(), trashed.ID))

		lists := []string{"/", "/posts/open", bookPath(1), "/tags/shared", "/booksellers/desk", "/search?q=book", "/feed.xml", "/sitemap.xml"}
		for _, path := range lists {
			s.Get(path).Is(http.StatusOK, "!ecret", "!"+string(rig.ISBN(2)), "!"+string(rig.ISBN(3)), "!"+string(rig.ISBN(4)))
		}
		for _, path := range []string{
			"/posts/secret-draft", "/posts/secret-scheduled", "/posts/secret-trashed", bookPath(2), bookPath(3), bookPath(4),
			bookPath(2) + "/reserve", "/authors/author-2", "/preview/" + trashed.Token, "/preview/guess",
		} {
			s.Get(path).Is(http.StatusNotFound)
		}
		s.Get("/live?books="+string(rig.ISBN(2))+".0").Is(http.StatusOK, "!Book 2")
		preview := s.Get("/preview/"+draft.Token).Is(http.StatusOK, "Secret draft", "noindex")
		rig.Equal(t, "the preview's Cache-Control", preview.Header.Get("Cache-Control"), "no-store")

		s.clock.Advance(time.Hour)
		for _, path := range lists {
			s.Get(path).Is(http.StatusOK, "secret-scheduled", "!secret-draft")
		}
	})
}

func TestStructuredDataClaimsOnlyWhatIsKnown(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.supplier.Set(rig.ISBN(2), "stock", nil)
		s.supplier.Set(rig.ISBN(3), "price", nil)
		s.publish("Picks", rig.ISBNs(3)...)
		rig.Check(t, s.app.Store.CorrectBook(t.Context(), rig.ISBN(3), models.Correction{Details: book.Details{Title: "</script>"}}))
		var list struct {
			ItemListElement []struct {
				Item struct {
					Name   string
					Offers struct{ Price, PriceCurrency, Availability string }
				}
			}
		}
		rig.Check(t, json.Unmarshal([]byte(s.Get("/posts/picks").Find(`script[type="application/ld+json"]`).Text()), &list))
		rig.Equal(t, "books", fmt.Sprint(list.ItemListElement),
			"[{{Book 1 {12.50 EUR https://schema.org/InStock}}} {{Book 2 {12.50 EUR }}} {{</script> {  }}}]")
	})
}

func TestAFrenchShop(t *testing.T) {
	eachShop(t, settings{"site.yaml": "language: fr\n"}, func(_ *testing.T, s *shop) {
		s.publish("Lectures d’hiver", rig.ISBN(1))
		s.Get("/posts/lectures-dhiver").Is(http.StatusOK, `lang="fr"`, "12,50\u00a0€", "3 en stock", "2 mars 2026", "1 livre<", "Réserver")
		s.Get("/nulle-part").Is(http.StatusNotFound, "Pas dans nos rayons")
	})
}

func TestWithoutTheDatabaseCachedPagesAreServedAndOthersGetTheErrorPage(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.publish("Kept", rig.ISBN(1))
		s.publish("Unseen", rig.ISBN(2))
		s.Get("/posts/kept").Is(http.StatusOK)
		s.app.Cache.Refresh(t.Context(), rig.ISBNs(1), nil)
		rig.Check(t, s.app.Close())
		s.Get("/posts/kept").Is(http.StatusOK, "Book 1")
		s.Get("/posts/unseen").Is(http.StatusInternalServerError, "Something has gone wrong", "!sql")
		s.Get("/healthz").Is(http.StatusServiceUnavailable, `"database":"failing"`)
	})
}
