package bookfill

import (
	"context"
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/models"
)

// Details looks up the incomplete books that are due. If only is not nil, it looks up only those books. It returns the books
// for which a source failed or was paused.
func (f *Filler) Details(ctx context.Context, only []book.ISBN) (unanswered []book.ISBN, err error) {
	for len(f.Sources.Details) > 0 && (only != nil || !f.allPaused()) {
		books, err := f.Store.ClaimDetails(ctx, only, f.Sources.Offers != nil, detailsBatchSize)
		if err != nil || len(books) == 0 {
			return unanswered, err
		}
		results := make(map[book.ISBN]models.LookedUp, len(books))
		for _, b := range books {
			results[b.ISBN] = models.LookedUp{Details: b.Found}
		}
		answered := f.answerLog.take(books, f.Store.Now())
		for _, source := range f.Sources.Details {
			f.lookUp(ctx, source, books, results, answered)
		}
		if err := f.storeDetails(ctx, results); err != nil {
			return unanswered, err
		}
		for isbn, result := range results {
			if result.Failed || !result.PostponedUntil.IsZero() {
				f.answerLog.put(isbn, answered[isbn])
				if !slices.Contains(unanswered, isbn) {
					unanswered = append(unanswered, isbn)
				}
			}
		}
		if only != nil { // try each book only once, even if a source's pause ends meanwhile
			only = slices.DeleteFunc(slices.Clone(only), func(isbn book.ISBN) bool { _, done := results[isbn]; return done })
		}
	}
	return unanswered, nil
}

// storeDetails saves the results even during shutdown. Otherwise answers would be lost, and books that were never looked up
// would wait for the retry time that their claim set.
func (f *Filler) storeDetails(ctx context.Context, results map[book.ISBN]models.LookedUp) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
	defer cancel()
	return f.Store.StoreDetails(ctx, results)
}

func (f *Filler) allPaused() bool {
	return !slices.ContainsFunc(f.Sources.Details, func(source bookapi.Source) bool { return f.pausedUntil(source).IsZero() })
}

// lookUp asks one source about the books that are still incomplete, and updates results and answered. While the source is
// paused, the books are postponed instead.
func (f *Filler) lookUp(ctx context.Context, source bookapi.Source, books []*models.Book, results map[book.ISBN]models.LookedUp, answered map[book.ISBN]answerTimes) {
	var incomplete []book.ISBN
	for _, b := range books {
		if _, asked := answered[b.ISBN][source.Name()]; !asked && !b.Supplied.Or(results[b.ISBN].Details).Complete() {
			incomplete = append(incomplete, b.ISBN)
		}
	}
	for batch := range slices.Chunk(incomplete, source.BatchSize()) {
		var answers bookapi.Answers
		var err error
		until := f.pausedUntil(source)
		if ctx.Err() != nil {
			until = f.Store.Now()
		} else if until.IsZero() {
			answers, err = f.call(ctx, source, batch)
		}
		for _, isbn := range batch {
			result, answer := results[isbn], answers[isbn]
			switch {
			case !until.IsZero():
				if result.PostponedUntil.IsZero() || until.Before(result.PostponedUntil) {
					result.PostponedUntil = until
				}
			case err != nil, answer.Err != nil:
				result.Failed = true
			default:
				result.Details = result.Details.Or(answer.Book.Details)
				answered[isbn][source.Name()] = f.Store.Now()
			}
			results[isbn] = result
		}
	}
}
