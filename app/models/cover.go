package models

import (
	"context"
	"regexp"
	"time"

	"shelftalker/app/book"
)

var signatureParams = regexp.MustCompile(`(?i)[?&](x-amz-|x-goog-|sig|token|expires|policy)[^&]*`)

// withoutSignature removes the signature parameters from a URL. They differ in every reply, and would make the same
// cover look new.
func withoutSignature(address string) string { return signatureParams.ReplaceAllString(address, "") }

// needsCoverDownload reports whether the cover's URL has changed, or the book has no cover and no recorded attempt.
// The second case retries the covers that release 1 gave up on too early, without recording an attempt.
func (b *Book) needsCoverDownload() bool {
	if b.cachesCover() {
		return false
	}
	address := b.Sourced().CoverURL
	return withoutSignature(address) != withoutSignature(b.CoverSource) || address != "" && b.CoverImage == "" && b.CoverChore.Tries == 0
}

// cachesCover reports whether the book's cover belongs in a cache on disk, and not in the database. A whole shop's
// covers would swell the database and every backup, so those of stocked books are stored only if a post holds them.
func (b *Book) cachesCover() bool { return b.Stocked() && !b.inPost }

// CachedCoverID names a cover that is downloaded when a browser first asks for it. It is empty if the book has none such.
func (b *Book) CachedCoverID() string {
	address := b.Sourced().CoverURL
	if !b.cachesCover() || address == "" {
		return ""
	}
	return string(b.ISBN) + "-" + sha256Hex(withoutSignature(address))[:16]
}

var cachedCoverID = regexp.MustCompile(`^\d{13}-[0-9a-f]{16}$`)

// CachedCoverISBN returns the book of a CachedCoverID. It reports false for any other text.
func CachedCoverISBN(id string) (book.ISBN, bool) {
	if !cachedCoverID.MatchString(id) {
		return "", false
	}
	return book.ISBN(id[:13]), true
}

// StoreCover records the final result of downloading the cover at address. If jpeg is nil, the book keeps its
// present cover, and the address is not tried again.
func (s *Store) StoreCover(ctx context.Context, isbn book.ISBN, address string, jpeg []byte) error {
	return s.changeCover(ctx, isbn, jpeg, func(b *Book) {
		b.CoverSource, b.CoverChore = address, retrySchedule{}
		if jpeg == nil {
			b.CoverChore.Tries = 1
		}
	})
}

// CoverRetry says when to retry a cover that could not be downloaded.
type CoverRetry struct {
	At      time.Time // zero keeps the time that ClaimCovers scheduled
	Unasked bool      // no request was made, so the attempt is not counted; needs At
	Interim []byte    // another source's JPEG, if any, to show meanwhile
}

// RetryCover schedules another attempt to download a cover.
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
