// Package bookfill finds what the source of offers leaves out: details and covers.
// It runs apart from the BookCache, so that its failures never hold up a price.
package bookfill

import (
	"context"
	"errors"
	"log/slog"
	"slices"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/covers"
	"shelftalker/app/models"
)

// Filler fills books in.
type Filler struct {
	Store   *models.Store
	Sources bookapi.Sources
	Fetcher *covers.Fetcher
	Log     *slog.Logger
}

const (
	detailsAtOnce = 20
	coversAtOnce  = 4
)

// Details looks up the incomplete books that are due: those among only or, if that is nil, all.
// It returns those about which a source failed to answer.
func (f *Filler) Details(ctx context.Context, only []book.ISBN) (unanswered []book.ISBN, err error) {
	for len(f.Sources.Details) > 0 {
		books, err := f.Store.ClaimDetails(ctx, only, f.Sources.Offers != nil, detailsAtOnce)
		if err != nil || len(books) == 0 {
			return unanswered, err
		}
		results := make(map[book.ISBN]models.LookedUp, len(books))
		for _, b := range books {
			results[b.ISBN] = models.LookedUp{Details: b.Found}
		}
		down := false
		for _, source := range f.Sources.Details {
			down = !f.ask(ctx, source, books, results) || down
		}
		for isbn, result := range results {
			if result.Failed {
				unanswered = append(unanswered, isbn)
			}
		}
		if err := f.Store.StoreDetails(ctx, results); err != nil {
			return unanswered, err
		}
		if down && only == nil {
			break // the rest can wait for the next round
		}
	}
	return unanswered, nil
}

// ask puts to one source the books that are still incomplete. After a failed call it makes no more, and returns false.
func (f *Filler) ask(ctx context.Context, source bookapi.Source, books []*models.Book, results map[book.ISBN]models.LookedUp) bool {
	var lacking []book.ISBN
	for _, b := range books {
		if !b.Supplied.Or(results[b.ISBN].Details).Complete() {
			lacking = append(lacking, b.ISBN)
		}
	}
	var failure error
	for batch := range slices.Chunk(lacking, source.BatchSize()) {
		var answers bookapi.Answers
		if failure == nil {
			answers, failure = source.Fetch(ctx, batch)
		}
		for _, isbn := range batch {
			result, answer := results[isbn], answers[isbn]
			result.Details = result.Details.Or(answer.Book.Details)
			result.Failed = result.Failed || failure != nil || answer.Err != nil
			results[isbn] = result
		}
	}
	if failure != nil {
		f.Log.Warn("a source of details failed", "source", source.Name(), "error", failure)
	}
	return failure == nil
}

// Covers fetches the covers that are due.
func (f *Filler) Covers(ctx context.Context) error {
	for {
		books, err := f.Store.ClaimCovers(ctx, coversAtOnce)
		if err != nil || len(books) == 0 {
			return err
		}
		for _, b := range books {
			address := b.Sourced().CoverURL
			cover, err := f.Fetcher.Fetch(ctx, address)
			if err != nil {
				f.Log.Warn("a cover was not fetched", "isbn", b.ISBN, "error", err)
				if !errors.Is(err, covers.ErrUnusable) {
					continue // its claim lapses, and it is tried again
				}
			}
			if err := f.Store.StoreCover(ctx, b.ISBN, address, cover.Data); err != nil {
				return err
			}
		}
	}
}
