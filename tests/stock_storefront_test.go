package tests

import (
	"bytes"
	"database/sql"
	"fmt"
	"io"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/insight"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

// offerOf is a book's price and stock on a page.
func offerOf(page *rig.Page, n int) string {
	return page.Words(fmt.Sprintf("[data-isbn='%s'] .offer-facts p:first-child", rig.ISBN(n)))
}

func TestWhereAPriceComesFrom(t *testing.T) {
	eachShop(t, settings{"STOCK_TOKEN": "till", "cache.yaml": dailyTTL + blocking}, func(t *testing.T, s *shop) {
		s.supplier.Set(rig.ISBN(4))
		s.publish("Picks", rig.ISBNs(6)...)
		s.Get("/posts/picks").Is(http.StatusOK, "3 in stock")
		s.clock.Advance(time.Hour)
		s.putStock("", fmt.Sprintf("ISBN,Title,Price,Qty\n%s,BOOK 1 PB,5,2\n%s,,5,0\n%s,Only here,5,0\n%s,,,1\n%s,,5,1\n",
			rig.ISBN(1), rig.ISBN(2), rig.ISBN(4), rig.ISBN(5), rig.ISBN(6))).Is(http.StatusOK)
		staff := s.editor()
		staff.Get("/admin"+bookPath(6)).Is(http.StatusOK, "In the till’s file").Form("#correction").Fill("price", "4.00").Press("")

		page := s.Get("/posts/picks").Is(http.StatusOK, "Book 1", "!BOOK 1 PB", "Only here", "Checked 2 Mar 2026, 10:00")
		for n, want := range map[int]string{
			1: "€5.00 2 in stock", 2: "€12.50 We can order it", 3: "€12.50 We can order it", 4: "€5.00 Sold out", 5: "€12.50 1 in stock", 6: "€4.00 1 in stock",
		} {
			rig.Equal(t, fmt.Sprint("book ", n), offerOf(page, n), want)
		}

		calls := len(s.supplier.Calls())
		s.clock.Advance(2 * config.Day)
		s.Get("/posts/picks")
		asked := slices.Sorted(slices.Values(slices.Concat(s.supplier.Calls()[calls:]...)))
		rig.Equal(t, "the books that the dice refresh", fmt.Sprint(asked), fmt.Sprint(rig.ISBNs(5)[1:]))
		s.putStock("?partial", rig.Till(9, 9, "1")).Is(http.StatusOK)
		rig.Equal(t, "the date after a partial import", s.Get("/posts/picks").Words(".pick:first-child time"), "Checked 2 Mar 2026, 10:00")
		s.putStock("", fmt.Sprintf("ISBN,Price,Qty\n%s,5,2\n", rig.ISBN(1))).Is(http.StatusOK)
		rig.Equal(t, "the date of a book that did not change", s.Get("/posts/picks").Words(".pick:first-child time"), "Checked 4 Mar 2026, 10:00")

		s.run("", "stock", "clear").says("Removed")
		s.catchUp()
		rig.Equal(t, "after clearing", offerOf(s.Get("/posts/picks"), 1), "€12.50 3 in stock")
		outdated, err := s.app.Store.OutdatedPosts(t.Context())
		rig.Check(t, err)
		rig.Equal(t, "posts that differ from their rebuild", len(outdated), 0)
	})
}

func TestOldStockIsWithheldAndNotPromised(t *testing.T) {
	eachShop(t, settings{"STOCK_TOKEN": "till", "supplier.yaml": "offers: none\n", "cache.yaml": "expire_after: 20d\n"}, func(_ *testing.T, s *shop) {
		s.putStock("", rig.Till(1, 3, "5")).Is(http.StatusOK)
		s.reserveForm(1).Press("").Is(http.StatusOK, "putting it aside", "€5.00")
		s.Get("/books").Is(http.StatusOK, "€5.00")
		s.clock.Advance(21 * config.Day)
		s.editor().Get("/admin"+bookPath(1)).Form("#correction").Fill("stock", "in_stock").Press("")
		for _, path := range []string{"/", "/books", bookPath(1), "/search?q=title", "/authors/writer-1"} {
			s.Get(path).Is(http.StatusOK, "!5.00", "!2 in stock", "Ask us")
		}
		s.reserveForm(2).Press("").Is(http.StatusOK, "could not check the stock")
	})
}

func TestASuppliersExpiredPriceIsNotQuotedForABookInStock(t *testing.T) {
	eachShop(t, settings{"STOCK_TOKEN": "till", "cache.yaml": "expire_after: 20d\nmax_wait: 1ms\n"}, func(t *testing.T, s *shop) {
		s.publish("Picks", rig.ISBN(1), rig.ISBN(2))
		s.supplier.Fail(rig.Reply(http.StatusInternalServerError, ""))
		s.clock.Advance(21 * config.Day)
		s.putStock("", fmt.Sprintf("ISBN,Price,Qty\n%s,,1\n%s,5,1\n", rig.ISBN(1), rig.ISBN(2))).Is(http.StatusOK)
		s.reserveForm(1).Press("").Is(http.StatusOK, "putting it aside", "!12.50")

		summary, err := (&insight.Insight{Store: s.app.Store, Cache: s.app.Cache}).Summary(t.Context())
		rig.Check(t, err)
		rig.Equal(t, "old copies on the dashboard, which leaves out the till's", summary.Ages[len(summary.Ages)-1].Books, 1)
	})
}

func TestTheWholeStockIsOnTheSite(t *testing.T) {
	eachShop(t, withStockToken, func(t *testing.T, s *shop) {
		s.publish("Picks", rig.ISBN(1))
		s.Get("/").Is(http.StatusOK, "!All books", "!New in")
		s.Get("/books").Is(http.StatusNotFound)
		s.putStock("", rig.Till(1, 59, "5")).Is(http.StatusOK)
		s.clock.Advance(config.Day / 2)
		s.putStock("", rig.Till(2, 59, "5")+string(rig.ISBN(60))+",<b>Arrival</b>,Writer 4,Poetry,3,1\n").Is(http.StatusOK)
		calls := len(s.supplier.Calls())

		home := s.Get("/").Is(http.StatusOK, "All books", "/sections/poetry", "!<b>Arrival")
		rig.Equal(t, "the front page", home.Words("main h2")+"|"+home.Words(".tile:first-child h3"), "Picks|New in|Sections|<b>Arrival</b>")
		for path, want := range map[string]string{
			"/books": "24: <b>Arrival</b>", "/books?page=3": "12: Title 52", "/books?sort=price": "24: <b>Arrival</b>", "/books?sort=author": "24: Title 14",
			"/books?page=3&in_stock=1": "11: Title 53", "/sections/crime?page=2": "5: Title 54", "/sections/poetry?sort=nonsense": "24: <b>Arrival</b>",
			"/sections/Crime?sort=newest": "24: Title 58",
		} {
			page := s.Get(path).Is(http.StatusOK, "Checked 2 Mar 2026, 21:00")
			rig.Equal(t, path, fmt.Sprint(page.Find(".tile").Length(), ": ", page.Words(".tile:first-child h3")), want)
		}
		rig.Equal(t, "the next page", s.Get("/books?sort=price&in_stock=on").Find("[rel=next]").AttrOr("href", ""), "/books?in_stock=1&sort=price&page=2")
		for _, path := range []string{"/books?page=4", "/sections/none", bookPath(61), bookPath(60) + "?page=2"} {
			s.Get(path).Is(http.StatusNotFound)
		}
		s.Get("/authors/writer-4").Is(http.StatusOK, "Books by", "Title 4", "Arrival")
		s.Get("/sitemap.xml").Is(http.StatusOK, "<urlset", "/books<", "/sections/crime<", bookPath(60)+"<", "/posts/picks<")
		rig.Equal(t, "calls for lists", len(s.supplier.Calls()), calls)

		page := s.Get(bookPath(11)).Is(http.StatusOK, `"price":"5.00"`, "schema.org/InStock", "jacket", "/sections/poetry", "More by Writer 4", bookPath(11)+"/reserve", "!Why we")
		rig.Equal(t, "more by the author", page.Find(".tile").Length(), 6)
		s.Get(bookPath(1)).Is(http.StatusOK, "Note 1", "We can order it")
		s.Get("/search/suggest?q=arival").Is(http.StatusOK, `"url":"`+bookPath(60), "1 suggestion")

		staff := s.editor()
		staff.Get("/admin/books?q=arival").Is(http.StatusOK, "/admin"+bookPath(60))
		staff.Get("/admin/posts?q=pcks").Is(http.StatusOK, "Picks")
		found := staff.Get("/admin/posts/new").Form("#editor").Fill("title", "Mine", "find", "arival").Press("find")
		found.Form("#editor").Press("pick "+string(rig.ISBN(60))).Form("#editor").Fill(noteOn(60), "Splendid").Press("publish")
		s.Get(bookPath(60)).Is(http.StatusOK, "Splendid", "€3.00")
		s.Get("/search?q=splendid").Is(http.StatusOK, bookPath(60))
	})
}

func TestAStockedBookIsLookedUpWhenAPersonFirstLooksAtIt(t *testing.T) {
	eachShop(t, withStockToken, func(t *testing.T, s *shop) {
		var downloads atomic.Int32
		s.supplier.Serve("/cover.jpg", func(w http.ResponseWriter, _ *http.Request) {
			downloads.Add(1)
			_, _ = w.Write(picture(t, 200, 300))
		})
		s.supplier.Set(rig.ISBN(1), "cover_url", s.supplier.URL+"/cover.jpg")
		s.putStock("", strings.Replace(rig.Till(1, 20, "5"), "Title 2,", "BOOK 2,", 1)+string(rig.ISBN(21))+",,,,5,1\n").Is(http.StatusOK)
		s.shows("/books?sort=newest", "Book 21") // it has no title, so it needs no visitor

		crawler := rig.NewClient(t, s.Base)
		crawler.Header.Set("User-Agent", "ExampleBot/1.0")
		crawler.Get(bookPath(3)).Is(http.StatusOK)
		stale, err := s.app.Store.Book(t.Context(), rig.ISBN(1))
		rig.Check(t, err)
		for range 300 { // more than the lookups that may start at once
			s.app.Filler.Viewed(t.Context(), stale)
			rig.Check(t, s.app.Filler.ViewedBooks(t.Context()))
		}
		s.shows(bookPath(1), "worth reading")
		s.shows(bookPath(2), "<bdi>Book 2</bdi></h1>")
		rig.Equal(t, "the books asked for", fmt.Sprint(slices.Concat(s.supplier.Calls()...)), fmt.Sprint([]book.ISBN{rig.ISBN(21), rig.ISBN(1), rig.ISBN(2)}))

		cover := s.Get(bookPath(1)).Is(http.StatusOK, "<bdi>Title 1</bdi></h1>", "€5.00").Find(".book img").AttrOr("src", "")
		crawler.Get(cover).Is(http.StatusNotFound)
		s.Get(cover).Is(http.StatusOK, "\xff\xd8")
		crawler.Get(cover).Is(http.StatusOK)
		s.Get("/images/" + string(rig.ISBN(1)) + "-0123456789abcdef.jpg").Is(http.StatusNotFound)
		images := func() (count int64) {
			rig.Check(t, s.app.DB.Table("images").Count(&count).Error)
			return count
		}
		rig.Equal(t, "downloads, and images in the database", fmt.Sprint(downloads.Load(), images()), "1 0")
		s.publish("Picks", rig.ISBN(1))
		s.clock.Eventually(t, "a post's cover is stored", func() bool { return images() == 1 })
	})
}

func TestASitemapOfOverFiftyThousandAddressesIsAnIndex(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.publish("Picks", rig.ISBN(1))
	s.catchUp()
	// Importing so many would take minutes under the race detector, so they are put straight into the index.
	index, err := sql.Open("sqlite", "file:"+filepath.Join(s.db.Dir, "search.db")+"?_pragma=busy_timeout(60000)")
	rig.Check(t, err)
	defer index.Close()
	add := func(from, to int) {
		_, err := index.Exec(`WITH RECURSIVE n(id) AS (SELECT ? UNION ALL SELECT id + 1 FROM n WHERE id < ?)
			INSERT INTO books SELECT 979000000000 + id, id, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, '', '', '', '', '', '' FROM n`, from, to)
		rig.Check(t, err)
		_, err = index.Exec("INSERT INTO counts VALUES (?, 1, 0, 1, ?)", from, to-from+1)
		rig.Check(t, err)
		rig.Check(t, s.app.Store.RestorePost(t.Context(), 1)) // which drops every page from memory
	}
	addresses := func(path string) int {
		reply, err := s.Client.Client.Get(s.Base + path)
		rig.Check(t, err)
		defer reply.Body.Close()
		body, err := io.ReadAll(reply.Body)
		rig.Check(t, err)
		return bytes.Count(body, []byte("<url>"))
	}
	add(1, 49_996)
	rig.Equal(t, "one full file", addresses("/sitemap.xml"), 50_000)
	add(49_997, 49_997)
	s.Get("/sitemap.xml").Is(http.StatusOK, "<sitemapindex", "/sitemap.xml?page=12<", "!page=13")
	s.Get("/sitemap.xml?page=2").Is(http.StatusOK, "/posts/picks<")
	rig.Equal(t, "the last file", addresses("/sitemap.xml?page=12"), 4998)
	s.Get("/sitemap.xml?page=13").Is(http.StatusNotFound)
}
