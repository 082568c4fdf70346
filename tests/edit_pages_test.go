package tests

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func (s *shop) edit(id int64, change func(*models.Content)) {
	s.t.Helper()
	post := s.post(id)
	edit := models.Edit{Token: post.Token, Version: post.Version, Content: post.Content()}
	edit.Tags = slices.Clone(edit.Tags)
	change(&edit.Content)
	_, err := s.app.Store.SavePost(s.t.Context(), edit)
	rig.Check(s.t, err)
}

func TestAnEditDropsOnlyThePagesThatShowThePost(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	for n, name := range []string{"one", "two", "three"} {
		s.save(models.Content{Title: name, Byline: name, Tags: []string{name}, Picks: picks(rig.ISBN(n + 1)), PublishedAt: new(s.clock.Now())})
	}
	rebuilt := func() string {
		var paths []string
		for _, path := range []string{
			"/", "/posts/one", "/posts/two", "/posts/three", "/tags/one", "/tags/two", "/booksellers/two",
			"/authors/author-1", "/authors/author-2", bookPath(2), bookPath(3),
		} {
			if len(s.statements(path, nil)) > 0 {
				paths = append(paths, path)
			}
		}
		return strings.Join(paths, " ")
	}
	rebuilt()

	s.edit(1, func(c *models.Content) { c.Intro, c.Picks[0].Note = "New words", "A new note" })
	rig.Equal(t, "after new words", rebuilt(), "/ /posts/one /tags/one /authors/author-1")

	s.edit(1, func(c *models.Content) { c.Picks = picks(rig.ISBNs(2)...) })
	rig.Equal(t, "after it gains another post's book", rebuilt(), "/ /posts/one /posts/two /tags/one /authors/author-1 /authors/author-2 "+bookPath(2))
}

// After any edit, every cached page must equal what a server with an empty cache renders.
func TestNoEditLeavesAnOutdatedPageInTheCache(t *testing.T) {
	t.Parallel()
	s, dice := openShop(t, rig.SQLite(t), nil), rand.New(rand.NewPCG(1, 2))
	names := []string{"a", "b", "c", "A"}
	paths := []string{"/", "/tags", "/feed.xml", "/sitemap.xml"}
	for n := range 4 {
		s.clock.Advance(time.Hour)
		s.save(models.Content{Title: fmt.Sprint("Post ", n), Picks: picks(rig.ISBN(n + 1)), PublishedAt: new(s.clock.Now())})
		paths = append(paths, fmt.Sprint("/posts/post-", n), bookPath(n+1), fmt.Sprint("/authors/author-", n+1), "/tags/"+names[n], "/booksellers/"+names[n])
	}
	render := func(path string) string {
		reply := s.counted(http.MethodGet, path, nil, nil)
		return fmt.Sprint(reply.Code, reply.Body)
	}
	for step := range 60 {
		id, isbn, name := 1+dice.Int64N(4), rig.ISBN(1+dice.IntN(4)), names[dice.IntN(4)]
		switch dice.IntN(6) {
		case 0:
			s.edit(id, func(c *models.Content) { c.Tags = []string{name}[:dice.IntN(2)] })
		case 1:
			s.edit(id, func(c *models.Content) { c.Byline = name })
		case 2:
			s.edit(id, func(c *models.Content) {
				c.Picks = picks(slices.Compact([]book.ISBN{isbn, rig.ISBN(1 + dice.IntN(4))})...)
			})
		case 3:
			s.edit(id, func(c *models.Content) {
				c.Title, c.Picks[0].Note = fmt.Sprint("Title ", step), fmt.Sprint("Note ", step)
			})
		case 4:
			s.edit(id, func(c *models.Content) { c.Slug = fmt.Sprint([]string{"post-", "moved-"}[dice.IntN(2)], id-1) })
		case 5:
			details := book.Details{Authors: []string{fmt.Sprint("Author ", 1+dice.IntN(4))}}
			rig.Check(t, s.app.Store.CorrectBook(t.Context(), isbn, models.Correction{Details: details}))
		}
		cached := map[string]string{}
		for _, path := range paths {
			cached[path] = render(path)
		}
		rig.Check(t, s.app.Store.RestorePost(t.Context(), 1)) // which empties the cache
		for _, path := range paths {
			if render(path) != cached[path] {
				t.Fatalf("step %d left %s outdated", step, path)
			}
		}
	}
}
