//go:build linux

package load

import (
	"bytes"
	"database/sql"
	"encoding/csv"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"shelftalker/app/words"
	"shelftalker/tests/rig"
)

// BenchmarkWholeShop imports a shop's stock into a running server, and measures its pages over HTTP.
// STOCK_FILES may name a folder with 20000-0.csv, 20000-1.csv and so on, to use in place of made-up titles.
func BenchmarkWholeShop(b *testing.B) {
	for name, open := range map[string]func(testing.TB) rig.Database{"sqlite": rig.SQLite, "mysql": rig.MySQL} {
		for _, titles := range []int{20_000, 200_000} {
			b.Run(fmt.Sprint(name, "/", titles), func(b *testing.B) {
				w := &wholeShop{shop: newShop(b, open(b), ""), b: b, rows: stockRows(b, titles, 0)}
				w.publish("picks", rig.ISBNs(12))
				w.run(rig.CSV(append(w.rows[:1:1], w.rows[8])), "stock", "import", "-", "--without-isbn", "all") // which is remembered
				w.server = w.shop.server().start()
				w.client = w.staff(w.server)
				w.measureImports(stockRows(b, titles, 1))
				w.measureSearch()
				w.measurePages()
				w.measureCrawl()
				fmt.Printf("\n%s\n%s", b.Name(), w.report.String())
			})
		}
	}
}

func stockRows(b *testing.B, titles, day int) [][]string {
	folder := os.Getenv("STOCK_FILES")
	if folder == "" {
		return withListings(rig.WholeShop(titles, day))
	}
	content, err := os.ReadFile(filepath.Join(folder, fmt.Sprintf("%d-%d.csv", titles, day)))
	rig.Check(b, err)
	rows, err := csv.NewReader(bytes.NewReader(content)).ReadAll()
	rig.Check(b, err)
	return withListings(rows)
}

// withListings turns a quarter of a shop's rows into other listings: every eighth into a used copy of the book above it, and
// every eighth into an old book without an ISBN. Those have the till's own id, and a few words.
func withListings(rows [][]string) [][]string {
	all := [][]string{append(slices.Clone(rows[0]), "SKU", "Condition", "Description")}
	for n, row := range rows[1:] {
		row = append(slices.Clone(row), "", "New", "")
		if n%8 == 3 {
			copy(row, all[n][:4])
		}
		if n%8 == 7 {
			row[0] = ""
		}
		if n%4 == 3 {
			copy(row[4:], []string{"Second-hand", "3.50", row[6], fmt.Sprint("U", 100_000+n), "Good", "Some foxing to the edges, and a name on the flyleaf."})
		}
		all = append(all, row)
	}
	return all
}

// withMoreCopies adds one to each count.
func withMoreCopies(b *testing.B, rows [][]string) [][]string {
	const quantity = 6
	more := [][]string{rows[0]}
	for _, row := range rows[1:] {
		count, err := strconv.Atoi(row[quantity])
		rig.Check(b, err)
		row = slices.Clone(row)
		row[quantity] = strconv.Itoa(max(count, 0) + 1)
		more = append(more, row)
	}
	return more
}

type wholeShop struct {
	*shop
	b      *testing.B
	rows   [][]string
	server *process
	client *rig.Client
	report strings.Builder
}

func (w *wholeShop) note(value float64, what string) {
	fmt.Fprintf(&w.report, "%10.1f  %s\n", value, what)
}

// get returns the milliseconds that a page takes. It does not parse it, as a rig.Client would.
func (w *wholeShop) get(path, userAgent string) float64 {
	request, err := http.NewRequest(http.MethodGet, w.client.Base+path, nil)
	rig.Check(w.b, err)
	request.Header = http.Header{"User-Agent": {userAgent}, "Accept-Encoding": {"gzip"}}
	return milliseconds(func() {
		reply, err := w.client.Do(request)
		if err != nil {
			w.b.Errorf("%s: %v", path, err)
			return
		}
		defer reply.Body.Close()
		_, err = io.Copy(io.Discard, reply.Body)
		if err != nil || reply.StatusCode != http.StatusOK {
			w.b.Errorf("%s: status %d, %v", path, reply.StatusCode, err)
		}
	})
}

func (w *wholeShop) measureImports(nextDay [][]string) {
	put := func(rows [][]string) float64 {
		file := rig.CSV(rows)
		w.get("/admin/cache", "") // this waits for the estimate of the last file, which a server has hours for
		return milliseconds(func() { putStock(w.server, file).Is(http.StatusOK, "Imported", "!not chosen") })
	}
	var slowest float64
	visitor := w.server.client()
	stop := keepDoing(w.b, 500*time.Millisecond, func(n int) {
		visitor.Header.Set("X-Forwarded-For", fmt.Sprint("192.0.2.", n%250))
		form := url.Values{"name": {"A. Reader"}, "contact": {fmt.Sprint(n, "@home.example")}, "order": {"true"}}
		slowest = max(slowest, milliseconds(func() {
			visitor.Post("/books/"+string(rig.ISBN(1))+"/reserve", form).Is(http.StatusOK, "Your reservation")
		}))
	})
	w.note(put(w.rows), "ms: the first import, until all can be searched")
	w.note(put(nextDay), "ms: the next day's file")
	w.note(w.server.peakMemory(), "MB resident at the most, importing")
	w.note(milliseconds(func() { w.run("", "stock", "undo") }), "ms: undoing that, by a command")
	w.note(put(withMoreCopies(w.b, w.rows)), "ms: a file in which every count has risen")
	w.note(put(w.rows), "ms: a file in which every count has dropped")
	w.note(put(nextDay), "ms: the next day's file, after that")
	w.run("", "stock", "undo")
	stop()
	w.note(slowest, "ms: the slowest reservation meanwhile")

	rig.Check(w.b, w.server.stop(syscall.SIGTERM))
	w.note(milliseconds(func() {
		w.server.start().client().Get("/search?q="+url.QueryEscape(w.rows[1][1])).Is(http.StatusOK, w.rows[1][0])
	}), "ms: start-up, to the first search answered")
}

// queriesFor returns a row's title, a surname and a word, and the title with a slip. Then come the loose ones: with "paperback", with
// a word of another row added, with a word replaced by that, and with two slips in a word.
func queriesFor(random *rand.Rand, row, other []string) []string {
	title, others := strings.Fields(row[1]), strings.Fields(other[1])
	at, stray := random.IntN(len(title)), others[random.IntN(len(others))]
	replaced := func(word string) string {
		return strings.Join(slices.Replace(slices.Clone(title), at, at+1, word), " ")
	}
	return []string{
		row[1], row[2][strings.LastIndex(row[2], " ")+1:] + " " + title[at], rig.Slip(random, row[1]),
		row[1] + " paperback", row[1] + " " + stray, replaced(stray), replaced(rig.Slip(random, rig.Slip(random, title[at]+"s"))),
	}
}

func percentile95(times []float64) float64 {
	return slices.Sorted(slices.Values(times))[len(times)*95/100]
}

func (w *wholeShop) measureSearch() {
	random, db := rand.New(rand.NewPCG(1, 1)), w.db.Open(w.b)
	search := func(query string) float64 { return w.get("/search?q="+url.QueryEscape(words.Head(query, 200)), "") }
	var ours, loose, scans []float64
	for n := range 1400 {
		row := w.rows[1+random.IntN(len(w.rows)-1)]
		queries := queriesFor(random, row, w.rows[1+random.IntN(len(w.rows)-1)])
		query := queries[n%len(queries)]
		ours = append(ours, search(query))
		if n%len(queries) >= 3 {
			loose = append(loose, ours[n])
		}
		if n < 60 {
			like := db.Table("stock_items").Order("title").Limit(13)
			for word := range strings.FieldsSeq(query) {
				like = like.Where("title LIKE @word OR authors LIKE @word OR publisher LIKE @word", sql.Named("word", "%"+word+"%"))
			}
			scans = append(scans, milliseconds(func() { rig.Check(w.b, like.Pluck("isbn", new([]string)).Error) }))
		}
	}
	w.note(median(ours), "ms: a search page, median (seven kinds of query, four of them loose)")
	w.note(percentile95(ours), "ms: the same, 95th percentile")
	w.note(percentile95(loose), "ms: the loose ones alone, 95th percentile")
	w.note(slices.Max(ours), "ms: the slowest of all")
	w.note(median(scans), "ms: a LIKE scan for the same words, median, without a page")
	var slowest float64
	for _, query := range []string{"the", "a", "s", "m", "of the", "and to in a", "th", "ha", "ma", "the s", "st co", "a b c", "the of and zq"} {
		slowest = max(slowest, median([]float64{search(query), search(query), search(query)}))
	}
	w.note(slowest, "ms: the slowest search for stop words or short prefixes")
}

func (w *wholeShop) measurePages() {
	section := "/sections/" + words.Key(w.rows[1][4])
	last := func(size int, holds func(row []string) bool) int { // of the pages that are sure to exist
		isUsed := func(row []string) bool { return row[8] != "New" }
		return len(slices.DeleteFunc(slices.Clone(w.rows[1:]), func(row []string) bool { return isUsed(row) || !holds(row) })) / size
	}
	titles := last(1, func([]string) bool { return true })
	inSection := func(row []string) bool { return row[4] == w.rows[1][4] }
	for _, path := range []string{
		"/", "/books", fmt.Sprint("/books?page=", titles/24), fmt.Sprint("/books?sort=author&page=", titles/24),
		fmt.Sprint("/books?sort=price&in_stock=1&page=", last(24, func(row []string) bool { return row[6] != "0" })),
		section, fmt.Sprint(section, "?page=", last(24, inSection)), fmt.Sprint(section, "?sort=newest&page=", last(24, inSection)),
		fmt.Sprint("/books?sort=author&page=", titles/48), fmt.Sprint(section, "?sort=newest&page=", last(48, inSection)), // the middle is the farthest
		"/authors/" + words.Key(w.rows[1][2]), "/books/" + w.rows[1][0], "/books/" + w.rows[4][0], "/sections/second-hand", "/search/suggest?q=ha", "/search?q=the&page=400",
		"/sitemap.xml", fmt.Sprint("/sitemap.xml?page=", 2+titles/5000),
		"/admin", "/admin/stock", "/admin/stock/1", "/admin/books", fmt.Sprint("/admin/books?page=", titles/30), "/admin/books?show=sold-out", "/admin/books?show=untitled",
		"/admin/books?q=the", "/admin/books?show=sold-out&q=the", "/admin/books?show=untitled&q=the", "/admin/books?show=failing&q=the", "/admin/books/" + w.rows[1][0],
		"/admin/posts?q=picks", "/admin/reservations", "/admin/cache",
	} {
		var times []float64
		for range 5 {
			w.client.Post("/admin/posts/1/restore", nil).Is(http.StatusOK) // which drops every page from memory
			times = append(times, w.get(path, ""))
		}
		w.note(median(times), "ms: "+path)
	}
}

func (w *wholeShop) measureCrawl() {
	rate := func() float64 {
		post := "http://" + w.server.addr + "/posts/picks"
		return median([]float64{viewsASecond(w.b, post), viewsASecond(w.b, post), viewsASecond(w.b, post)})
	}
	books := slices.DeleteFunc(slices.Clone(w.rows[1:]), func(row []string) bool { return row[8] != "New" })
	crawl := func(n int) { w.get("/books/"+books[n%len(books)][0], "ExampleBot/1.0") }
	w.note(rate(), "views a second of a cached post")
	stop := keepDoing(w.b, 20*time.Millisecond, crawl)
	w.note(rate(), "the same, while a crawler takes 50 books a second")
	stop()

	var crawlers sync.WaitGroup
	for first := range 4 {
		crawlers.Go(func() {
			for n := first; n < min(len(books), 50_000); n += 4 {
				crawl(n)
			}
		})
	}
	crawlers.Wait()
	w.note(w.server.peakMemory(), "MB resident at the most, with up to 50,000 books crawled")
}
