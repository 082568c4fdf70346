package models

import (
	"context"
	"regexp"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
)

const (
	// choreRetry is both the lease on a chore and the wait after it fails.
	choreRetry = 10 * time.Minute
	// detailsRecheck is the wait before asking again about a book that the sources left incomplete.
	detailsRecheck = 30 * 24 * time.Hour
)

// ClaimDetails takes books whose details are to be looked up: those among only, or else any.
// A new book waits for the source of offers to try first, unless there is none.
func (s *Store) ClaimDetails(ctx context.Context, only []book.ISBN, afterOffers bool, limit int) ([]*Book, error) {
	return s.claimChores(ctx, "details_due_at", limit, func(query *gorm.DB) *gorm.DB {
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
	return s.claimChores(ctx, "cover_due_at", limit)
}

// claimChores puts each chore off, so that other servers leave it and a crash only delays it.
func (s *Store) claimChores(ctx context.Context, column string, limit int, scopes ...func(*gorm.DB) *gorm.DB) ([]*Book, error) {
	var books []*Book
	find := func(db *gorm.DB) error {
		return db.Scopes(scopes...).Where(column+" <= ?", s.Now()).Order(column).Limit(limit).Find(&books).Error
	}
	if err := find(s.read(ctx)); err != nil || len(books) == 0 {
		return nil, err
	}
	err := s.write(ctx, func(t *tx) error {
		if err := find(t.DB); err != nil || len(books) == 0 {
			return err
		}
		return t.Model(&books).Update(column, t.now.Add(choreRetry)).Error
	})
	return books, err
}

// LookedUp is what the sources of details said of a book.
type LookedUp struct {
	Details book.Details
	Failed  bool // a source gave no answer, so the book is asked about again soon
}

// StoreDetails adds to what was found before, and never erases it.
func (s *Store) StoreDetails(ctx context.Context, results map[book.ISBN]LookedUp) error {
	isbns := make([]book.ISBN, 0, len(results))
	for isbn := range results {
		isbns = append(isbns, isbn)
	}
	return s.write(ctx, func(t *tx) error {
		return t.changeBooks(isbns, func(b *Book) error {
			b.Found = b.Found.Or(results[b.ISBN].Details)
			if b.Sourced().Complete() {
				b.DetailsDueAt = nil
			} else if !results[b.ISBN].Failed {
				b.DetailsDueAt = new(t.now.Add(detailsRecheck))
			}
			return nil
		})
	})
}

var signing = regexp.MustCompile(`(?i)[?&](x-amz-|x-goog-|sig|token|expires|policy)[^&]*`)

// unsigned drops what differs in every reply from a signed address, so that the same cover is not fetched again.
func unsigned(address string) string { return signing.ReplaceAllString(address, "") }

// StoreCover records what was found at an address. With no image, the book keeps the cover that it has.
func (s *Store) StoreCover(ctx context.Context, isbn book.ISBN, address string, jpeg []byte) error {
	return s.write(ctx, func(t *tx) error {
		return t.changeBooks([]book.ISBN{isbn}, func(b *Book) (err error) {
			b.CoverSource, b.CoverDueAt = address, nil
			if jpeg != nil {
				b.CoverImage, err = t.saveImage(jpeg)
			}
			return err
		})
	})
}

// DetailsPending reports that the sources of details have yet to answer about the book.
func (b *Book) DetailsPending(now time.Time) bool {
	return b.DetailsDueAt != nil && !b.DetailsDueAt.After(now.Add(choreRetry))
}
