package listings_test

import (
	"compress/gzip"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
	"shelftalker/tests/rig"
)

// TestEditionsAmongRecordedTitles logs the figures that the docs give. Run it with -v to see the pairs that it gets wrong.
func TestEditionsAmongRecordedTitles(t *testing.T) {
	titles, works := recordedWorks(t)
	labels, err := os.ReadFile("testdata/work_pairs.tsv")
	rig.Check(t, err)

	pairs, matched := map[string]int{}, map[string]int{}
	for line := range strings.Lines(string(labels)) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		cells := strings.Fields(line)
		a, b, label := cells[0], cells[1], cells[2]
		found := isRecordedEdition(works, a, b)
		pairs[label]++
		if found {
			matched[label]++
		}
		if found != (label == "same") {
			t.Logf("labelled %s, matched %t: %q and %q", label, found, titles[a], titles[b])
		}
	}
	for _, label := range []string{"same", "different", "unsure"} {
		t.Logf("model-labelled %s: matched %d of %d", label, matched[label], pairs[label])
	}
	recall := float64(matched["same"]) / float64(pairs["same"])
	if recall < 0.85 {
		t.Errorf("found %.1f%% of the pairs that are one work, want 85%%", 100*recall)
	}
	if matched["different"] > 0 {
		t.Errorf("took %d pairs of different works for one, want none", matched["different"])
	}
}

// recordedWorks reads the catalogue's titles and works, by ISBN.
func recordedWorks(t *testing.T) (titles map[string]string, works map[string]listings.Work) {
	file, err := os.Open(rig.Sample(t, "catalogue", "titles.tsv.gz"))
	rig.Check(t, err)
	defer file.Close()
	unzipped, err := gzip.NewReader(file)
	rig.Check(t, err)
	text, err := io.ReadAll(unzipped)
	rig.Check(t, err)

	titles, works = map[string]string{}, map[string]listings.Work{}
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		cells := strings.Split(line, "\t")
		isbn, title, author := cells[0], cells[1], cells[2]
		titles[isbn] = title
		works[isbn] = listings.WorkOf(book.ISBN(isbn), title, []string{author})
	}
	return titles, works
}

// isRecordedEdition asks as a shop would that stocked the whole catalogue.
func isRecordedEdition(works map[string]listings.Work, a, b string) bool {
	candidates := []listings.Work{works[b]}
	key := works[a].Key()
	for isbn, w := range works {
		if w.Key() == key && isbn != a && isbn != b {
			candidates = append(candidates, w)
		}
	}
	return slices.Contains(works[a].Editions(candidates), 0)
}
