package tests

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"shelftalker/tests/rig"
)

func findPeople(staff *rig.Client, text string) *rig.Page {
	return staff.Get("/admin/reservations/erase?q=" + url.QueryEscape(text))
}

func TestPeopleWithSimilarNumbersAreErasedApart(t *testing.T) {
	eachShop(t, settings{"site.yaml": "language: en-US\n"}, func(t *testing.T, s *shop) {
		staff := s.editor()
		enterOrder(staff, "Ann", "(212) 555-0147", "Emma")
		enterOrder(staff, "Bob", "(312) 555-0147", "Emma")
		enterOrder(staff, "Annie", "+1 212 555 0147 x12", "Emma")
		staff.Post("/admin/reservations/erase", url.Values{"person": {"125550147"}}) // a key that both have
		found := findPeople(staff, "555-0147")
		rig.Equal(t, "people", found.Words(".name"), "Ann, Annie · +1 212 555 0147 x12|Bob · (312) 555-0147")
		found.Form(".list form").Press("")
		rig.Equal(t, "who is left", findPeople(staff, "555-0147").Words(".name"), "Bob · (312) 555-0147")
		rig.Equal(t, "Bob's line", statusOf(staff, 2), "new")
	})
}

func TestAnErasedPersonLeavesNoTraceInSQLite(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), ordering)
	s.stock(till(9))
	staff := s.editor()
	for n := range 30 { // so that rows move between pages
		enterOrder(staff, fmt.Sprint("Customer ", n), "", strings.Repeat("words ", 60))
		if n == 10 {
			s.reserve("Zebedee", 1)
			staff.Get("/admin/reservations/12").Form("form:has([name=note])").Fill("note", "Lives at the windmill").Press("")
			move(staff, "ready", 12)
		}
	}
	findPeople(staff, "zebedee").Form(".list form").Press("").Is(http.StatusOK, "are erased")

	files, err := filepath.Glob(filepath.Join(s.db.Dir, "shelftalker.db*"))
	rig.Check(t, err)
	plainHash := fmt.Sprintf("%x", sha256.Sum256([]byte("reserve for zebedee@home.example")))
	for _, file := range files {
		content, err := os.ReadFile(file)
		rig.Check(t, err)
		for _, trace := range []string{"zebedee", "windmill", plainHash} {
			rig.Equal(t, filepath.Base(file)+" has "+trace, bytes.Contains(bytes.ToLower(content), []byte(trace)), false)
		}
	}
	rig.Equal(t, "the next reference", enterOrder(staff, "Last", "", "Emma").Words("h1"), "Reservation R-32")
}

func TestAPastedContactIsCleaned(t *testing.T) {
	t.Parallel()
	s := openMailShop(t, rig.SQLite(t))
	ask := func(contact string) *rig.Page {
		return s.Post("/request", url.Values{"name": {"Ann"}, "contact": {contact}, "book": {"Emma"}})
	}
	ask("\u202aann@bücher.example\u200b").Is(http.StatusOK, ">ann@bücher.example<")
	ask("+ 44 20 7946 0000 (evenings, but not on Thursdays)").Is(http.StatusOK)
	s.settle()
	rig.Equal(t, "mails", s.mail.Count("ann@xn--bcher-kva.example"), 1)
	s.staff.Get("/admin/reservations").Is(http.StatusOK, `"tel:+442079460000"`, "not on Thursdays")
	findPeople(s.staff, "ann@xn--bcher-kva.example").Is(http.StatusOK, "Reserved books: 1")
}

func TestSearchingForAWholeNumberOffersOnlyItsOwnerForErasing(t *testing.T) {
	eachShop(t, settings{"site.yaml": "country: US\n"}, func(_ *testing.T, s *shop) {
		staff := s.editor()
		enterOrder(staff, "Gus", "(212) 555-0147", "Emma")
		enterOrder(staff, "Hal", "(312) 555-0147", "Emma")
		staff.Get("/admin/reservations/erase?q=312.555.0147").Is(http.StatusOK, "Hal", "!Gus")
	})
}
