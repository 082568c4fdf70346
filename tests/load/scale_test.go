//go:build linux

package load

import (
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

const bigPosts, bigBooks = 5000, 50_000

// BenchmarkTenTimesAShop measures a real server over HTTP, in milliseconds.
func BenchmarkTenTimesAShop(b *testing.B) {
	seed := newShop(b, rig.SQLite(b), "")
	rig.Check(b, seed.db.Open(b).Transaction(func(db *gorm.DB) error { return fillBigShop(b, db) }))
	backup := filepath.Join(b.TempDir(), "big.backup")
	seed.run("", "backup", backup)
	b.Run("sqlite", func(b *testing.B) { measureBigShop(b, rig.SQLite(b), backup) })
	b.Run("mysql", func(b *testing.B) { measureBigShop(b, rig.MySQL(b), backup) })
}

func measureBigShop(b *testing.B, db rig.Database, backup string) {
	s := newShop(b, db, "")
	s.run("", "restore", backup)
	var report strings.Builder
	note := func(what string, value float64) { fmt.Fprintf(&report, "%8.1f  %s\n", value, what) }
	server := s.server()
	note("start-up, to the first post served", milliseconds(func() { server.start().client().Get("/posts/post-1").Is(http.StatusOK) }))
	visitor := server.client()
	note("then, until the search index is built from nothing", milliseconds(func() {
		rig.Eventually(b, "the index is complete", func() bool { return visitor.Get("/search?q=zzz").Find(".problem").Length() == 0 })
	}))
	staff := s.staff(server)
	get := func(path string) {
		reply, err := staff.Client.Get(staff.Base + path)
		if err != nil || reply.StatusCode != http.StatusOK {
			b.Errorf("%s: %v, %v", path, reply, err)
			return
		}
		_, _ = io.Copy(io.Discard, reply.Body)
		reply.Body.Close()
	}

	var uncached []float64
	for n := range 200 {
		uncached = append(uncached, milliseconds(func() { get(fmt.Sprint("/posts/post-", 2+n*20)) }))
	}
	note("a post that is not in memory", median(uncached))
	for _, path := range []string{
		"/", "/?page=400", "/tags", "/tags/tag-1", "/booksellers/desk-1", "/authors/author-1", "/books/" + string(rig.ISBN(1)), "/feed.xml", "/sitemap.xml",
		"/sitemap.xml?page=2", "/search?q=the", "/search?q=a+w", "/search?q=the+winter+garden", "/search?q=nothing", "/search?q=" + string(rig.ISBN(777)),
		"/admin", "/admin/posts", "/admin/posts?q=nothing", "/admin/posts?status=published&page=100", "/admin/posts/77", "/admin/books",
		"/admin/books?page=1500", "/admin/books?q=nothing", "/admin/books?show=sold-out", "/admin/books?show=sold-out&q=nothing", "/admin/books?show=failing",
		"/admin/books/" + string(rig.ISBN(1)), "/admin/reservations", "/admin/cache",
	} {
		var times []float64
		for range 5 {
			staff.Post("/admin/posts/1/restore", nil).Is(http.StatusOK) // which drops every page from memory
			times = append(times, milliseconds(func() { get(path) }))
		}
		note(path, median(times))
	}
	s.supplier.Set(rig.ISBN(1), "price", "99.00")
	note("refreshing a book that 500 posts hold", milliseconds(func() {
		staff.Post("/admin/books/"+string(rig.ISBN(1)), map[string][]string{"refresh": {"now"}}).Is(http.StatusOK, "99.00")
	}))

	var crawlers sync.WaitGroup
	for first := range 4 {
		crawlers.Go(func() {
			for n := first + 1; n <= bigBooks; n += 4 {
				get("/books/" + string(rig.ISBN(n)))
				if n <= bigPosts {
					get(fmt.Sprint("/posts/post-", n))
					get(fmt.Sprint("/authors/author-", n%5000))
				}
			}
		})
	}
	crawlers.Wait()
	note("MB resident at the most, with every post, book and author crawled", server.peakMemory())
	rig.Check(b, server.stop(syscall.SIGTERM))
	fmt.Printf("\n%s\n%s", b.Name(), report.String())
}

// fillBigShop gives each post ten books of its own and two of others'. Book 1 is in every tenth.
func fillBigShop(b *testing.B, db *gorm.DB) error {
	ctx, dice := b.Context(), rand.New(rand.NewPCG(1, 1))
	vocabulary := strings.Fields("the the the a of and winter garden house river night letters stranger quiet wonderful island daughter history secret journey")
	prose := func(words int) string {
		chosen := make([]string, words)
		for i := range chosen {
			chosen[i] = vocabulary[dice.IntN(len(vocabulary))]
		}
		return strings.Join(chosen, " ")
	}
	store, err := models.NewStore(ctx, db, time.Now)
	rig.Check(b, err)
	made := 0
	for isbns := range slices.Chunk(rig.ISBNs(bigBooks), 500) {
		rig.Check(b, store.AddBooks(ctx, isbns))
		var request models.LeaseRequest
		for _, isbn := range isbns {
			request.Wants = append(request.Wants, models.FetchRequest{ISBN: isbn})
		}
		claim, err := store.AcquireLeases(ctx, request)
		rig.Check(b, err)
		var results []models.Fetched
		for _, lease := range claim.Leases {
			made++
			results = append(results, models.Fetched{Lease: lease, Book: &book.Book{
				Details: book.Details{Title: prose(4), Authors: []string{fmt.Sprint("Author ", made%5000)}, Description: prose(90), Publisher: "A Publisher", Year: 2001},
				Offer:   book.Offer{Price: book.Money{Minor: 1250, Currency: "EUR"}, Stock: map[bool]book.Availability{true: book.SoldOut, false: book.InStock}[made%10 == 0]},
			}})
		}
		_, err = store.StoreFetched(ctx, results, false)
		rig.Check(b, err)
	}
	for n := 1; n <= bigPosts && err == nil; n++ {
		content := models.Content{
			Title: fmt.Sprint("Post ", n), Intro: prose(80), Byline: fmt.Sprint("Desk ", n%6), Tags: []string{fmt.Sprint("Tag ", n%8), fmt.Sprint("Tag ", 8+n%50)},
			PublishedAt: new(store.Now().Add(time.Duration(n-bigPosts) * time.Hour)),
		}
		for i := range 12 {
			held := (n-1)*10 + i + 1
			if i >= 10 {
				held = 1 + dice.IntN(bigBooks)
			}
			if i == 11 && n%10 == 0 {
				held = 1
			}
			content.Picks = append(content.Picks, models.Pick{ISBN: rig.ISBN(held), Note: prose(25)})
		}
		_, err = store.SavePost(ctx, models.Edit{Content: content})
	}
	return err
}

func milliseconds(do func()) float64 {
	began := time.Now()
	do()
	return time.Since(began).Seconds() * 1000
}
