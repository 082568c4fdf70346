package search_test

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"shelftalker/app/models"
	"shelftalker/app/search"
	"shelftalker/app/stock"
	"shelftalker/lang"
	"shelftalker/tests/rig"
)

// BenchmarkFind times each kind of query among 200,000 titles, without a page. As in tests/load, STOCK_FILES may name a folder with
// 200000-0.csv, to use in place of made-up titles.
func BenchmarkFind(b *testing.B) {
	rows := wholeStock(b)
	index := indexOf(b, rows)
	var books []listed
	for _, row := range rows[1:] {
		books = append(books, listed{row[0], row[1], row[2]})
	}
	p := newTypist(books, *typistSeed)
	costly := []string{
		"the", "a", "of the", "and to in a", "th", "the s", "st co", "a b c", "the of and zq", "the book of", "book novel the of",
		"one two three four five six", "love life world story history guide", "ing ter ate ers", "with from your that tion",
	}
	kinds := append(kindsOfQuery(p),
		kindOfQuery{name: "nonsense", ask: func(listed) string { return p.nonsenseWord() + " " + p.nonsenseWord() }},
		kindOfQuery{name: "common words", ask: func(listed) string { return p.oneOf(costly) }},
	)
	for _, kind := range kinds {
		var queries []string
		for _, at := range p.Perm(len(books)) {
			query := kind.ask(books[at])
			if query != "" {
				queries = append(queries, query)
			}
			if len(queries) == 300 {
				b.Run(kind.name, func(b *testing.B) { timeQueries(b, index, queries) })
				break
			}
		}
	}
}

// timeQueries takes each query's best time of two, so that other work on the machine counts for less.
func timeQueries(b *testing.B, index *search.Index, queries []string) {
	milliseconds := func(query string) float64 {
		start := time.Now()
		_, err := index.Find(b.Context(), query, search.Filter{}, 1, 24)
		rig.Check(b, err)
		return time.Since(start).Seconds() * 1000
	}
	var times []float64
	for b.Loop() {
		for _, query := range queries {
			times = append(times, min(milliseconds(query), milliseconds(query)))
		}
	}
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(times[len(times)/2], "ms-median")
	b.ReportMetric(times[len(times)*95/100], "ms-95th")
	b.ReportMetric(slices.Max(times), "ms-slowest")
}

func wholeStock(b *testing.B) [][]string {
	folder := os.Getenv("STOCK_FILES")
	if folder == "" {
		return rig.WholeShop(200_000, 0)
	}
	file, err := os.Open(filepath.Join(folder, "200000-0.csv"))
	rig.Check(b, err)
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	rig.Check(b, err)
	return rows
}

func indexOf(b *testing.B, rows [][]string) *search.Index {
	db := rig.SQLite(b)
	store, err := models.NewStore(b.Context(), db.Open(b), time.Now)
	rig.Check(b, err)
	index := search.New(search.Options{Store: store, Dir: db.Dir})
	index.SetArticles([]string{"the", "a", "an"})
	b.Cleanup(func() { rig.Check(b, index.Close()) })

	settings := stock.Settings{Currency: "EUR", Locale: lang.English()}
	importer := stock.New(stock.Options{Store: store, Index: index, TempDir: b.TempDir(), Settings: settings, Log: index.Log})
	file, err := importer.Receive(strings.NewReader(rig.CSV(rows)))
	rig.Check(b, err)
	defer file.Close()
	_, err = importer.Import(b.Context(), file, stock.Request{Via: models.ViaCommand, Force: true})
	rig.Check(b, err)
	rig.Check(b, index.Update(b.Context()))
	return index
}
