package tests

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func TestSearch(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		const emma = book.ISBN("9780141439587")
		content := models.Content{Title: "Heroines", Intro: "Stubborn people.", PublishedAt: new(s.clock.Now())}
		for _, b := range []struct {
			isbn                book.ISBN
			title, author, note string
		}{
			{rig.ISBN(1), "Madame Bovary", "Gustave Flaubert", "Poor Emma."},
			{rig.ISBN(2), "Living My Life", "Emma Goldman", ""},
			{emma, "Emma", "Jane Austen", ""},
			{rig.ISBN(3), "Les Misérables", "Victor Hugo", "Un chef-d’œuvre, 100% sûr."},
			{rig.ISBN(4), "Анна Каренина", "Лев Толстой", ""},
			{rig.ISBN(7), "The Handmaid’s Tale", "J. K. O'Brien", ""},
			{rig.ISBN(5), "吾輩は猫である", "夏目漱石", ""},
			{rig.ISBN(6), "كَلِيلَة ودِمْنَة", "ابن المقفع", ""},
		} {
			s.supplier.Set(b.isbn, "title", b.title, "authors", []string{b.author}, "price", "5.00", "stock", 1)
			content.Picks = append(content.Picks, models.Pick{ISBN: b.isbn, Note: b.note})
		}
		s.save(content)
		calls := len(s.supplier.Calls())

		for query, want := range map[string]string{
			"emma": "Emma|Living My Life|Madame Bovary", "AUST em": "Emma", "sten": "", "austin": "Emma", "emma hugo": "Emma", "bovary hugo": "",
			"miserab": "Les Misérables", "MISÉRABLES": "Les Misérables", "oeuvre": "Les Misérables",
			"каренин": "Анна Каренина", "猫": "吾輩は猫である", "漱石": "吾輩は猫である", "كليلة": "كَلِيلَة ودِمْنَة",
			"handmaids": "The Handmaid’s Tale", "jk obrien": "The Handmaid’s Tale", "o'brien": "The Handmaid’s Tale", "مقفع": "كَلِيلَة ودِمْنَة",
			"0-14-143958-0": "Emma", "978 0 14 143958 7": "Emma", "%": "", "_": "", "'; --": "", "": "", "\xff": "",
		} {
			rig.Equal(t, "books for "+query, s.Get("/search?q="+url.QueryEscape(query)).Is(http.StatusOK).Words(".pick h3"), want)
		}
		rig.Equal(t, "posts", s.Get("/search?q=stubborn").Words(".card h3"), "Heroines")
		s.Get("/search?q="+strings.Repeat("a", 201)).Is(http.StatusUnprocessableEntity, "up to 200 characters")
		rig.Equal(t, "supplier calls", len(s.supplier.Calls()), calls)

		s.clock.Advance(time.Hour)
		s.save(models.Content{Title: "Later", Picks: []models.Pick{{ISBN: rig.ISBN(1), Note: "For the beach."}}, PublishedAt: new(s.clock.Now())})
		rig.Equal(t, "the note that matches", s.Get("/search?q=poor").Words(".talker"), "Poor Emma.")
		rig.Equal(t, "the newest note", s.Get("/search?q=bovary").Words(".talker"), "For the beach.")
		rig.Equal(t, "one letter", s.Get("/search?q=v").Words(".pick h3"), "Les Misérables")

		rig.Check(t, s.app.Store.CorrectBook(t.Context(), emma, models.Correction{Details: book.Details{Title: "Highbury"}}))
		rig.Equal(t, "after a correction", s.Get("/search?q=highb").Words(".pick h3"), "Highbury")
	})
}
