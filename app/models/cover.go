package models

import (
	"context"
	"regexp"
	"time"

	"shelftalker/app/book"
)

var signing = regexp.MustCompile(`(?i)[?&](x-amz-|x-goog-|sig|token|expires|policy)[^&]*`)

// unsigned drops what differs in every reply from a signed address, so that the same cover is not fetched again.
func unsigned(address string) string { return signing.ReplaceAllString(address, "") }

// coverIsUntried reports that the cover's address is new, or that the book has no cover and no try on record.
// The first release recorded no try when it gave up, which it did too soon, so those covers get another.
func (b *Book) coverIsUntried() bool {
	address := b.Sourced().CoverURL
	return unsigned(address) != unsigned(b.CoverSource) || address != "" && b.CoverImage == "" && b.CoverChore.Tries == 0
}

// StoreCover ends the work on the cover at an address. With no image, the book keeps the cover that it has.
func (s *Store) StoreCover(ctx context.Context, isbn book.ISBN, address string, jpeg []byte) error {
	return s.changeCover(ctx, isbn, jpeg, func(b *Book) {
		b.CoverSource, b.CoverChore = address, chore{}
		if jpeg == nil {
			b.CoverChore.Tries = 1
		}
	})
}

// CoverRetry is what becomes of a cover that could not be fetched this time.
type CoverRetry struct {
	At      time.Time // zero leaves the wait that the claim set
	Unasked bool      // with At: no request was made, so the wait does not grow
	Interim []byte    // another source's JPEG, if any, to show meanwhile
}

// RetryCover leaves a cover to be fetched again.
func (s *Store) RetryCover(ctx context.Context, isbn book.ISBN, retry CoverRetry) error {
	return s.changeCover(ctx, isbn, retry.Interim, func(b *Book) {
		if retry.Unasked {
			b.CoverChore.postpone(retry.At)
		} else if !retry.At.IsZero() {
			b.CoverChore.DueAt = new(retry.At.UTC().Truncate(time.Microsecond))
		}
	})
}

func (s *Store) changeCover(ctx context.Context, isbn book.ISBN, jpeg []byte, edit func(*Book)) error {
	return s.write(ctx, func(t *tx) error {
		return t.changeBooks([]book.ISBN{isbn}, func(b *Book) (err error) {
			edit(b)
			if jpeg != nil {
				b.CoverImage, err = t.saveImage(jpeg)
			}
			return err
		})
	})
}
