package seeders

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/config"
	internaldb "shelftalker/internal/db"
)

// Seed fills the database with the demo shop, unless it already has books. It writes through the ordinary models.Store, with
// a simulated clock that starts a month before now.
func (d *Demo) Seed(ctx context.Context, db *gorm.DB, now time.Time) error {
	// A single outer transaction is many times faster, and an interrupted start leaves no partial data.
	return db.WithContext(ctx).Transaction(func(db *gorm.DB) error {
		s := seeder{Demo: d, random: rand.New(rand.NewPCG(1, 2)), clock: now}
		var err error
		s.store, err = models.NewStore(ctx, db, func() time.Time { return s.clock })
		if err != nil {
			return err
		}
		if existing, err := s.store.AllISBNs(ctx); err != nil || len(existing) > 0 {
			return err
		}
		if err := s.writeHistory(ctx, now); err != nil {
			return err
		}
		if err := s.writeStock(ctx, now); err != nil {
			return err
		}
		if err := s.writeListings(ctx, now); err != nil {
			return err
		}
		if err := s.writePosts(ctx, now); err != nil {
			return err
		}
		if err := s.writeEventsAndPages(ctx, now); err != nil {
			return err
		}
		return s.store.DB().Write(ctx, internaldb.ForgetClock)
	})
}

type seeder struct {
	*Demo
	store  *models.Store
	random *rand.Rand
	clock  time.Time
}

// writeHistory simulates a month of price checks, a few books at a time. Some books get no check in the last 2 to 12 days,
// so that the demo's first page view has old prices to refresh.
func (s *seeder) writeHistory(ctx context.Context, now time.Time) error {
	if err := s.store.AddBooks(ctx, s.isbns()); err != nil {
		return err
	}
	uncheckedFor := []time.Duration{0, 12 * config.Day, 0, 4 * config.Day, 0, 2 * config.Day, 5 * config.Day, 0, 11 * config.Day}
	s.clock = now.Add(-30 * config.Day)
	for first := true; s.clock.Before(now); first = false {
		due := slices.DeleteFunc(slices.Clone(s.books), func(b demoBook) bool {
			return !first && (now.Sub(s.clock) < uncheckedFor[b.number%len(uncheckedFor)] || s.random.IntN(40) > 0)
		})
		if err := s.recordCheck(ctx, due, !first && now.Sub(s.clock) > 13*config.Day && s.random.IntN(12) == 0); err != nil {
			return err
		}
		s.clock = s.clock.Add(time.Duration(s.random.ExpFloat64() * float64(45*time.Minute)))
	}
	return nil
}

// recordCheck stores the result of one call to the supplier, at the simulated time.
func (s *seeder) recordCheck(ctx context.Context, books []demoBook, fails bool) error {
	var request models.LeaseRequest
	for _, b := range books {
		request.Wants = append(request.Wants, models.FetchRequest{ISBN: b.isbn(), Force: true})
	}
	claim, err := s.store.AcquireLeases(ctx, request)
	if err != nil || len(claim.Leases) == 0 {
		return err
	}
	results := make([]models.Fetched, len(books))
	for i, b := range books {
		results[i] = models.Fetched{Lease: claim.Leases[i], Book: &book.Book{Details: b.details(), Offer: b.offerAt(s.clock)}}
		if fails {
			results[i].Err = errors.New("the demo supplier answered 502")
		}
	}
	_, err = s.store.StoreFetched(ctx, results, fails)
	return err
}

// writePosts publishes the posts five days apart, and records more views for the newer ones.
func (s *seeder) writePosts(ctx context.Context, now time.Time) error {
	picture, err := s.savePicture(ctx)
	if err != nil {
		return err
	}
	views := map[book.ISBN]int{}
	for age, post := range slices.Backward(s.posts) {
		s.clock = now.Add(-time.Duration(age)*5*config.Day - 3*time.Hour)
		content := models.Content{
			Title: post.Title, Byline: post.Byline, Intro: strings.ReplaceAll(post.Intro, "{picture}", picture), Tags: post.Tags, PublishedAt: new(s.clock),
		}
		content.Picks, err = s.picks(post.Books...)
		if err != nil {
			return err
		}
		for _, isbn := range content.ISBNs() {
			views[isbn] += 24 / (1 + age)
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

func (s *seeder) picks(books ...demoPick) (picks []models.Pick, err error) {
	for _, pick := range books {
		at := slices.IndexFunc(s.books, func(b demoBook) bool { return b.ID == pick.ID })
		if at < 0 {
			return nil, fmt.Errorf("the demo catalogue has no %q", pick.ID)
		}
		picks = append(picks, models.Pick{ISBN: s.books[at].isbn(), Note: pick.Note})
	}
	return picks, nil
}
