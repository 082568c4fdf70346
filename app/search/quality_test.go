package search_test

import (
	"compress/gzip"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"shelftalker/app/search"
	"shelftalker/app/words"
	"shelftalker/tests/rig"
)

// TestRecordedTitlesAreFoundAsPeopleTypeThem logs the shares that docs/search.md gives.
func TestRecordedTitlesAreFoundAsPeopleTypeThem(t *testing.T) {
	file, err := os.Open(rig.Sample(t, "catalogue", "titles.tsv.gz"))
	rig.Check(t, err)
	defer file.Close()
	unzipped, err := gzip.NewReader(file)
	rig.Check(t, err)
	text, err := io.ReadAll(unzipped)
	rig.Check(t, err)
	rows := [][]string{{"ISBN", "Title", "Author", "Publisher", "Quantity"}}
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		rows = append(rows, append(strings.Split(line, "\t")[:4], "1"))
	}
	s := newShop(t, rig.SQLite(t))
	s.stock(rig.CSV(rows))

	random := rand.New(rand.NewPCG(1, 1))
	// People leave out the series, and seldom type capitals.
	typed := func(title string) string { return strings.ToLower(strings.TrimSpace(strings.Split(title, " (")[0])) }
	for _, test := range []struct {
		name   string
		within int
		want   float64
		query  func(title, author string) string
	}{
		{"the title", 5, 0.98, func(title, _ string) string { return typed(title) }},
		{"a surname and one word", 10, 0.97, func(title, author string) string {
			all := strings.Fields(words.Fold(typed(title)))
			if long := slices.DeleteFunc(slices.Clone(all), func(word string) bool { return len(word) < 4 }); len(long) > 0 {
				all = long
			}
			return author[strings.LastIndex(author, " ")+1:] + " " + all[random.IntN(len(all))]
		}},
		{"a title with one slip", 10, 0.95, func(title, _ string) string { return rig.Slip(random, typed(title)) }},
	} {
		const tries = 1000
		found := 0
		for range tries {
			row := rows[1+random.IntN(len(rows)-1)]
			query := test.query(row[1], row[2])
			results, err := s.index.Find(t.Context(), query, search.Filter{}, 1, test.within)
			rig.Check(t, err)
			if slices.ContainsFunc(results.Items, func(hit search.Hit) bool { return string(hit.ISBN) == row[0] }) {
				found++
			}
		}
		share := float64(found) / tries
		t.Logf("%s: in the first %d for %.1f%%", test.name, test.within, 100*share)
		if share < test.want {
			t.Errorf("%s: want %.0f%%", test.name, 100*test.want)
		}
	}
}
