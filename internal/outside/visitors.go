package outside

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/maypok86/otter/v2"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/bookcache"
	"shelftalker/app/words"
	"shelftalker/internal/db"
	"shelftalker/internal/throttle"
)

const (
	visitorWait = 5 * time.Second
	// keepResults lets a visitor go Back from the request form without another call.
	keepResults = time.Hour
	keptQueries = 200
)

// ErrNotAsked means that no call was made, because the request is a crawler's or one of too many.
var ErrNotAsked = errors.New("the source was not asked")

// ForVisitors is Search with the bounds that a public page needs. It is safe for concurrent use.
type ForVisitors struct {
	db      *db.DB
	results *otter.Cache[string, results]
}

type results struct {
	books []book.Book
	at    time.Time
}

// NewForVisitors returns one that remembers nothing yet.
func NewForVisitors(d *db.DB) *ForVisitors {
	return &ForVisitors{d, otter.Must(&otter.Options[string, results]{MaximumSize: keptQueries})}
}

// limits keep the searches, on all servers, to a small part of any source's quota. client is as web.Client gives it.
func limits(client string) []throttle.Limit {
	return []throttle.Limit{
		{Key: "search outside from " + client, Max: 5, Window: time.Minute},
		{Key: "search outside today from " + client, Max: 25, Window: 24 * time.Hour},
		{Key: "search outside", Max: 15, Window: time.Minute},
		{Key: "search outside today", Max: 300, Window: 24 * time.Hour},
	}
}

// Search returns the books that could be ordered. Visitors who ask the same at once share one call.
func (v *ForVisitors) Search(ctx context.Context, sources bookapi.Sources, cache *bookcache.Cache, text, client string) ([]book.Book, error) {
	key := words.Fold(text)
	if kept, ok := v.results.GetIfPresent(key); ok && v.db.Now().Sub(kept.at).Abs() > keepResults {
		v.results.Invalidate(key)
	}
	found, err := v.results.Get(ctx, key, otter.LoaderFunc[string, results](func(ctx context.Context, _ string) (results, error) {
		if !bookcache.IsView(ctx) {
			return results{}, ErrNotAsked
		}
		if wait, err := throttle.Count(ctx, v.db, limits(client)...); err != nil || wait > 0 {
			return results{}, cmp.Or(err, ErrNotAsked)
		}
		books, err := Search(ctx, sources, cache, text, visitorWait)
		books = slices.DeleteFunc(books, func(b book.Book) bool { return b.Title == "" || b.Stock == book.SoldOut })
		for i := range books {
			books[i].Description = "" // it is not shown
		}
		return results{books, v.db.Now()}, err
	}))
	return found.books, err
}
