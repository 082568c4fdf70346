package listings_test

import (
	"fmt"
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
		Momo = Momo, 3. Auflage = Momo (2. Auflage) = Momo (Penguin Classics Deluxe Edition)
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
		Dune = Dune (Two Volumes) = Dune (Penguin Classics, Vol. 3) = Dune (Chronicles of Dune, #4) = Dune (Tome premier) = Dune (2. Teil)
		Dune = Dune: A Guide to the Novel = Dune: The Story of the Film = Dune (Exercise Book) = Dune (Translated into French)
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
		{"Mort", "Mort (Discworld, Part 4)", "Mort (Discworld, #4)", true},
		{"Mort", "Mort (Discworld, Part 4)", "Mort", false},
		{"Dune", "Dune (Dune, #1)", "Dune (Dune, #1-3)", true},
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
