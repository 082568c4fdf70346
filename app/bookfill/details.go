package bookfill

import (
	"context"
	"slices"
	"sync"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/models"
)

// Details looks up the incomplete books that are due: those among only or, if that is nil, all.
// It returns those about which a source failed to answer, or could not be asked.
func (f *Filler) Details(ctx context.Context, only []book.ISBN) (unanswered []book.ISBN, err error) {
	for len(f.Sources.Details) > 0 && (only != nil || !f.allPaused()) {
		books, err := f.Store.ClaimDetails(ctx, only, f.Sources.Offers != nil, detailsAtOnce)
		if err != nil || len(books) == 0 {
			return unanswered, err
		}
		results := make(map[book.ISBN]models.LookedUp, len(books))
		for _, b := range books {
			results[b.ISBN] = models.LookedUp{Details: b.Found}
		}
		answered := f.answered.take(books, f.Store.Now())
		for _, source := range f.Sources.Details {
			f.ask(ctx, source, books, results, answered)
		}
		if err := f.storeDetails(ctx, results); err != nil {
			return unanswered, err
		}
		for isbn, result := range results {
			if result.Failed || !result.PostponedUntil.IsZero() {
				f.answered.keep(isbn, answered[isbn])
				if !slices.Contains(unanswered, isbn) {
					unanswered = append(unanswered, isbn)
				}
			}
		}
		if only != nil { // each gets one turn, even if a pause ends meanwhile
			only = slices.DeleteFunc(slices.Clone(only), func(isbn book.ISBN) bool { _, done := results[isbn]; return done })
		}
	}
	return unanswered, nil
}

// storeDetails goes on while the server stops, so that answers are kept and unasked books are not left to their claims.
func (f *Filler) storeDetails(ctx context.Context, results map[book.ISBN]models.LookedUp) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
	defer cancel()
	return f.Store.StoreDetails(ctx, results)
}

func (f *Filler) allPaused() bool {
	return !slices.ContainsFunc(f.Sources.Details, func(source bookapi.Source) bool { return f.health.pausedUntil(source, f.Store.Now()).IsZero() })
}

// ask puts to one source the books that are still incomplete. While it is paused, they are postponed.
func (f *Filler) ask(ctx context.Context, source bookapi.Source, books []*models.Book, results map[book.ISBN]models.LookedUp, answered map[book.ISBN]answerTimes) {
	var lacking []book.ISBN
	for _, b := range books {
		if _, asked := answered[b.ISBN][source.Name()]; !asked && !b.Supplied.Or(results[b.ISBN].Details).Complete() {
			lacking = append(lacking, b.ISBN)
		}
	}
	for batch := range slices.Chunk(lacking, source.BatchSize()) {
		var answers bookapi.Answers
		var err error
		until := f.health.pausedUntil(source, f.Store.Now())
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

// answerLife is how long a source's answer about a book saves asking it again.
const answerLife = 24 * time.Hour

// answerTimes is when each source, by name, answered about a book.
type answerTimes map[string]time.Time

// answered remembers which sources have answered about the books that still wait
// for another, so that one source's trouble does not spend the others' quotas.
type answered struct {
	mu     sync.Mutex
	byISBN map[book.ISBN]answerTimes
}

// take hands over the recent answers about some books, and forgets them.
func (a *answered) take(books []*models.Book, now time.Time) map[book.ISBN]answerTimes {
	a.mu.Lock()
	defer a.mu.Unlock()
	taken := map[book.ISBN]answerTimes{}
	for _, b := range books {
		taken[b.ISBN] = answerTimes{}
		for name, at := range a.byISBN[b.ISBN] {
			if now.Sub(at) < answerLife {
				taken[b.ISBN][name] = at
			}
		}
		delete(a.byISBN, b.ISBN)
	}
	return taken
}

func (a *answered) keep(isbn book.ISBN, times answerTimes) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.byISBN == nil {
		a.byISBN = map[book.ISBN]answerTimes{}
	}
	a.byISBN[isbn] = times
}
