package tests

import (
	"bytes"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

// counted answers a request in this goroutine, and records its statements in s.sql.
func (s *shop) counted(method, path string, header http.Header, body []byte) *httptest.ResponseRecorder {
	request := httptest.NewRequestWithContext(rig.Counted(s.t.Context()), method, path, bytes.NewReader(body))
	for name, values := range header {
		request.Header[name] = values
	}
	s.sql.Take()
	reply := httptest.NewRecorder()
	s.app.Router.ServeHTTP(reply, request)
	return reply
}

func (s *shop) statements(path string, header http.Header) []string {
	s.t.Helper()
	rig.Equal(s.t, path, s.counted(http.MethodGet, path, header, nil).Code, http.StatusOK)
	return s.sql.Take()
}

func TestAViewWritesNothingAndACachedViewMakesNoQuery(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.publish("Picks", rig.ISBNs(12)...)
		s.publish("Unrelated", rig.ISBN(20))
		first := s.statements("/posts/picks", nil)
		rig.Equal(t, "reads in the first view", strings.Count("\n"+strings.Join(first, "\n"), "\nSELECT"), max(1, len(first)))
		for n := range 20 {
			rig.Equal(t, "statements in a later view", len(s.statements(fmt.Sprint("/posts/picks?fbclid=", n), nil)), 0)
		}

		s.clock.Advance(1e9)
		s.app.Cache.Refresh(t.Context(), rig.ISBNs(20)[19:], nil)
		s.save(models.Content{Title: "A draft", Picks: picks(rig.ISBN(21))})
		rig.Equal(t, "statements after changes elsewhere", len(s.statements("/posts/picks", nil)), 0)
		s.supplier.Set(rig.ISBN(12), "price", "99.00")
		s.app.Cache.Refresh(t.Context(), rig.ISBNs(12), nil)
		s.Get("/posts/picks").Is(http.StatusOK, "€99.00")
	})
}

func TestNoPagesQueriesGrowWithItsRows(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff := s.editor()
		address, err := http.NewRequest(http.MethodGet, s.Base+"/admin", nil)
		rig.Check(t, err)
		signedIn := http.Header{"Cookie": {staff.Jar.Cookies(address.URL)[0].String()}}
		measure := func(posts, books int) string {
			var last *models.Post
			for range posts {
				last = s.save(models.Content{
					Title: "Picks", Byline: "Desk", Tags: []string{"tag"}, Picks: picks(rig.ISBNs(books)...), PublishedAt: new(s.clock.Now()),
				})
			}
			s.Get("/search?q=book") // brings the index up to date
			s.Get("/tags")          // and the list of posts, which a background job may or may not have done
			var counts []int
			for _, path := range []string{
				"/", "/posts/" + last.Slug, bookPath(1), "/tags/tag", "/booksellers/desk", "/authors/author-1", "/search?q=book", "/feed.xml",
				"/sitemap.xml", "/admin", "/admin/posts", fmt.Sprint("/admin/posts/", last.ID), "/admin/books", "/admin" + bookPath(1), "/admin/cache",
			} {
				counts = append(counts, len(s.statements(path, signedIn)))
			}
			return fmt.Sprint(counts)
		}
		few := measure(2, 2)
		rig.Equal(t, "statements for each page", measure(12, 30), few)
	})
}

func TestCachingHeaders(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.publish("Picks", rig.ISBNs(12)...)
	stylesheet := s.Get("/").Find("link[rel=stylesheet]").AttrOr("href", "")
	for path, want := range map[string]string{
		"/posts/picks": "public, no-cache", stylesheet: "public, max-age=31536000, immutable", "/assets/site-0123.css": "no-store",
		"/search?q=book": "no-store", bookPath(1) + "/reserve": "no-store", "/admin/login": "no-store", "/nowhere": "no-store",
	} {
		rig.Equal(t, path, s.Get(path).Header.Get("Cache-Control"), want)
	}
	for accepted, want := range map[string]string{"gzip, br": "gzip", "br, gzip;q=0.5": "gzip", "gzip;q=0": "", "identity": ""} {
		page := s.Send(http.MethodGet, "/posts/picks", http.Header{"Accept-Encoding": {accepted}}, nil)
		rig.Equal(t, "encoding for "+accepted, page.Header.Get("Content-Encoding"), want)
		rig.Equal(t, "Vary", page.Header.Get("Vary"), "Accept-Encoding")
	}
	s.Send(http.MethodHead, "/posts/picks", nil, nil).Is(http.StatusOK)
}
