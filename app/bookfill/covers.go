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
	// firstCoverRetry is short, since most failures are brief. Later retries use the back-off that Store.ClaimCovers sets.
	firstCoverRetry = 30 * time.Second
	// maxCoverSearches is the number of tries after which the sources are not asked for a fallback cover, to save their
	// quotas.
	maxCoverSearches = 8
)

// Covers fetches the covers that are due.
func (f *Filler) Covers(ctx context.Context) error {
	for {
		books, err := f.Store.ClaimCovers(ctx, coversBatchSize)
		if err != nil || len(books) == 0 {
			return err
		}
		for _, b := range books {
			if err := f.fillCover(ctx, b); err != nil {
				return err
			}
		}
	}
}

// fillCover fetches a book's cover. If that fails and the book has no picture yet, it stores a fallback from another source:
// permanently if the first cover is unusable, and otherwise until a retry succeeds.
func (f *Filler) fillCover(ctx context.Context, b *models.Book) error {
	address := b.Sourced().CoverURL
	jpeg, err := f.fetchCover(ctx, b.ISBN, address)
	if err == nil {
		return f.Store.StoreCover(ctx, b.ISBN, address, jpeg)
	}
	var fallbackErr error
	if b.CoverImage == "" && !wasSkipped(err) {
		jpeg, fallbackErr = f.fallbackCover(ctx, b, address)
	}
	if !isTemporary(err) {
		err = fallbackErr
		if err == nil {
			return f.Store.StoreCover(ctx, b.ISBN, address, jpeg)
		}
	}
	retry := models.CoverRetry{Interim: jpeg, Unasked: wasSkipped(err) && fallbackErr == nil}
	if b.CoverChore.Tries == 1 {
		retry.At = f.Store.Now().Add(firstCoverRetry)
	}
	if busy, ok := errors.AsType[*covers.BusyError](err); ok && (retry.Unasked || b.CoverChore.Tries == 1 || busy.Until.After(*b.CoverChore.DueAt)) {
		retry.At = busy.Until
	}
	return f.Store.RetryCover(ctx, b.ISBN, retry)
}

// fallbackCover returns the first usable cover from the sources of details, skipping failedURL. It
// asks them even if the book's details are complete. If it finds none, the error is nil unless a retry might find one.
func (f *Filler) fallbackCover(ctx context.Context, b *models.Book, failedURL string) (jpeg []byte, temporaryErr error) {
	tried := map[string]bool{"": true, failedURL: true}
	try := func(address string) {
		if !tried[address] {
			tried[address] = true
			var err error
			jpeg, err = f.fetchCover(ctx, b.ISBN, address)
			if isTemporary(err) {
				temporaryErr = err
			}
		}
	}
	try(b.Found.CoverURL)
	for _, source := range f.Sources.Details {
		if jpeg != nil || b.CoverChore.Tries > maxCoverSearches {
			break
		}
		if !f.pausedUntil(source).IsZero() {
			temporaryErr = errors.New("a source of details is paused")
		} else if answers, err := f.call(ctx, source, []book.ISBN{b.ISBN}); err != nil {
			temporaryErr = err
		} else {
			try(answers[b.ISBN].Book.CoverURL)
		}
	}
	if jpeg != nil {
		return jpeg, nil
	}
	return nil, temporaryErr
}

func (f *Filler) fetchCover(ctx context.Context, isbn book.ISBN, address string) ([]byte, error) {
	cover, err := f.Fetcher.FetchWithClock(ctx, address, f.Store.Now)
	if err != nil && !wasSkipped(err) {
		f.Log.Warn("a cover was not fetched", "isbn", isbn, "error", err)
	}
	return cover.Data, err
}

func isTemporary(err error) bool { return err != nil && !errors.Is(err, covers.ErrUnusable) }

// wasSkipped reports whether no request was sent because the cover's host was paused.
func wasSkipped(err error) bool {
	busy, ok := errors.AsType[*covers.BusyError](err)
	return ok && !busy.Asked
}
