package tests

import (
	"net/http"
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"

	"shelftalker/tests/rig"
)

// editionsOf returns the numbers of the books that a book's page offers as other editions.
func (s *shop) editionsOf(n int) string {
	return strings.Join(s.Get(bookPath(n)).Is(http.StatusOK).Find("[data-edition]").Map(func(_ int, link *goquery.Selection) string {
		return link.AttrOr("data-edition", "")[11:12]
	}), " ")
}

func TestOtherEditions(t *testing.T) {
	eachShop(t, tillOnly, func(t *testing.T, s *shop) {
		s.stock(shelves(
			"$1,,Dune,Frank Herbert,,9,0,,", "$2,,Dune: A Novel,\"Herbert, Frank\",,8,0,,", "$3,,Dune (Hardback),Frank Herbert,,30,1,,",
			"$4,,Dune Messiah,Frank Herbert,,9,1,,", "$5,,Dune: Study Guide,Frank Herbert,,9,1,,", "$6,,Dune,Somebody Else,,9,1,,",
		))
		rig.Equal(t, "the one on the shelf is first", s.editionsOf(1), "3 2")
		s.Get(bookPath(1)).Is(http.StatusOK, "Other editions", "Hardback")
		s.Get(bookPath(4)).Is(http.StatusOK, "!Other editions")

		staff := s.editor()
		join := func(isbn string) *rig.Page {
			return staff.Get("/admin"+bookPath(1)).Form("form.one-field[action$=editions]").Fill("join", isbn).Press("")
		}
		join(string(rig.ISBN(9))).Is(http.StatusOK, "nothing was joined")
		join(string(rig.ISBN(6)))
		staff.Get("/admin" + bookPath(1)).Form("form:has([name=part][value='" + string(rig.ISBN(2)) + "'])").Press("")
		s.catchUp()
		for n, want := range map[int]string{1: "6 3", 2: "3", 3: "6 2 1", 6: "3 1"} {
			rig.Equal(t, "after joining and parting", s.editionsOf(n), want)
		}
	})
}

func TestEditionsInAShopThatHasOnlyPosts(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.supplier.Set(rig.ISBN(2), "title", "Book 1", "authors", []string{"Author 1"})
		s.publish("Picks", rig.ISBN(1))
		s.catchUp()
		rig.Equal(t, "at first", s.editionsOf(1), "")
		s.publish("More", rig.ISBN(2))
		s.shows(bookPath(1), "Other editions")
	})
}
