package bookcache_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

func TestPostsAlwaysEqualTheirRebuild(t *testing.T) {
	t.Parallel()
	for seed := range uint64(3) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			withFixture(t, func(f *fixture) { runRandomOperations(f, rand.New(rand.NewPCG(seed, 7))) })
		})
	}
}

func runRandomOperations(f *fixture, random *rand.Rand) {
	const books = 8
	f.supplier.batch = 3
	servers := []*server{f.startServer(), f.startServer(ttl)}
	posts := []*models.Post{servers[0].publish(rig.ISBNs(books)...), servers[0].publish(rig.ISBN(1)), servers[0].publish(rig.ISBN(2))}
	notes := map[int64]string{}
	for step := range 150 {
		s, post, isbn := servers[random.IntN(2)], posts[random.IntN(3)], rig.ISBN(1+random.IntN(books))
		switch random.IntN(8) {
		case 0, 1:
			s.view(post)
		case 2:
			post = s.reload(post)
			edit := models.Edit{Token: post.Token, Version: post.Version, Content: post.Content()}
			edit.Picks, notes[post.ID] = nil, fmt.Sprint("note ", step)
			for _, n := range random.Perm(books)[:1+random.IntN(books)] {
				edit.Picks = append(edit.Picks, models.Pick{ISBN: rig.ISBN(n + 1), Note: notes[post.ID]})
			}
			_, err := s.store.SavePost(f.Context(), edit)
			rig.Check(f, err)
		case 3, 4:
			f.supplier.setPrice(isbn, int64(random.IntN(4)*(1000+step)))
			s.notify(isbn)
		case 5:
			failure := []error{nil, nil, errors.New("down")}[random.IntN(3)]
			latency := time.Duration(random.IntN(900)) * time.Millisecond
			f.supplier.set(func(s *fakeSupplier) { s.failure, s.latency = failure, latency })
		case 6:
			rig.Check(f, s.store.CorrectBook(f.Context(), isbn, models.Correction{Details: book.Details{Title: fmt.Sprint("title ", step)}}))
		case 7:
			f.jumpClock(2 * config.Day)
		}
		f.runFor(time.Duration(random.IntN(200)) * time.Millisecond)
		outdated, err := s.store.OutdatedPosts(f.Context())
		if err != nil || len(outdated) > 0 {
			f.Fatalf("step %d: posts %v differ from their rebuild (%v)", step, outdated, err)
		}
	}

	// Every change came with a notice, so once the supplier has recovered every copy must be right. If most books
	// vanished at once, staff must first confirm that they are gone.
	f.supplier.set(func(s *fakeSupplier) { s.failure = nil })
	f.runFor(time.Second)
	f.jumpClock(2 * time.Hour)
	f.runFor(30 * time.Second)
	rig.Check(f, servers[0].store.ConfirmVanished(f.Context()))
	for _, post := range posts {
		for _, bookCopy := range servers[0].reload(post).Books {
			if price, changed := f.supplier.prices[bookCopy.ISBN]; changed {
				rig.Equal(f, "price of "+string(bookCopy.ISBN), bookCopy.Price.Minor, price)
			}
			if note, edited := notes[post.ID]; edited {
				rig.Equal(f, "note", bookCopy.Note, note)
			}
		}
	}
}
