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
	for seed := range uint64(3) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			inWorld(t, func(w *world) { interleave(w, rand.New(rand.NewPCG(seed, 7))) })
		})
	}
}

func interleave(w *world, dice *rand.Rand) {
	const books = 8
	w.supplier.batch = 3
	servers := []*server{w.server(), w.server(ttl)}
	posts := []*models.Post{servers[0].publish(rig.ISBNs(books)...), servers[0].publish(rig.ISBN(1)), servers[0].publish(rig.ISBN(2))}
	notes := map[int64]string{}
	for step := range 150 {
		s, post, isbn := servers[dice.IntN(2)], posts[dice.IntN(3)], rig.ISBN(1+dice.IntN(books))
		switch dice.IntN(8) {
		case 0, 1:
			s.view(post)
		case 2:
			post = s.reload(post)
			edit := models.Edit{Token: post.Token, Version: post.Version, Content: post.Content()}
			edit.Picks, notes[post.ID] = nil, fmt.Sprint("note ", step)
			for _, n := range dice.Perm(books)[:1+dice.IntN(books)] {
				edit.Picks = append(edit.Picks, models.Pick{ISBN: rig.ISBN(n + 1), Note: notes[post.ID]})
			}
			_, err := s.store.SavePost(w.Context(), edit)
			rig.Check(w, err)
		case 3, 4:
			w.supplier.setPrice(isbn, int64(dice.IntN(4)*(1000+step)))
			s.notify(isbn)
		case 5:
			failure := []error{nil, nil, errors.New("down")}[dice.IntN(3)]
			latency := time.Duration(dice.IntN(900)) * time.Millisecond
			w.supplier.set(func(s *supplier) { s.failure, s.latency = failure, latency })
		case 6:
			rig.Check(w, s.store.CorrectBook(w.Context(), isbn, models.Correction{Details: book.Details{Title: fmt.Sprint("title ", step)}}))
		case 7:
			w.skip(2 * config.Day)
		}
		w.pass(time.Duration(dice.IntN(200)) * time.Millisecond)
		outdated, err := s.store.OutdatedPosts(w.Context())
		if err != nil || len(outdated) > 0 {
			w.Fatalf("step %d: posts %v differ from their rebuild (%v)", step, outdated, err)
		}
	}

	// Every change came with a notice, so once the supplier is well every copy must be right.
	// Where most books vanished together, that takes a word from staff.
	w.supplier.set(func(s *supplier) { s.failure = nil })
	w.pass(time.Second)
	w.skip(2 * time.Hour)
	w.pass(30 * time.Second)
	rig.Check(w, servers[0].store.ConfirmVanished(w.Context()))
	for _, post := range posts {
		for _, held := range servers[0].reload(post).Books {
			if price, changed := w.supplier.prices[held.ISBN]; changed {
				rig.Equal(w, "price of "+string(held.ISBN), held.Price.Minor, price)
			}
			if note, edited := notes[post.ID]; edited {
				rig.Equal(w, "note", held.Note, note)
			}
		}
	}
}
