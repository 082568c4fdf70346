package listings_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
)

// Only an ISBN's registration group matters here.
const (
	englishISBN book.ISBN = "9780000000002"
	frenchISBN  book.ISBN = "9782000000006"
)

func englishWork(title string) listings.Work {
	return listings.WorkOf(englishISBN, title, []string{"Jane Austen"})
}

// checkOneWork asks both books, with the others beside them.
func checkOneWork(t *testing.T, name string, want bool, a, b listings.Work, others ...listings.Work) {
	t.Helper()
	there := slices.Contains(a.Editions(append([]listings.Work{b}, others...)), 0)
	back := slices.Contains(b.Editions(append([]listings.Work{a}, others...)), 0)
	if there != want || back != want {
		t.Errorf("%s: one work is %t one way and %t the other, want %t", name, there, back, want)
	}
}

// checkTitlePairs takes lines of titles, parted by " = ", and checks every pair on each.
func checkTitlePairs(t *testing.T, want bool, lines string) {
	t.Helper()
	for line := range strings.Lines(strings.TrimSpace(lines)) {
		titles := strings.Split(strings.TrimSpace(line), " = ")
		for i, a := range titles {
			for _, b := range titles[:i] {
				checkOneWork(t, b+" = "+a, want, englishWork(a), englishWork(b))
			}
		}
	}
}

func TestTitlesOfOneWork(t *testing.T) {
	checkTitlePairs(t, true, `
		The Hobbit = HOBBIT = Hobbit, The = Hobbit (The) = Hobbit, The, 2nd Edition = The Hobbit: or There and Back Again
		L'Étranger = ETRANGER (L') = Étranger, L' = L’étranger : roman = L'Etranger - Poche = L'Étranger (Folio, 2)
		Der Vorleser = Der Vorleser. Roman = Vorleser, Der = Der Vorleser (Taschenbuch) = Der Vorleser: Roman (Ungekürzte Lesung)
		Pride & Prejudice = Pride and Prejudice = Pride &amp; Prejudice = PRIDE AND PREJUDICE PB
		Moby-Dick = Moby Dick = Moby-Dick; or, The Whale
		Angela's Ashes = Angelas Ashes: A Memoir = ANGELA'S ASHES : ANGELA'S ASHES
		Emma = Emma: A Novel = EMMA A NOVEL = Emma (Penguin Classics) = Emma (Signet Classics (Paperback)) = Emma (Oxford World's Cla
		Emma = Emma (Large Print) = Emma [Audio CD] = Emma (Unabridged Audio Book) = Emma - Hardback = Emma (Board Book) = Emma Large Print
		Emma = Emma 200th Anniversary Edition = Emma: Movie Tie-In = Emma (Revised Edition) = Emma (English Edition) = Emma (Signed)
		Emma = Emma - Jane Austen - Paperback - Faber = Emma - Austen, Jane - Hardcover - 10/18 = Emma - J. Austen = Emma by Jane Austen
		Mort = Mort (Discworld, #4) = Mort (Discworld #4; Death #1) = Mort: A Discworld Novel = Mort: Book Four of Discworld = Mort (Discworld 4)
		Dune = Dune (Dune, #1) = Dune (Dune Chronicles, Book 1)
		Mostly Harmless = Mostly Harmless (Hitchhiker's Guide, #5)
		Rebellion = Rebellion (The MacGregors #0.5)
		Tears = Tears (No. 1 Ladies' Detective Agency) = Tears (No. 1 Ladies' Detective Agency, #2)
		Saga, Vol. 2 = Saga Volume Two = SAGA V2 = Saga #2 = Saga 2 = Saga II = Saga (Saga, #2) = Saga: Book Two = Saga, Vol. 2 (Saga #2)
		Naruto, Tome 03 = Naruto T3 = NARUTO - T03 = Naruto (Tome 3) = Naruto n°3 = Naruto, tome III : Se battre
		Faust, Band 2 = Faust Bd. 2 = Faust. Zweiter Teil = Faust: Part II
		Fahrenheit 451 = Fahrenheit 451: A Novel
		Sapiens = Sapiens: A Brief History of Humankind = Sapiens - a brief history of humankind
		Batman: Year One = Batman - Year One (Deluxe Edition)
		Paris 2024 = PARIS 2024 (Paperback)`)
}

func TestTitlesOfDifferentWorks(t *testing.T) {
	checkTitlePairs(t, false, `
		Saga = Saga, Vol. 1 = Saga (Saga, #2) = Saga #3 = Saga: Book Four = Saga, Part V = Saga 6 = Saga (7) = Saga (Book 8) = Saga, Vols 1-3
		Naruto = Naruto T1 = Naruto, Tome 02 = Naruto - Band 3 = Naruto (Bd. 4) = Naruto (Paperback, Vol. 5) = Naruto (Book A) = Naruto (Book B)
		Shogun = Shogun (1 of 2) = Shogun 2 of 2 = Shogun (1 of 3) = Shogun (Asian Saga, #1-3)
		Kings (Storm, #1) = Kings, Part 1 (Storm, #1) = Kings, Part 2 (Storm, #1) = Kings (Storm #1, Part 3) = Kings (Storm, #2)
		Henry IV, Part 1 = Henry IV, Part 2 = Henry V = Henry VI, Part 1 = Henry IV
		Paris = Paris 2023 = Paris 2024 = Paris (2025) = Paris, 2026 Edition = Paris (2027 Edition) = Paris: A Guide to 2028
		Habits = Habits Workbook = Habits: Study Guide = Habits (Teacher's Edition) = Habits: A Companion = Habits - Answer Key
		Habits = Habits: A Reader's Guide to the Novel = Habits (Young Readers Edition) = Habits: A Guided Journal = Habits (Level 2)
		Emma = Emma: A Graphic Novel = Emma (Colouring Book) = Emma (Abridged) = Emma (Penguin Readers) = Emma: The Screenplay = Emma (Manga)
		Emma = Emma: A Study Guide to Jane Austen = Emma - Jane Austen - Paperback - Workbook = Emma - Jane Austen - Paperback - Vol. 2
		Emma = Emma (Spanish Edition) = Emma (en français) = Emma: Deutsche Ausgabe = Emma Italian Edition = Emma (Tagalog Edition)
		Dune = Dune (Box Set) = Dune Omnibus = Dune (Trilogy) = Dune: The Complete Collection = Dune (3-in-1) = Dune / Dune Messiah = Dune Messiah
		Candide = Candide (Cahier d'exercices) = Candide : fiche de lecture = Candide (texte abrégé) = Candide - Coffret = Candide (BD)
		Momo = Momo: Arbeitsheft = Momo (Lehrerband) = Momo (Gekürzte Lesung) = Momo. Das Hörspiel = Momo (Malbuch) = Momo: Die Geschichte, Band 2
		Mistborn = Mistborn: The Well of Ascension = Mistborn: The Hero of Ages = Mistborn: More Stories = Mistborn: And Other Stories
		Beasts = Beasts: The Secrets of Albus = Beasts: The Tale of Newt = Beasts: Tenth Anniversary Book
		Rome: A History of the City = Rome: A History of the Empire
		Ghoul, Vol. 2 = Ghoul: re, Vol. 2 = Ghoul, Vol. 2: Answers = Ghoul, Vol. 2 Workbook
		Scales (Piano) = Scales (Violin)
		Drift: Poems = Drift: A Novel = Drift: A Play in Two Acts
		Programming in C = Programming in C++ = Programming in C#`)
}

func TestAThirdBookPutsAPairInDoubt(t *testing.T) {
	for _, test := range []struct {
		a, b, third string
		want        bool
	}{
		{"Rome", "Rome: A History", "Rome: A Biography", false},
		{"Rome", "Rome: A History", "Rome: A Graphic History", true},
		{"Rome", "Rome (Large Print)", "Rome: A Biography", true},
		{"Rome: A History", "Rome - A History", "Rome: A Biography", true},
		{"Saga", "Saga (Saga, #1)", "Saga (Saga, #2)", false},
		{"Saga, Vol. 1", "Saga, Vol. 1: Dawn", "Saga, Vol. 2: Dusk", true},
		{"Mort", "Mort (Book 4)", "Mort (Discworld, #4)", true},
		{"Mort", "Mort, Part 1", "Mort (Discworld, #1)", false},
		{"Rome", "Rome: A History", "Athens: A Biography", true},
	} {
		checkOneWork(t, fmt.Sprint(test), test.want, englishWork(test.a), englishWork(test.b), englishWork(test.third))
	}
}

func TestAuthorsOfOneWork(t *testing.T) {
	for _, test := range []struct {
		a, b string // ", then " parts the names of a list
		want bool
	}{
		{"Jane Austen", "Austen, Jane", true},
		{"Jane Austen", "AUSTEN", true},
		{"Victor Hugo", "HUGO Victor", true},
		{"J.K. Rowling", "JK Rowling", true},
		{"Joanne K. Rowling", "JK Rowling", true},
		{"J. R. R. Tolkien", "JRR Tolkien", true},
		{"Ursula K. Le Guin", "Le Guin, Ursula", true},
		{"Gabriel García Márquez", "Garcia Marquez, Gabriel Jose", true},
		{"Kurt Vonnegut, Jr.", "Kurt, Jr. Vonnegut", true},
		{"E. Annie Proulx", "Annie Proulx", true},
		{"Flann O'Brien", "Flann OBrien", true},
		{"Deborah and James Howe", "Deborah Howe", true},
		{"Neil Gaiman, Terry Pratchett", "Neil Gaiman & Terry Pratchett", true},
		{"Homer, then Emily Wilson", "Homer, then Robert Fagles", true},
		{"An Na", "Na, An", true},
		{"Homer, then Robert Fagles", "Virgil, then Robert Fagles", false},
		{"Frank Herbert", "Brian Herbert", false},
		{"Mary Higgins Clark", "Carol Higgins Clark", false},
		{"Various", "Various", false},
		{"N/A", "N/A", false},
		{"", "", false},
	} {
		a := listings.WorkOf(englishISBN, "Poems", strings.Split(test.a, ", then "))
		b := listings.WorkOf(englishISBN, "Poems", strings.Split(test.b, ", then "))
		checkOneWork(t, test.a+" = "+test.b, test.want, a, b)
	}
}

func TestLanguagesOfOneWork(t *testing.T) {
	lolita := func(prefix string) listings.Work {
		if prefix == "" {
			return listings.WorkOf("", "Lolita", []string{"Nabokov"})
		}
		return listings.WorkOf(book.CompleteISBN((prefix + "000000000")[:12]), "Lolita", []string{"Nabokov"})
	}
	for _, test := range []struct {
		a, b, third string // the start of an ISBN, or "" for none
		want        bool
	}{
		{"9780", "9781", "9782", true},
		{"9780", "9798", "", true},
		{"9782", "97910", "", true},
		{"97884", "978950", "", true},
		{"97885", "978972", "", true},
		{"978951", "9789511", "", true},
		{"9780", "9782", "", false},
		{"97910", "97912", "", false},
		{"97880", "97882", "", false},
		{"978951", "978953", "", false},
		{"", "9780", "9781", true},
		{"", "", "9780", true},
		{"", "9780", "9782", false},
		{"200", "9780", "9782", false},
	} {
		checkOneWork(t, fmt.Sprint(test), test.want, lolita(test.a), lolita(test.b), lolita(test.third))
	}
	translated := listings.WorkOf(englishISBN, "Lolita (French Edition)", []string{"Nabokov"})
	checkOneWork(t, "a remark outweighs the ISBN", true, translated, lolita("9782"))
	checkOneWork(t, "a translation beside no ISBN", false, translated, lolita(""))
}

func TestWorkKeyNeedsATitleAndAnAuthor(t *testing.T) {
	for title, want := range map[string]string{
		"Emma":   "",
		"":       "",
		"(Used)": "",
		"Emma - Austen, Jane - Paperback - Penguin": englishWork("Emma").Key(),
	} {
		got := listings.WorkOf(englishISBN, title, nil).Key()
		if got != want {
			t.Errorf("%q without authors has the key %q, want %q", title, got, want)
		}
	}
	if englishWork("?!").Key() != "" {
		t.Error("a title without words has a key")
	}
}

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
