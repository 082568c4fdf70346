package search_test

import (
	"fmt"
	"strings"
	"testing"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/search"
	"shelftalker/tests/rig"
)

// shopWith stocks books, numbered from 1, that are given as "title,author" or as "title,author,publisher".
func shopWith(t *testing.T, books ...string) *shop {
	s := newShop(t, rig.SQLite(t))
	for i, b := range books {
		books[i] += strings.Repeat(",", 3-strings.Count(b, ",")) + ",9,1"
	}
	s.shelve(books...)
	rig.Check(t, s.index.Update(t.Context()))
	return s
}

func TestWhatIsFoundForWhatPeopleType(t *testing.T) {
	for name, test := range map[string]struct {
		books []string
		want  map[string]string // see shop.find
	}{
		"a word too many": {
			[]string{"Emma (Classics),Jane Austen", "The Book of Emma,Marie Agnant", "Cold Mountain: A Journey (Trails #2),Charles Frazier", "Garden Birds,Ann Cole"},
			map[string]string{
				"emma paperback": "~ 1 2", "signed used emma hardback": "~ 1 2", "emma book": "1 2", "emma by jane austen": "~ 1", "emma by somebody else": "~ 1",
				"emma garden": "~ 1", "qzxvk emma": "~ 1", "cold garden mountain": "~ 3", "cold mountain a journey qzxvk": "~ 3",
				"cold montain paperback": "~ 3", "cold montain qzxvk": "~ 3", "charles frazier qzxvk": "~ 3",
			},
		},
		"a word misremembered": {
			[]string{"The Remains of the Day,Kazuo Ishiguro", "The Thin Man,Dashiell Hammett", "Night Train,Martin Amis", "A Man for All Seasons,Robert Bolt"},
			map[string]string{
				"the remains of the night": "~ 1", "the ruins of the day": "~ 1", "the slim man": "~ 2", "a man for all trains": "~ 4",
				"night bus": "", "slim man": "",
			},
		},
		"a long title": {
			[]string{"The Curious Incident Concerning Seventeen Elderly Belgian Dog Owners,Ann Cole"},
			map[string]string{
				"the curious incident concerning seventeen elderly belgian dog owners": "1",
				"the curious incident concerning seventeen elderly belgian cat owners": "~ 1",
			},
		},
		"two slips": {
			[]string{"Frankenstein,Mary Shelley", "Wuthering Heights,Emily Bronte", "Dracula,Bram Stoker", "Emma,Jane Austen"},
			map[string]string{"frnakenstien": "~ 1", "wutherign hieghts": "~ 2", "withring": "~ 2", "drakulla": "~ 3", "amme": "", "stkoar": ""},
		},
		"numbers": {
			[]string{
				"Fourth Wing,A", "Catch-22,B", "Les Trois Mousquetaires,C", "Die 13 Leben,D", "Le Tour du monde en quatre-vingts jours,E",
				"20 000 Leagues,F", "One Hundred Years,G", "Tausendundeine Nacht,H", "Henry VIII,K", "1984,L", "The 451 Club,M",
			},
			map[string]string{
				"4th wing": "1", "4th wi": "1", "catch twenty-two": "2", "les 3 mousquetaires": "3", "die dreizehn leben": "4", "80 jours": "5",
				"twenty thousand leagues": "6", "20000 leagues": "6", "100 years": "7", "1001 nacht": "8", "henry 8": "9", "henry the eighth": "~ 9",
				"nineteen eighty-four": "10", "four club": "", "catch twenty-two paperback": "~ 2",
			},
		},
		"a volume's number": {
			[]string{"Naruto Tome 30,A", "Naruto Tome 03 : Se battre pour ses rêves,A", "Naruto Tome 13,A"},
			map[string]string{"tome 3": "2 1", "naruto tome 3": "2 1", "naruto 3": "2 1", "tome trois": "2", "tome 03": "2", "tome 30": "1"},
		},
		"abbreviations": {
			[]string{"Dr. Jekyll and Mr. Hyde,A", "Doctor Zhivago,B", "Mister Pip,C", "St. Ives,D", "Saint Joan,E", "Poems Vol. 2,F", "Plays Volume Two,G", "Dracula,H"},
			map[string]string{
				"doctor jekyll": "1", "mister hyde": "1", "dr zhivago": "2", "mr. pip": "3", "saint ives": "4", "st joan": "5",
				"poems volume 2": "6", "plays vol 2": "7", "doctor": "2 1",
			},
		},
		"initials": {
			[]string{"Wands,JK Rowling", "Owls,J.K. Rowling", "Brooms,J. K. Rowling", "Cloaks,J K Rowling"},
			map[string]string{"j.k. rowling wands": "1", "jk rowling": "1 2 3 4", "j.k. rowling": "2 3 4 1", "wands by j. k. rowling": "~ 1"},
		},
		"plurals": {
			[]string{"The Firm,A", "Firms and Markets,B", "Invisible Cities,C", "Little Women,D", "The Wolf,E", "Les Chevaux,F", "Das Kind,G"},
			map[string]string{
				"the firms": "~ 1 2", "firms": "1 2", "invisible city": "~ 3", "little woman": "~ 4", "wolves": "~ 5", "cheval": "~ 6", "kinder": "~ 7",
			},
		},
		"compounds": {
			[]string{
				"Eine kleine Weltgeschichte,A", "Eine kleine Geschichte der Zeit,B", "Föhn: Ein Alpenkrimi,C", "Das Kochbuch,D",
				"Cooking,Jane Austen", "Tales,Hoffmann",
			},
			map[string]string{
				"geschichte": "2 1", "eine kleine geschichte": "2 1", "krimi": "~ 3", "föhn krimi": "~ 3", "buch": "~ 4",
				"king": "", "sten": "", "mann": "",
			},
		},
		"no title": {
			[]string{",Ann Cole", "???,Bo Adams", "Cole,Cy Baker", "Old King Cole,Di Evans"},
			map[string]string{"cole": "3 4 1", "qzxvk": ""},
		},
		"nonsense": {
			[]string{"Love in a Cold Climate,Nancy Mitford", "The Box of Delights,John Masefield", "The End of the Affair,Graham Greene", "S.,John Updike"},
			map[string]string{
				"qzxvk": "", "qzxvk wplmt": "", "love qzxvk": "", "the qzxvk": "", "of the qzxvk": "", "love qzxvk wplmt": "",
				"love affair": "", "bix": "", "john qzxvk": "", "qzxvk paperback": "",
			},
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := shopWith(t, test.books...)
			for query, want := range test.want {
				rig.Equal(t, query, s.find(query), want)
			}
		})
	}
}

func TestAnISBNThatHasLostItsZerosFindsItsBook(t *testing.T) {
	s := newShop(t, rig.SQLite(t))
	s.stock("ISBN,Title,Quantity\n0141439580,Emma,1\n000100039X,The Prophet,1\n" + string(rig.ISBN(1)) + ",123456789 Reasons,1\n")
	for query, want := range map[string]book.ISBN{
		"141439580": "9780141439587", "14-143958-0": "9780141439587", "isbn 141439580": "9780141439587", "100039x": "9780001000391",
		"141439581": "", "123456789": rig.ISBN(1), // which would be an ISBN too, but not one of the shop's
	} {
		results, err := s.index.Find(t.Context(), query, search.Filter{}, 1, 5)
		rig.Check(t, err)
		var found book.ISBN
		for _, hit := range results.Items {
			found += hit.ISBN
		}
		rig.Equal(t, query, found, want)
	}
}

func TestTheNearestComeOnceEachAndFillOneWindow(t *testing.T) {
	var books []string
	for i := range 300 {
		books = append(books, fmt.Sprintf("Garden Notes %d,Ann Cole", i))
	}
	s := shopWith(t, books...)
	for _, query := range []string{"gardem", "garden paperback", "garden notes qzxvk"} {
		shown, seen := 0, map[book.ISBN]bool{}
		for number, more := 1, true; more; number++ {
			results, err := s.index.Find(t.Context(), query, search.Filter{}, number, 14)
			rig.Check(t, err)
			for _, hit := range results.Items {
				shown++
				seen[hit.ISBN] = true
			}
			more = results.More
		}
		rig.Equal(t, query, fmt.Sprint(shown, len(seen)), "240 240")
	}
}

func TestLooseMatchesKeepToTheFilter(t *testing.T) {
	s := newShop(t, rig.SQLite(t))
	s.shelve("The Thin Man,A,,,9,0", "The Thin Man,B,,,9,1")
	for _, query := range []string{"the thin men", "the thin man signed", "the thin man qzxvk", "the slim man", "the thinn man"} {
		for show, want := range map[search.Show]int{search.SoldOut: 1, search.InStock: 2} {
			results, err := s.index.Find(t.Context(), query, search.Filter{Staff: true, Show: show}, 1, 5)
			rig.Check(t, err)
			rig.Equal(t, query, fmt.Sprint(results.Items), fmt.Sprint([]search.Hit{{ISBN: rig.ISBN(want)}}))
		}
	}
}

func TestPostsAreLooseOnlyIfBooksAreAndNeverLackAWordInAList(t *testing.T) {
	s := shopWith(t, "Summer Reading Lamps,Ann Cole", "Winter Walk,Bo Adams")
	for _, title := range []string{"Summer Reading", "Ten Winter Walks"} {
		s.post(models.Content{Title: title, PublishedAt: new(s.clock.Now())})
	}
	for query, want := range map[string]struct{ visitors, staff string }{
		"summer reading":           {"[1]", "[1]"},
		"10 winter walks":          {"[2]", "[2]"},
		"sumer reading":            {"[1]", "[1]"},
		"the summer reading":       {"[1]", "[1]"},
		"summer reading qzxvk":     {"[1]", "[]"},
		"summer reading paperback": {"[1]", "[]"},
		"summer reading lamps":     {"[]", "[]"},
		"summer qzxvk":             {"[]", "[]"},
	} {
		books, err := s.index.Find(t.Context(), query, search.Filter{}, 1, 5)
		rig.Check(t, err)
		found, err := s.index.FindPosts(t.Context(), query, books, 5)
		rig.Check(t, err)
		rig.Equal(t, "for visitors: "+query, fmt.Sprint(found), want.visitors)
		found, err = s.index.MatchingPosts(t.Context(), query)
		rig.Check(t, err)
		rig.Equal(t, "for staff: "+query, fmt.Sprint(found), want.staff)
	}
}
