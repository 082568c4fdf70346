package search_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/search"
	"shelftalker/app/stock"
	"shelftalker/lang"
	"shelftalker/tests/rig"
)

type shop struct {
	t        *testing.T
	db       rig.Database
	clock    *rig.Clock
	store    *models.Store
	index    *search.Index
	importer *stock.Importer
}

func newShop(t *testing.T, db rig.Database) *shop {
	s := &shop{t: t, db: db, clock: rig.NewClock()}
	s.start(db.Dir)
	return s
}

// start opens the database, and the index in dir, as a server does.
func (s *shop) start(dir string) {
	var err error
	s.store, err = models.NewStore(s.t.Context(), s.db.Open(s.t), s.clock.Now)
	rig.Check(s.t, err)
	index := search.New(search.Options{Store: s.store, Dir: dir})
	index.SetArticles([]string{"the", "a"})
	s.t.Cleanup(func() { rig.Check(s.t, index.Close()) })
	s.index = index
	s.importer = stock.New(stock.Options{Store: s.store, Index: index, TempDir: s.t.TempDir(), Settings: stock.Settings{Currency: "EUR", Locale: lang.English()}, Log: index.Log})
}

func (s *shop) stock(content string) {
	s.t.Helper()
	file, err := s.importer.Receive(strings.NewReader(content))
	rig.Check(s.t, err)
	defer file.Close()
	plan, err := s.importer.Import(s.t.Context(), file, stock.Request{Via: models.ViaCommand, Force: true})
	rig.Check(s.t, err)
	rig.Check(s.t, plan.Refusal)
}

// shelve stocks books, numbered from 1, that are given as "title,author,publisher,section,price,quantity".
func (s *shop) shelve(books ...string) {
	s.t.Helper()
	file := "ISBN,Title,Author,Publisher,Section,Price,Quantity\n"
	for i, row := range books {
		file += string(rig.ISBN(i+1)) + "," + row + "\n"
	}
	s.stock(file)
}

func numberOf(isbn book.ISBN) string { return strings.TrimLeft(string(isbn[7:12]), "0") }

// find returns the numbers of the books found, after a ~ if the query was respelled.
func (s *shop) find(query string) string {
	s.t.Helper()
	results, err := s.index.Find(s.t.Context(), query, search.Filter{}, 1, 20)
	rig.Check(s.t, err)
	var found []string
	if results.Inexact {
		found = append(found, "~")
	}
	for _, hit := range results.Items {
		found = append(found, numberOf(hit.ISBN))
	}
	return strings.Join(found, " ")
}

func (s *shop) post(content models.Content) *models.Post {
	post, err := s.store.SavePost(s.t.Context(), models.Edit{Content: content})
	rig.Check(s.t, err)
	return post
}

func TestQueries(t *testing.T) {
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
		s := newShop(t, db)
		s.shelve(
			"The Hobbit,J. R. R. Tolkien,HarperCollins,,9,1",
			"The Annotated Hobbit,Douglas Anderson,HarperCollins,,9,1",
			"Crime & Punishment,Fyodor Dostoevsky,Penguin,,9,1",
			"Penguin Island,Anatole France,Dover,,9,1",
			"L'Étranger,Albert Camus,Folio,,9,1",
			"Der Zauberberg,Thomas Müller,Fischer,,9,1",
			"Cold Mountain,Charles Frazier,Sceptre,,9,1",
			"Gold Coast,Elmore Leonard,Orion,,9,1",
			"1984,George Orwell,Secker,,9,1",
			"Анна Каренина,Лев Толстой,,,9,1",
		)
		for query, want := range map[string]string{
			"the hobbit": "1 2", "hobbit": "1 2", "tolkien hobbit": "1", "hobbit jrr tolkien": "1", "hobb": "1 2", "hobbit t": "1 2", "hobbit z": "~ 1 2",
			"penguin": "4 3", "penguin crime": "3", "etranger": "5", "LETRANGER camus": "5", "1984": "9",
			string(rig.ISBN(3)): "3", "isbn " + string(rig.ISBN(3)) + " crime": "3", string(rig.ISBN(3)) + " hobbit": "3", "979999 hobbit": "1 2", "979-9998-0001": "10",
			"crime and punishment": "~ 3", "the cold mountain by frazier": "~ 7",
			"hobit": "~ 1 2", "teh hobbit": "~ 1 2", "hobbbit": "~ 1 2", "tolkein": "~ 1", "mueller": "~ 6", "коренина": "~ 10",
			"gold mountain": "~ 7", "coldmountain": "~ 7", "cold moun tain": "~ 7", "coldxmountain": "~ 7", "col dmountain": "~ 7",
			"hbt": "", "zzzzzz": "", `"`: "", "hobbit NOT *": "~ 1", "NEAR(hobbit": "~ 1", "title:hobbit": "~ 1", "\x00": "",
		} {
			rig.Equal(t, query, s.find(query), want)
		}
	})
}

func TestExactTitlesComeFirstAndThenTheRecommendedAndTheStocked(t *testing.T) {
	s := newShop(t, rig.SQLite(t))
	books := []string{"Emma Lives,A,,,9,0", "Emma Lives,B,,,9,1", "Emma Lives,C,,,9,1", "Emma (Penguin Classics),D,,,9,1", "Emma,E,,,9,0"}
	for range 600 { // more than are ranked together, all ahead of a sold-out book in the index's own order
		books = append(books, "Stories,Emma Smith,,,9,1")
	}
	s.shelve(books...)
	s.post(models.Content{Title: "Picks", Picks: []models.Pick{{ISBN: rig.ISBN(3)}}, PublishedAt: new(s.clock.Now())})
	rig.Check(t, s.index.Update(t.Context())) // a search waits for it only so long
	rig.Equal(t, "emma", s.find("emma")[:len("5 4 3")], "5 4 3")
	rig.Equal(t, "lives", s.find("lives"), "3 2 1")

	seen := map[book.ISBN]bool{}
	for number, more := 1, true; more; number++ {
		results, err := s.index.Find(t.Context(), "emma", search.Filter{}, number, 14)
		rig.Check(t, err)
		for _, hit := range results.Items {
			seen[hit.ISBN] = true
		}
		more = results.More
	}
	rig.Equal(t, "books on all the pages", len(seen), len(books))
}

func TestListsAndSections(t *testing.T) {
	s := newShop(t, rig.SQLite(t))
	books := []string{"The Zebra,Ann Cole,,Crime,5,1", "Apples,Bo Adams,,crime,7,0", "A Moon,Cy Baker,,Poésie,,1", ",,,,6,"}
	s.shelve(books[:3]...)
	s.clock.Advance(time.Hour)
	s.shelve(books...)
	list := func(filter search.Filter, order search.Order) (numbers string) {
		page, err := s.index.List(t.Context(), filter, order, 1, 10)
		rig.Check(t, err)
		for _, isbn := range page.Items {
			numbers += numberOf(isbn)
		}
		return numbers
	}
	for order, want := range map[search.Order]string{search.ByTitle: "2314", search.ByAuthor: "2314", search.ByPrice: "1423", search.Newest: "4312"} {
		rig.Equal(t, string(order), list(search.Filter{}, order), want)
	}
	for filter, want := range map[search.Filter]string{
		{Show: search.InStock}: "31", {Show: search.OnShelf}: "314", {Show: search.SoldOut}: "2", {Show: search.Untitled}: "4",
		{Section: "crime"}: "21", {Section: "poesie", Show: search.InStock}: "3", {Section: "none"}: "",
	} {
		rig.Equal(t, fmt.Sprint(filter), list(filter, search.ByTitle), want)
	}

	for number, want := range []string{"[3] 4 true", "[1] 4 true", "[4] 4 false", "[] 4 false"} {
		l, err := s.index.List(t.Context(), search.Filter{}, search.ByTitle, number+2, 1)
		rig.Check(t, err)
		rig.Equal(t, "a page of one", strings.ReplaceAll(fmt.Sprint(l.Items, l.Total, l.More), string(rig.ISBN([]int{3, 1, 4, 0}[number])), want[1:2]), want)
	}
	for show, want := range map[search.Show]int{search.SoldOut: 1, search.Untitled: 0} {
		results, err := s.index.Find(t.Context(), "moon", search.Filter{Staff: true, Show: show}, 1, 10)
		rig.Check(t, err)
		apples, err := s.index.Find(t.Context(), "apples", search.Filter{Staff: true, Show: show}, 1, 10)
		rig.Check(t, err)
		rig.Equal(t, "matches among the "+string(show), fmt.Sprint(len(results.Items), len(apples.Items)), fmt.Sprint(0, want))
	}

	s.shelve(books[0], books[1], "A Moon,Cy Baker,,Crime,,1")
	sections, err := s.index.Sections(t.Context(), 10)
	rig.Check(t, err)
	rig.Equal(t, "sections after a move", fmt.Sprint(sections), "[{Crime 3}]")
}

func TestABookIsNewFromWhenItFirstComesIn(t *testing.T) {
	s := newShop(t, rig.SQLite(t))
	for _, quantities := range []string{"01", "001", "111"} {
		s.clock.Advance(time.Hour)
		var books []string
		for _, quantity := range quantities {
			books = append(books, "T,A,,,5,"+string(quantity))
		}
		s.shelve(books...)
	}
	newest, err := s.index.List(t.Context(), search.Filter{}, search.Newest, 1, 3)
	rig.Check(t, err)
	rig.Equal(t, "the order", fmt.Sprint(newest.Items), fmt.Sprint([]book.ISBN{rig.ISBN(1), rig.ISBN(3), rig.ISBN(2)}))
}

func TestAScheduledPostsBooksAndNotesAppearOnTime(t *testing.T) {
	s := newShop(t, rig.SQLite(t))
	s.shelve("Stocked,A,,,9,1")
	rig.Check(t, s.store.StoreListed(t.Context(), map[book.ISBN]book.Details{rig.ISBN(2): {Title: "Embargoed"}}))
	post := s.post(models.Content{
		Title: "Soon", Picks: []models.Pick{{ISBN: rig.ISBN(1), Note: "Unputdownable"}, {ISBN: rig.ISBN(2)}}, PublishedAt: new(s.clock.Now().Add(time.Hour)),
	})
	found := func() string { return s.find("unputdownable") + "|" + s.find("embargoed") + "|" + s.find("embargod") }
	rig.Equal(t, "before", found(), "||")
	s.clock.Advance(time.Hour)
	rig.Equal(t, "on time", found(), "1|2|~ 2")
	rig.Check(t, s.store.TrashPost(t.Context(), post.ID))
	rig.Equal(t, "in the trash", found(), "||")
}

func TestTheIndexCatchesUpWithWhateverHappenedWhileItWasClosed(t *testing.T) {
	for name, meanwhile := range map[string]func(*shop){
		"another server's import": func(*shop) {},
		"a pruned log": func(s *shop) {
			rig.Check(s.t, s.db.Open(s.t).Exec("DELETE FROM changes WHERE seq < (SELECT value FROM counters)").Error)
		},
		"a deleted file": func(s *shop) { rig.Check(s.t, os.Remove(filepath.Join(s.db.Dir, "search.db"))) },
		"a file of rubbish": func(s *shop) {
			rig.Check(s.t, os.WriteFile(filepath.Join(s.db.Dir, "search.db"), bytes.Repeat([]byte("rubbish"), 999), 0o600))
		},
		"a damaged file": func(s *shop) {
			path := filepath.Join(s.db.Dir, "search.db")
			content, err := os.ReadFile(path)
			rig.Check(s.t, err)
			clear(content[4096:])
			rig.Check(s.t, os.WriteFile(path, content, 0o600))
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := newShop(t, rig.SQLite(t))
			s.shelve("Before,A,,,9,1")
			rig.Check(t, s.index.Close())
			s.start(t.TempDir())
			s.shelve("Afterwards,A,,,9,1")
			meanwhile(s)
			s.start(s.db.Dir)
			rig.Eventually(t, "it is up to date", func() bool { return s.index.Update(t.Context()) == nil })
			rig.Equal(t, "found", s.find("before")+"|"+s.find("afterwards"), "|1")
		})
	}
}

func TestAnIndexIsNotTakenForThatOfAnotherDatabase(t *testing.T) {
	first := newShop(t, rig.SQLite(t))
	first.shelve("Before,A,,,9,1")
	rig.Check(t, first.index.Close())
	second := newShop(t, rig.SQLite(t))
	second.clock.Advance(time.Minute)
	second.shelve("Afterwards,A,,,9,1")
	second.start(first.db.Dir)
	rig.Check(t, second.index.Update(t.Context())) // a search waits for it only so long
	rig.Equal(t, "found", second.find("before")+"|"+second.find("afterwards"), "|1")
}

func TestAFolderThatCannotBeWrittenToLeavesTheIndexInMemory(t *testing.T) {
	s := newShop(t, rig.SQLite(t))
	s.start(filepath.Join(s.db.Dir, "shelftalker.db", "not a folder"))
	s.shelve("Emma,A,,,9,1")
	rig.Equal(t, "found", s.find("emma"), "1")
}

// FuzzFind checks that no text is taken for the syntax of FTS5.
func FuzzFind(f *testing.F) {
	for _, seed := range []string{`"a" OR b*`, "{title}: ^x", "978-0", "a b c d e f g h i j k l m n o p q r s", "猫 é\xff", "NOT"} {
		f.Add(seed)
	}
	store, err := models.NewStore(f.Context(), rig.SQLite(f).Open(f), time.Now)
	rig.Check(f, err)
	rig.Check(f, store.StoreListed(f.Context(), map[book.ISBN]book.Details{rig.ISBN(1): {Title: "Not a near title or so"}}))
	index := search.New(search.Options{Store: store})
	f.Cleanup(func() { rig.Check(f, index.Close()) })
	f.Fuzz(func(t *testing.T, text string) {
		_, err := index.Find(t.Context(), text, search.Filter{Staff: true}, 1, 5)
		rig.Check(t, err)
		_, err = index.MatchingPosts(t.Context(), text)
		rig.Check(t, err)
	})
}
