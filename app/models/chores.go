package models

import (
	"context"
	"maps"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
)

const (
	// choreRetry is both the lease on a chore and the wait after it first fails.
	choreRetry = 10 * time.Minute
	// maxChoreRetry ends the doubling of that wait.
	maxChoreRetry = 24 * time.Hour
	// detailsRecheck is the wait before asking again about a book that the sources left incomplete.
	detailsRecheck = 30 * 24 * time.Hour
)

// chore is background work that a book is owed.
type chore struct {
	DueAt *time.Time
	Tries int // begun since the last answer
}

// putOff waits twice as long after each try, so that what always fails cannot use up a source's quota.
func (c *chore) putOff(now time.Time) {
	wait := min(choreRetry<<min(c.Tries, 16), maxChoreRetry)
	*c = chore{DueAt: new(now.Add(wait)), Tries: c.Tries + 1}
}

// postpone takes back the try that a claim counted, since none was made.
func (c *chore) postpone(until time.Time) {
	*c = chore{DueAt: new(until.UTC().Truncate(time.Microsecond)), Tries: max(0, c.Tries-1)}
}

// ClaimDetails takes books whose details are to be looked up: those among only, or else any.
// A new book waits for the source of offers to try first, unless there is none.
func (s *Store) ClaimDetails(ctx context.Context, only []book.ISBN, afterOffers bool, limit int) ([]*Book, error) {
	return s.claimChores(ctx, "details", func(b *Book) *chore { return &b.DetailsChore }, limit, func(query *gorm.DB) *gorm.DB {
		if only != nil {
			return query.Where("isbn IN ?", only)
		}
		if afterOffers {
			return query.Where("refreshed_at IS NOT NULL OR failures > 0 OR details_due_at < ?", s.Now().Add(-5*time.Second))
		}
		return query
	})
}

// ClaimCovers takes books whose cover is to be fetched.
func (s *Store) ClaimCovers(ctx context.Context, limit int) ([]*Book, error) {
	return s.claimChores(ctx, "cover", func(b *Book) *chore { return &b.CoverChore }, limit)
}

// claimChores puts each chore off, so that other servers leave it and a crash only delays it.
func (s *Store) claimChores(ctx context.Context, name string, of func(*Book) *chore, limit int, scopes ...func(*gorm.DB) *gorm.DB) ([]*Book, error) {
	var books []*Book
	column := name + "_due_at"
	find := func(db *gorm.DB) error {
		return db.Scopes(scopes...).Where(column+" <= ?", s.Now()).Order(column).Limit(limit).Find(&books).Error
	}
	if err := find(s.read(ctx)); err != nil || len(books) == 0 {
		return nil, err
	}
	err := s.write(ctx, func(t *tx) error {
		if err := find(t.DB); err != nil {
			return err
		}
		for _, b := range books {
			of(b).putOff(t.now)
			if err := t.Select(column, name+"_tries").Updates(b).Error; err != nil {
				return err
			}
		}
		return nil
	})
	return books, err
}

// LookedUp is what the sources of details said of a book.
type LookedUp struct {
	Details book.Details
	Failed  bool // a source gave no answer, so the book is asked about again after a wait
	// PostponedUntil is set if a source was not asked. Unless another Failed, the book is due again then, and its wait does not grow.
	PostponedUntil time.Time
}

// StoreDetails adds to what was found before, and never erases it.
func (s *Store) StoreDetails(ctx context.Context, results map[book.ISBN]LookedUp) error {
	return s.write(ctx, func(t *tx) error {
		return t.changeBooks(slices.Collect(maps.Keys(results)), func(b *Book) error {
			result := results[b.ISBN]
			b.Found = b.Found.Or(result.Details)
			switch {
			case b.Sourced().Complete():
				b.DetailsChore = chore{}
			case result.Failed: // its claim has put it off already
			case !result.PostponedUntil.IsZero():
				b.DetailsChore.postpone(result.PostponedUntil)
			default:
				b.DetailsChore = chore{DueAt: new(t.now.Add(detailsRecheck))}
			}
			return nil
		})
	})
}

// DetailsPending reports that the sources of details have yet to answer about the book. A postponed one is due within a day.
func (b *Book) DetailsPending(now time.Time) bool {
	return b.DetailsChore.Tries > 0 || b.DetailsChore.DueAt != nil && b.DetailsChore.DueAt.Sub(now) < maxChoreRetry
}
