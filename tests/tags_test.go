package tests

import (
	"net/http"
	"testing"
	"time"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func (s *shop) tagged(title string, tags ...string) *models.Post {
	s.clock.Advance(time.Minute)
	return s.save(models.Content{Title: title, Tags: tags, PublishedAt: new(s.clock.Now())})
}

func TestATagKeepsItsFirstSpelling(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		oldest := s.tagged("Oldest")
		first := s.tagged("First", "Classics", "Poésie")
		s.tagged("Second", "classics", "poesie")
		staff := s.editor()
		form := editPost(staff, oldest.ID).Fill("tags", "CLASSICS, classics!")
		for range 2 { // a double click
			form.Press("save").Is(http.StatusOK, "Saved")
		}
		rig.Equal(t, "all tags", s.Get("/tags").Words(".chip"), "Classics 3|Poésie 2")
		rig.Equal(t, "the tag's page", s.Get("/tags/classics").Words("h1"), "Classics")
		rig.Equal(t, "a later post's tags", s.Get("/posts/second").Words(".chip"), "Classics|Poésie")

		editPost(staff, first.ID).Fill("tags", "Classics, POÉSIE").Press("save")
		rig.Equal(t, "after it is respelled in its first post", s.Get("/tags/poesie").Words("h1"), "POÉSIE")
	})
}

func TestTagsThatDifferInASymbolHaveTheirOwnPages(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		tags := []string{"C++", "C#", "Under £10", "Under €10", "12+", "12"}
		for _, tag := range tags {
			s.tagged("About "+tag, tag)
		}
		chips := s.Get("/tags").Find(".chip")
		rig.Equal(t, "tags", chips.Length(), len(tags))
		for _, chip := range chips.EachIter() {
			tag := chip.Find("bdi").Text()
			rig.Equal(t, "the page of "+tag, s.Get(chip.AttrOr("href", "")).Is(http.StatusOK).Words("h1, .card h3"), tag+"|About "+tag)
		}
		rig.Equal(t, "the address that both had in release 1", s.Get("/tags/c").Words("h1"), "C++")
		s.Get("/tags/d++").Is(http.StatusNotFound)
	})
}
