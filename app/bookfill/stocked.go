package bookfill

import (
	"context"
	"maps"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/internal/listings"
)

// A book that is only in stock is not looked up until there is a reason, because a whole shop's lookups would use up
// every source's quota. The reasons are that a person opens its page, and that the till gives it no title.

const (
	// viewedPerDay bounds the lookups that a scraper which poses as a browser can cause on one server.
	viewedPerDay = 2000
	viewedBurst  = 200
	// viewedAgain is how long further views of a book start no lookup.
	viewedAgain = time.Hour
	// untitledPass is how often the untitled books are gone through if the stock has not changed.
	untitledPass = time.Hour
)

// stockedBooks is the state of those lookups.
type stockedBooks struct {
	mu      sync.Mutex
	viewed  []book.ISBN
	notedAt map[book.ISBN]time.Time // lately, since a cached page goes on reporting its book
	limiter *rate.Limiter

	// The pass over the untitled books, which only UntitledBooks touches.
	after       book.ISBN
	endedAt     time.Time
	passVersion int64 // the models.StockState.Version at which the pass began
}

// Viewed notes that a person has opened a book's page. If the book is stocked and has yet to be looked up, ViewedBooks
// will do that. It makes no query.
func (f *Filler) Viewed(ctx context.Context, b *models.Book) {
	b = b.Listings()[0]
	unasked := (!b.HasRow() || b.NeverLookedUp()) && len(f.Sources.Details) > 0 || f.Sources.Offers != nil && b.RefreshedAt == nil
	if !b.Stocked() || listings.IsCode(b.ISBN) || !unasked || !bookcache.IsView(ctx) {
		return
	}
	s := &f.stocked
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.limiter == nil {
		s.limiter = rate.NewLimiter(rate.Every(24*time.Hour/viewedPerDay), viewedBurst)
		s.notedAt = map[book.ISBN]time.Time{}
	}
	if now := f.Store.Now(); now.Sub(s.notedAt[b.ISBN]) > viewedAgain && s.limiter.AllowN(now, 1) {
		maps.DeleteFunc(s.notedAt, func(_ book.ISBN, at time.Time) bool { return now.Sub(at) > viewedAgain })
		s.viewed = append(s.viewed, b.ISBN)
		s.notedAt[b.ISBN] = now
	}
}

// ViewedBooks starts the lookups of the books that Viewed has noted.
func (f *Filler) ViewedBooks(ctx context.Context) error {
	f.stocked.mu.Lock()
	isbns := f.stocked.viewed
	f.stocked.viewed = nil
	f.stocked.mu.Unlock()
	return f.lookUpStocked(ctx, isbns)
}

// UntitledBooks starts the lookups of the next few books in stock that have no title, once the sources have caught
// up with all other work. It must not be called concurrently.
func (f *Filler) UntitledBooks(ctx context.Context) error {
	s := &f.stocked
	state := f.Store.StockState()
	now := f.Store.Now()
	hasDetails := len(f.Sources.Details) > 0
	hasSupplier := f.Sources.Offers != nil && f.Cache != nil
	resting := s.after == "" && s.passVersion == state.Version && now.Sub(s.endedAt) < untitledPass
	if !state.InUse || !hasDetails && !hasSupplier || resting || hasSupplier && !f.Cache.Idle() {
		return nil
	}
	if due, err := f.Store.DetailsDue(ctx); err != nil || due && hasDetails {
		return err
	}
	if s.after == "" {
		s.passVersion = state.Version
	}
	isbns, err := f.Store.UntitledStock(ctx, s.after, hasSupplier, detailsBatchSize)
	if err != nil {
		return err
	}
	s.after, s.endedAt = "", now
	if len(isbns) == detailsBatchSize {
		s.after = isbns[len(isbns)-1]
	}
	return f.lookUpStocked(ctx, isbns)
}

// lookUpStocked gives the books rows, which makes their details due, and asks the supplier for them.
func (f *Filler) lookUpStocked(ctx context.Context, isbns []book.ISBN) error {
	if len(isbns) == 0 {
		return nil
	}
	err := f.Store.AddStockedBooks(ctx, isbns)
	if err == nil && f.Cache != nil {
		f.Cache.FetchFirst(isbns)
	}
	return err
}
