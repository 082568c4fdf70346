package search_test

import (
	"compress/gzip"
	"flag"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"shelftalker/app/search"
	"shelftalker/app/words"
	"shelftalker/tests/rig"
)

var typistSeed = flag.Uint64("typist.seed", 1, "the seed of the queries for recorded titles")

// tries is how many queries of each kind are made, if there are enough titles for that.
const tries = 1000

// kindOfQuery has the share of its searches that must find the book.
type kindOfQuery struct {
	name string
	want float64
	ask  asking
}

func kindsOfQuery(p typist) []kindOfQuery {
	return []kindOfQuery{
		{"the title", 0.99, listed.typed},
		{"a surname and one word", 0.97, p.surnameAndWord},
		{"one slip", 0.98, p.withSlip},
		{"two slips in a long word", 0.85, p.changing(p.twoSlips)},
		{"too many: paperback, signed and the like", 0.98, p.adding(p.copyWord)},
		{"too many: by its author", 0.98, p.withAuthor},
		{"too many: a word, as often as titles use it", 0.98, p.adding(p.usedWord)},
		{"too many: any word of a title", 0.98, p.adding(p.anyWord)},
		{"too many: nonsense", 0.98, p.adding(p.nonsenseWord)},
		{"misremembered: a word, as often as titles use it", 0.85, p.misremembering(1, p.usedWord)},
		{"misremembered: any word of a title", 0.85, p.misremembering(1, p.anyWord)},
		{"misremembered: the same, for one of four letters or more", 0.85, p.misremembering(4, p.anyWord)},
		{"a plural for a singular", 0.98, p.changing(plural)},
		{"a singular for a plural", 0.98, p.changing(singular)},
		{"a numeral for an English word", 0.95, p.changing(english.numeralFor)},
		{"a numeral for a French word", 0.95, p.changing(french.numeralFor)},
		{"a numeral for a German word", 0.95, p.changing(german.numeralFor)},
		{"an English word for a numeral", 0.95, p.changing(english.wordFor)},
		{"a French word for a numeral", 0.95, p.changing(french.wordFor)},
		{"a German word for a numeral", 0.95, p.changing(german.wordFor)},
	}
}

// TestRecordedTitlesAreFoundAsPeopleTypeThem logs the shares that docs/search.md gives.
func TestRecordedTitlesAreFoundAsPeopleTypeThem(t *testing.T) {
	s, books := recordedShop(t)
	titleOf := map[string]string{}
	for _, b := range books {
		titleOf[b.isbn] = words.Fold(b.typed())
	}
	firstTitles := func(query string) (titles []string) {
		results, err := s.index.Find(t.Context(), query, search.Filter{}, 1, 5)
		rig.Check(t, err)
		for _, hit := range results.Items {
			titles = append(titles, titleOf[string(hit.ISBN)])
		}
		return titles
	}
	p := newTypist(books, *typistSeed)

	for _, kind := range kindsOfQuery(p) {
		asked, found := 0, 0
		for _, at := range p.Perm(len(books)) {
			query := kind.ask(books[at])
			if query == "" {
				continue
			}
			if slices.Contains(firstTitles(query), titleOf[books[at].isbn]) {
				found++
			}
			asked++
			if asked == tries {
				break
			}
		}
		checkShare(t, kind.name, found, asked, kind.want)
	}

	short := func() string { return p.letters(3 + p.IntN(3)) }
	for _, kind := range []struct {
		name  string
		want  float64
		words []func() string
	}{
		{"nothing for 6 to 10 random letters", 0.99, []func() string{p.nonsenseWord}},
		{"nothing for two such words", 0.999, []func() string{p.nonsenseWord, p.nonsenseWord}},
		{"nothing for three such words", 0.999, []func() string{p.nonsenseWord, p.nonsenseWord, p.nonsenseWord}},
		{"nothing for 5 random letters", 0.93, []func() string{func() string { return p.letters(5) }}},
		{"nothing for two words of 3 to 5", 0.97, []func() string{short, short}},
		{"nothing for three words of 3 to 5", 0.99, []func() string{short, short, short}},
		{"nothing for a real word and two of nonsense", 0.99, []func() string{p.usedWord, p.nonsenseWord, p.nonsenseWord}},
	} {
		empty := 0
		for range tries {
			query := ""
			for _, word := range kind.words {
				query += word() + " "
			}
			if len(firstTitles(query)) == 0 {
				empty++
			}
		}
		checkShare(t, kind.name, empty, tries, kind.want)
	}

	// A title that is the real word, give or take an article and a subtitle, is that title with a word too many.
	related := 0
	for range tries {
		word := p.usedWord()
		isUnrelated := func(title string) bool {
			start := strings.Fields(title)
			return !slices.Contains(start[:min(len(start), 2)], words.Fold(word))
		}
		if !slices.ContainsFunc(firstTitles(word+" "+p.nonsenseWord()), isUnrelated) {
			related++
		}
	}
	checkShare(t, "no other title for a real word and one of nonsense", related, tries, 0.97)
}

func checkShare(t *testing.T, name string, right, asked int, want float64) {
	t.Helper()
	share := float64(right) / float64(asked)
	t.Logf("%5.1f%% of %4d: %s", 100*share, asked, name)
	if share < want {
		t.Errorf("%s: want %.1f%%", name, 100*want)
	}
}

// recordedShop stocks the real titles.
func recordedShop(t *testing.T) (s *shop, books []listed) {
	file, err := os.Open(rig.Sample(t, "catalogue", "titles.tsv.gz"))
	rig.Check(t, err)
	defer file.Close()
	unzipped, err := gzip.NewReader(file)
	rig.Check(t, err)
	text, err := io.ReadAll(unzipped)
	rig.Check(t, err)
	rows := [][]string{{"ISBN", "Title", "Author", "Publisher", "Quantity"}}
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		row := strings.Split(line, "\t")
		rows = append(rows, append(row[:4], "1"))
		books = append(books, listed{row[0], row[1], row[2]})
	}
	s = newShop(t, rig.SQLite(t))
	s.stock(rig.CSV(rows))
	rig.Check(t, s.index.Update(t.Context()))
	return s, books
}
