package seeders

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/config"
)

// Seed fills a database that has no books, and leaves any other as it is. It goes
// through the shop's own transactions, with a clock that it winds on from a month ago.
func (d *Demo) Seed(ctx context.Context, db *gorm.DB, now time.Time) error {
	// One transaction round them all is many times quicker, and an interrupted start leaves nothing half made.
	return db.WithContext(ctx).Transaction(func(db *gorm.DB) error {
		s := seeding{Demo: d, dice: rand.New(rand.NewPCG(1, 2)), clock: now}
		var err error
		if s.store, err = models.NewStore(ctx, db, func() time.Time { return s.clock }); err != nil {
			return err
		}
		if held, err := s.store.AllISBNs(ctx); err != nil || len(held) > 0 {
			return err
		}
		if err := s.history(ctx, now); err != nil {
			return err
		}
		return s.writePosts(ctx, now)
	})
}

type seeding struct {
	*Demo
	store *models.Store
	dice  *rand.Rand
	clock time.Time
}

// history checks a few books at a time, and stops at a different age for each, so that the first view refreshes some.
func (s *seeding) history(ctx context.Context, now time.Time) error {
	var isbns []book.ISBN
	for _, t := range s.titles {
		isbns = append(isbns, t.isbn())
	}
	if err := s.store.AddBooks(ctx, isbns); err != nil {
		return err
	}
	restsFor := []time.Duration{0, 12 * config.Day, 0, 4 * config.Day, 0, 2 * config.Day, 5 * config.Day, 0, 11 * config.Day}
	s.clock = now.Add(-30 * config.Day)
	for first := true; s.clock.Before(now); first = false {
		due := slices.DeleteFunc(slices.Clone(s.titles), func(t title) bool {
			return !first && (now.Sub(s.clock) < restsFor[t.number%len(restsFor)] || s.dice.IntN(16) > 0)
		})
		if err := s.check(ctx, due, !first && now.Sub(s.clock) > 13*config.Day && s.dice.IntN(12) == 0); err != nil {
			return err
		}
		s.clock = s.clock.Add(time.Duration(s.dice.ExpFloat64() * float64(3*time.Hour)))
	}
	return nil
}

func (s *seeding) check(ctx context.Context, titles []title, fails bool) error {
	var request models.ClaimRequest
	for _, t := range titles {
		request.Wants = append(request.Wants, models.Want{ISBN: t.isbn(), Force: true})
	}
	claim, err := s.store.Claim(ctx, request)
	if err != nil || len(claim.Leases) == 0 {
		return err
	}
	results := make([]models.Fetched, len(titles))
	for i, t := range titles {
		results[i] = models.Fetched{Lease: claim.Leases[i], Book: &book.Book{Details: t.details(), Offer: t.offerAt(s.clock)}}
		if fails {
			results[i].Err = errors.New("the demo supplier answered 502")
		}
	}
	_, err = s.store.StoreFetched(ctx, results, fails)
	return err
}

// writePosts publishes one every few days, and gives the newer ones more readers.
func (s *seeding) writePosts(ctx context.Context, now time.Time) error {
	views := map[book.ISBN]int{}
	for age, post := range slices.Backward(s.posts) {
		s.clock = now.Add(-time.Duration(age)*5*config.Day - 3*time.Hour)
		content := models.Content{Title: post.Title, Byline: post.Byline, Intro: post.Intro, Tags: post.Tags, PublishedAt: new(s.clock)}
		for _, pick := range post.Books {
			at := slices.IndexFunc(s.titles, func(t title) bool { return t.ID == pick.ID })
			if at < 0 {
				return fmt.Errorf("the demo catalogue has no %q", pick.ID)
			}
			content.Picks = append(content.Picks, models.Pick{ISBN: s.titles[at].isbn(), Note: pick.Note})
			views[s.titles[at].isbn()] += 24 / (1 + age)
		}
		if _, err := s.store.SavePost(ctx, models.Edit{By: post.Byline, Content: content}); err != nil {
			return err
		}
	}
	for days := 14; days >= 0; days-- {
		s.clock = now.Add(-time.Duration(days) * config.Day)
		if err := s.store.AddViews(ctx, views); err != nil {
			return err
		}
	}
	return nil
}
