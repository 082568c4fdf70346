package bookfill

import (
	"context"
	"errors"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/covers"
	"shelftalker/app/models"
)

const (
	// firstCoverRetry is short, since most refusals pass quickly. Later waits are those of the claim.
	firstCoverRetry = 30 * time.Second
	// maxCoverSearches is the number of tries on which the sources are asked for another cover, which spends their quotas.
	maxCoverSearches = 8
)

// Covers fetches the covers that are due.
func (f *Filler) Covers(ctx context.Context) error {
	for {
		books, err := f.Store.ClaimCovers(ctx, coversAtOnce)
		if err != nil || len(books) == 0 {
			return err
		}
		for _, b := range books {
			if err := f.cover(ctx, b); err != nil {
				return err
			}
		}
	}
}

// cover fetches a book's own cover. If that fails and the book has none, the next source's is shown,
// for good if its own is unusable, and otherwise until its own can be had.
func (f *Filler) cover(ctx context.Context, b *models.Book) error {
	address := b.Sourced().CoverURL
	jpeg, err := f.fetchCover(ctx, b.ISBN, address)
	if err == nil {
		return f.Store.StoreCover(ctx, b.ISBN, address, jpeg)
	}
	var othersErr error
	if b.CoverImage == "" && !unasked(err) {
		jpeg, othersErr = f.otherCover(ctx, b, address)
	}
	if !mayPass(err) {
		if err = othersErr; err == nil {
			return f.Store.StoreCover(ctx, b.ISBN, address, jpeg)
		}
	}
	retry := models.CoverRetry{Interim: jpeg, Unasked: unasked(err) && othersErr == nil}
	if b.CoverChore.Tries == 1 {
		retry.At = f.Store.Now().Add(firstCoverRetry)
	}
	if busy, ok := errors.AsType[*covers.BusyError](err); ok && (retry.Unasked || b.CoverChore.Tries == 1 || busy.Until.After(*b.CoverChore.DueAt)) {
		retry.At = busy.Until
	}
	return f.Store.RetryCover(ctx, b.ISBN, retry)
}

// otherCover tries the sources of details in order, even for a book that lacks nothing else.
// With no cover, its error is a failure that may pass, or nil if no source has a usable one.
func (f *Filler) otherCover(ctx context.Context, b *models.Book, failed string) (jpeg []byte, passing error) {
	tried := map[string]bool{"": true, failed: true}
	try := func(address string) {
		if !tried[address] {
			tried[address] = true
			var err error
			if jpeg, err = f.fetchCover(ctx, b.ISBN, address); mayPass(err) {
				passing = err
			}
		}
	}
	try(b.Found.CoverURL)
	for _, source := range f.Sources.Details {
		if jpeg != nil || b.CoverChore.Tries > maxCoverSearches {
			break
		}
		if !f.health.pausedUntil(source, f.Store.Now()).IsZero() {
			passing = errors.New("a source of details is paused")
		} else if answers, err := f.call(ctx, source, []book.ISBN{b.ISBN}); err != nil {
			passing = err
		} else {
			try(answers[b.ISBN].Book.CoverURL)
		}
	}
	if jpeg != nil {
		return jpeg, nil
	}
	return nil, passing
}

func (f *Filler) fetchCover(ctx context.Context, isbn book.ISBN, address string) ([]byte, error) {
	cover, err := f.Fetcher.FetchWithClock(ctx, address, f.Store.Now)
	if err != nil && !unasked(err) {
		f.Log.Warn("a cover was not fetched", "isbn", isbn, "error", err)
	}
	return cover.Data, err
}

func mayPass(err error) bool { return err != nil && !errors.Is(err, covers.ErrUnusable) }

// unasked reports that a cover's host was paused, and got no request.
func unasked(err error) bool {
	busy, ok := errors.AsType[*covers.BusyError](err)
	return ok && !busy.Asked
}
