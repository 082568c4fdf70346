package listings_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
)

var (
	someWorkNames   = []string{"Saga", "The Jungle Book", "Fahrenheit 451", "Henry IV", "L'Été", "DER PROZESS", "Rome: A History"}
	someWorkEndings = []string{"", "", ": A Novel", " (Large Print)", " - Jane Austen - Paperback - Faber", " (Penguin Classics)", ": A Life", " (Abridged)"}
	someVolumes     = []string{", Vol. %d", " Tome %02d", " T%d", " - Band %d", " #%d", " (Book %d)", ": Part %d", " (Chronicles, #%d)", " (%d of 40)", " %d"}
)

func pickOne[T any](random *rand.Rand, from []T) T { return from[random.IntN(len(from))] }

func TestAnotherVolumeIsNeverAnEdition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		name, number := pickOne(random, someWorkNames), 1+random.IntN(20)
		volume := func(number int) string {
			return name + fmt.Sprintf(pickOne(random, someVolumes), number) + pickOne(random, someWorkEndings)
		}
		a, b := volume(number), volume(number+1+random.IntN(19))
		checkOneWork(t, a+" = "+b, false, englishWork(a), englishWork(b), englishWork(name), englishWork(volume(number)))
	}
}

func TestEditionsAreSymmetric(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	matched := 0
	for range 1000 {
		name := pickOne(random, someWorkNames)
		works := make([]listings.Work, 6)
		for i := range works {
			volume := pickOne(random, []string{"", "", fmt.Sprintf(pickOne(random, someVolumes), 1+random.IntN(2))})
			isbn := pickOne(random, []book.ISBN{englishISBN, englishISBN, frenchISBN, ""})
			author := pickOne(random, []string{"Jane Austen", "Austen", "J. Austen", "John Austen"})
			works[i] = listings.WorkOf(isbn, name+volume+pickOne(random, someWorkEndings), []string{author})
		}
		found := editionsOfEach(works)
		for pair := range found {
			matched++
			if !found[[2]int{pair[1], pair[0]}] {
				t.Fatalf("%v matches one way only among %+v", pair, works)
			}
		}
	}
	if matched < 1000 {
		t.Errorf("only %d pairs matched, which proves little", matched)
	}
}

// editionsOfEach asks each work about all the others, as the shop does, and returns the pairs of indexes that match.
func editionsOfEach(works []listings.Work) map[[2]int]bool {
	found := map[[2]int]bool{}
	for i, w := range works {
		others := slices.Clone(works)
		others[i] = listings.Work{}
		for _, j := range w.Editions(others) {
			found[[2]int{i, j}] = true
		}
	}
	return found
}

func FuzzWorkOf(f *testing.F) {
	f.Add("9780000000002", "Emma: A Novel (Classics, #1-3)", "Emma - Austen, Jane - Paperback - Penguin", "Austen, Jane")
	f.Add("", "Saga, The, Vol. II of 3 [2nd ed", "Saga T2 (Spanish Edition)", "HUGO Victor & N/A")
	f.Fuzz(func(t *testing.T, isbn, title, otherTitle, author string) {
		a := listings.WorkOf(book.ISBN(isbn), title, []string{author})
		b := listings.WorkOf(englishISBN, otherTitle, []string{author})
		checkOneWork(t, "with itself", a.Key() != "", a, a)
		matched := len(a.Editions([]listings.Work{b})) > 0
		checkOneWork(t, "with the other", matched && a.Key() == b.Key(), a, b)
	})
}

func BenchmarkWorkOf(b *testing.B) {
	authors := []string{"Jane Austen"}
	for name, title := range map[string]string{
		"plain":  "Pride and Prejudice",
		"series": "The Fires of Heaven: A Novel (The Wheel of Time, #5)",
		"square": "Emma - Austen, Jane - Paperback - Penguin",
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				listings.WorkOf(englishISBN, title, authors)
			}
		})
	}
}

// BenchmarkEditions times the worst case, in which each of 200 candidates matches.
func BenchmarkEditions(b *testing.B) {
	w := englishWork("Emma")
	candidates := slices.Repeat([]listings.Work{w}, 200)
	for b.Loop() {
		w.Editions(candidates)
	}
}
